using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Planning;

/// <summary>Puts one part of the ground, and the claims on it, into its local frame.</summary>
internal static class PlotBuilder
{
    public static Plot Build(
        CleanProblem problem,
        int partIndex,
        IReadOnlyList<Portion> portions,
        LocalFrame frame,
        CancellationToken cancellation
    )
    {
        var part = problem.Parts[partIndex];
        var anchored = problem.Options.StartMode == StartMode.Anchored;
        Vec?[] given =
        [
            .. portions
                .Select(portion => problem.Fleet[portion.Robot])
                .Select(robot => anchored && robot.Part == partIndex ? robot.Start : null),
        ];

        // A start keeps the caller's coordinates, so it is never projected.
        var snapper = new WallSnapper(
            Edge.OfRings(part.Ground.Rings),
            problem.Tolerance,
            largestBend: double.PositiveInfinity
        );
        var starts = snapper.SnapStarts(given, cancellation);
        var ground = WithNewVertices(part.Ground, snapper);
        var total = portions.Sum(portion => portion.Amount);
        return new Plot
        {
            Rings = ground.Map(frame.Keep).Rings,
            Sites =
            [
                .. portions.Select(
                    (portion, i) =>
                        new Site(
                            starts[i] is { } start ? frame.Keep(start) : null,
                            portion.Amount / total,
                            PreviousWithin(problem, part, problem.Fleet[portion.Robot])?.Map(frame.Keep).Rings
                        )
                ),
            ],
            Density = DensityOf(problem.Surface, part, frame),
            Resolution = frame.Resolution,
            Search = problem.Options.Search,
            RobotWidth = problem.Space.Width / frame.Unit,
        };
    }

    /// <summary>A finished part has no work to share, so its area is shared instead.</summary>
    private static Density DensityOf(Surface surface, Part part, LocalFrame frame) =>
        new(
            surface.Frame == Frame.Planar ? [1] : EllipsoidFactor.Of(frame, part.Ground.Bounds),
            part.IsFinished ? [] : [.. part.Zones.Select(zone => (zone.Ground.Map(frame.ToLocal).Rings, zone.Effort))]
        );

    private static Figure? PreviousWithin(CleanProblem problem, Part part, FleetRobot robot)
    {
        if (robot.Previous is null || problem.Parts.Length == 1)
            return robot.Previous?.Region;
        var ground = problem.Overlay.ToShapes(part.Ground);
        var held = new Figure([
            .. robot.Previous.Region.Polygons.Where(rings =>
                problem.Common(problem.Overlay.ToPolygon(rings), ground).Area > 0
            ),
        ]);
        return held.IsEmpty ? null : held;
    }

    private static Figure WithNewVertices(Figure ground, WallSnapper snapper)
    {
        var rings = new List<Vec[]>();
        var first = 0;
        foreach (var ring in ground.Rings)
        {
            var end = first + ring.Length;
            rings.Add(Array.ConvertAll(snapper.SplitWalls(first..end), wall => wall.From));
            first = end;
        }

        return new Figure([
            [.. rings],
        ]);
    }
}
