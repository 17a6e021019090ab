using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Verification;

/// <summary>Checks every promise on the coordinates that the caller gets, with none of the methods' code.</summary>
/// <remarks>
/// A valid polygon winds once round its own points and not at all round others. So if the regions are valid, and
/// their edges cancel in pairs but for those along the workspace's boundary, every point of the workspace lies in
/// just one region. That proves cover, no overlap and shared vertices with no overlay.
/// </remarks>
internal static class Verifier
{
    /// <summary>
    /// The checks run in stages. A stage needs those before it to have passed, so only the first that fails is
    /// reported.
    /// </summary>
    public static Verdict Check(CleanProblem problem, Figure[] regions, CancellationToken cancellation)
    {
        if (regions.Length != problem.Fleet.Length)
            return Verdict.Failed([new(Promise.OneRegionEach, "There is not one region a robot.")]);

        List<Violation> violations =
        [
            .. problem.Fleet.Zip(regions, (robot, region) => CheckRegion(problem, robot, region)).OfType<Violation>(),
        ];
        if (violations.Count > 0)
            return Verdict.Failed(violations);

        List<SharedEdge> borders = [];
        if (Tiling.Check(problem, regions, borders, cancellation) is { } gapOrOverlap)
            return Verdict.Failed([gapOrOverlap]);

        if (problem.Options.Method == Method.Compact)
            violations.AddRange(CheckConnected(problem, regions));
        if (problem.Parts.Length > 1)
            violations.AddRange(CheckParts(problem, regions));
        var works = Array.ConvertAll(regions, problem.Work.Of);
        var total = problem.TotalWork;
        double[] shareErrors = [.. works.Zip(problem.Fleet, (work, robot) => Math.Abs(work / total - robot.Share))];
        violations.AddRange(CheckShares(problem, regions, works, shareErrors));
        if (violations.Count > 0)
            return Verdict.Failed(violations);

        return Verdict.Passed(new VerifiedPlan(regions, works, shareErrors.Max(), borders));
    }

    /// <summary>The regions of a shift only have to be valid and to tile the workspace. Routes are checked against them.</summary>
    public static Verdict CheckTiling(CleanProblem problem, Figure[] regions, CancellationToken cancellation)
    {
        var anywhere = problem.Fleet.Select(robot => robot with { Start = null });
        if (
            anywhere
                .Zip(regions, (robot, region) => CheckRegion(problem, robot, region))
                .OfType<Violation>()
                .FirstOrDefault() is
            { } invalid
        )
            return Verdict.Failed([invalid]);
        List<SharedEdge> borders = [];
        if (Tiling.Check(problem, regions, borders, cancellation) is { } gapOrOverlap)
            return Verdict.Failed([gapOrOverlap]);

        var works = Array.ConvertAll(regions, problem.Work.Of);
        var total = problem.TotalWork;
        var hasShares = problem.Options.Balance == Balance.Work && total > 0;
        var worst = hasShares
            ? works.Zip(problem.Fleet, (work, robot) => Math.Abs(work / total - robot.Share)).Max()
            : 0;
        return Verdict.Passed(new VerifiedPlan(regions, works, worst, borders));
    }

    /// <summary>The part of the workspace that one polygon of a region lies in.</summary>
    public static int PartOf(CleanProblem problem, Figure piece)
    {
        if (problem.Parts.Length == 1)
            return 0;
        var inside = problem.Overlay.ToVec(problem.Overlay.ToShapes(piece).InteriorPoint.Coordinate);
        var holding = Array.FindIndex(problem.Parts, part =>
            part.Ground.Rings.Sum(ring => RingMath.Winding(ring, inside)) != 0
        );

        // The inner point of a sliver along a wall can round to just outside the workspace.
        return holding >= 0
            ? holding
            : problem
                .Parts.Index()
                .MinBy(part => new Outline(part.Item.Ground.Rings).NearestEdge(inside).DistanceTo(inside))
                .Index;
    }

    private static Violation? CheckRegion(CleanProblem problem, FleetRobot robot, Figure region)
    {
        if (region.IsEmpty)
            return Broken(Promise.ValidPolygons, robot, $"is empty");

        var shapes = problem.Overlay.ToShapes(region);
        if (problem.Overlay.Fault(shapes) is { } fault)
        {
            var place = problem.Chart.ToPosition(problem.Overlay.ToVec(fault.Coordinate));
            return Broken(Promise.ValidPolygons, robot, $"is not a valid polygon: {fault.Message} at {Place(place)}");
        }

        if (!Overlay.PolygonsOf(shapes).All(polygon => polygon.Shell.IsCCW && !polygon.Holes.Any(hole => hole.IsCCW)))
            return Broken(Promise.ValidPolygons, robot, $"is wound the wrong way");

        if (problem.Options.StartMode != StartMode.Anchored || robot.Start is not { } start)
            return null;
        var isOutside =
            SimplePointInAreaLocator.Locate(problem.Overlay.ToCoordinate(start), shapes) == Location.Exterior;
        return isOutside && shapes.Distance(problem.Overlay.ToPoint(start)) > problem.Tolerance
            ? Broken(Promise.HoldsStart, robot, $"does not hold its start")
            : null;
    }

    private static IEnumerable<Violation> CheckConnected(CleanProblem problem, Figure[] regions)
    {
        var mostPieces = problem.Options.KeepRobotsInParts ? 1 : problem.Parts.Length;
        for (var i = 0; i < regions.Length; i++)
        {
            var pieces = regions[i].Parts();
            if (pieces.Length > mostPieces || (pieces.Length > 1 && SharePart(problem, pieces)))
                yield return Broken(
                    Promise.Connected,
                    problem.Fleet[i],
                    $"is in pieces within one part of the workspace"
                );
        }
    }

    private static bool SharePart(CleanProblem problem, Figure[] pieces) =>
        pieces.DistinctBy(piece => PartOf(problem, piece)).Count() < pieces.Length;

    /// <summary>A robot has ground in the part where it starts, and a kept robot has no other.</summary>
    private static IEnumerable<Violation> CheckParts(CleanProblem problem, Figure[] regions)
    {
        foreach (var (robot, region) in problem.Fleet.Zip(regions))
        {
            if (robot.Part is not { } own)
                continue;
            bool[] isInOwnPart = [.. region.Parts().Select(piece => PartOf(problem, piece) == own)];
            if (problem.Options.KeepRobotsInParts && isInOwnPart.Contains(false))
                yield return Broken(Promise.OwnPart, robot, $"leaves the part that the robot is kept in");
            else if (problem.Options.StartMode == StartMode.Hint && !isInOwnPart.Contains(true))
                yield return Broken(Promise.OwnPart, robot, $"has no ground in the part where the robot starts");
        }
    }

    private static IEnumerable<Violation> CheckShares(
        CleanProblem problem,
        Figure[] regions,
        double[] works,
        double[] errors
    )
    {
        var allowed = ShareTolerance.Of(problem, regions, errors.Max());
        var allowedWork = allowed * problem.TotalWork;
        for (var i = 0; i < errors.Length; i++)
        {
            if (works[i] > problem.Fleet[i].MaxArea + allowedWork)
                yield return Broken(Promise.WithinMaxArea, problem.Fleet[i], $"is larger than its max_area");
            if (!(errors[i] <= allowed))
                yield return Broken(
                    Promise.ExactShare,
                    problem.Fleet[i],
                    $"misses its share by {errors[i]:E1} of the work"
                );
        }
    }

    private static Violation Broken(Promise promise, FleetRobot robot, InvariantText fault) =>
        new(promise, $"The region of robot {Quoted(robot.Id)} {fault.ToString()}.");
}
