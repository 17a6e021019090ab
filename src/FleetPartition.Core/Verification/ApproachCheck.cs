using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;

namespace FleetPartition.Core.Verification;

/// <summary>A path from a start to its region.</summary>
/// <param name="Points">The path, in the chart's coordinates.</param>
/// <param name="NarrowPlace">
/// Set if the robot fits no way there. The path then ignores the width, and this is where it is too narrow.
/// </param>
internal sealed record ApproachPath(Vec[] Points, Vec? NarrowPlace);

/// <summary>Checks approach paths by their distance from the walls, with none of the code that found them.</summary>
internal sealed class ApproachCheck
{
    /// <summary>A path without a width runs along walls, so it may be this many tolerances off the ground.</summary>
    private const double OffGroundInTolerances = 4;

    private readonly LocalFrame frame;
    private readonly Overlay overlay = new(default, CancellationToken.None);
    private readonly IndexedFacetDistance walls;
    private readonly IndexedPointInAreaLocator ground;
    private readonly Edge[] edges;
    private readonly BoxTree edgeTree;
    private readonly double width;
    private readonly double slack;

    private ApproachCheck(CleanProblem problem)
    {
        frame = new LocalFrame(problem.Ground.Bounds, problem.Surface);
        var local = problem.Ground.Map(frame.ToLocal);
        var shapes = overlay.ToShapes(local);
        walls = new IndexedFacetDistance(shapes);
        ground = new IndexedPointInAreaLocator(shapes);
        edges = Edge.OfRings(local.Rings);
        edgeTree = new BoxTree(Array.ConvertAll(edges, edge => Box.Of(edge.From, edge.To)));
        width = problem.Options.RobotWidth / frame.Unit;
        slack =
            OffGroundInTolerances
            * problem.Tolerance
            * problem.Surface.UnitsAt(problem.Ground.Bounds.Centre.Y).Y
            / frame.Unit;
    }

    public static IEnumerable<Violation> Check(
        CleanProblem problem,
        Figure[] regions,
        Vec[] starts,
        ApproachPath[] paths
    )
    {
        var check = new ApproachCheck(problem);
        for (var i = 0; i < paths.Length; i++)
            if (check.Fault(paths[i], starts[i], regions[i]) is { } fault)
                yield return new(
                    Promise.ClearApproach,
                    $"The approach of robot {Wording.Quoted(problem.Fleet[i].Id)} {fault}."
                );
    }

    private string? Fault(ApproachPath path, Vec start, Figure region)
    {
        var points = Array.ConvertAll(path.Points, frame.ToLocal);
        if (path.Points[0] != start)
            return "does not begin at its start";
        if (overlay.ToShapes(region.Map(frame.ToLocal)).Distance(overlay.ToPoint(points[^1])) > slack)
            return "does not end in its region";
        for (var i = 1; i < points.Length; i++)
        {
            if (LeavesGround(points[i - 1], points[i]))
                return "leaves the ground";
            var mustBeClear = width > 0 && path.NarrowPlace is null && !(i == 1 && IsLeavingWall(points[0], points[1]));
            if (mustBeClear && Clearance(points[i - 1], points[i]) < Margins.LeastClearance * width)
                return "comes nearer to a wall than half the robot's width";
        }

        return null;
    }

    private bool IsLeavingWall(Vec start, Vec next) =>
        Clearance(start, start) < Margins.SureRadius * width && start.DistanceTo(next) <= Margins.LongestExit * width;

    private double Clearance(Vec from, Vec to) =>
        walls.Distance(new LineString([overlay.ToCoordinate(from), overlay.ToCoordinate(to)]));

    /// <summary>A leg is on the ground if the middle of each stretch between the walls that it meets is.</summary>
    private bool LeavesGround(Vec from, Vec to)
    {
        List<int> near = [];
        edgeTree.Near(from, to, slack, near);
        List<double> meetings = [0, 1];
        foreach (var (a, b) in near.Select(index => edges[index]))
        {
            var along = (a - from).Cross(b - a) / (to - from).Cross(b - a);
            if (along is > 0 and < 1)
                meetings.Add(along);
        }

        meetings.Sort();
        var middles = meetings.Zip(meetings.Skip(1), (one, next) => Vec.Lerp(from, to, (one + next) / 2));
        return middles.Any(middle =>
            ground.Locate(overlay.ToCoordinate(middle)) == Location.Exterior && Clearance(middle, middle) > slack
        );
    }
}
