using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Verification;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;
using static FleetPartition.Core.Cleaning.Wording;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Reporting;

/// <summary>Moves each region's borders out by half the overlap, or in by half the gap. Walls stay.</summary>
internal static class Outlines
{
    /// <summary>A piece of ground this many tolerances from a border touches it.</summary>
    private const double TouchInTolerances = 10;

    /// <exception cref="InvalidProblemException">The gap leaves a robot no ground.</exception>
    /// <exception cref="PartitionFailedException">An outline fails verification.</exception>
    public static Figure[] Of(CleanProblem problem, VerifiedPlan plan, CancellationToken cancellation)
    {
        var ground = problem.Overlay.ToShapes(problem.Ground);
        var borders = plan.BordersByRegion();
        var check = new OutlineCheck(problem);
        var outlines = new Figure[plan.Regions.Length];
        for (var i = 0; i < outlines.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var id = problem.Fleet[i].Id;
            outlines[i] = Of(problem, ground, plan.Regions[i], [.. borders[i]]);

            // In a shift, a robot with little or no work has a small region, and that must not stop the others.
            if (outlines[i].IsEmpty && problem.Shift is not null)
                continue;
            if (outlines[i].IsEmpty)
                throw Refusal(
                    "GAP_TOO_WIDE",
                    "options.gap",
                    $"A gap of {Length(problem.Options.Gap, problem.Surface.Frame)} leaves robot {Quoted(id)} "
                        + $"no ground. Use a smaller gap, or fewer robots.",
                    id
                );
            if (check.Fault(outlines[i], plan.Regions[i], [.. borders[i]]) is { } fault)
                throw new PartitionFailedException($"The outline of robot {Quoted(id)} {fault}.");
        }

        return outlines;
    }

    private static Figure Of(CleanProblem problem, Shapes ground, Figure region, Edge[] borders)
    {
        var units = problem.Surface.UnitsAt(region.Bounds.Centre.Y);
        var reach = problem.OutlineOffset / units.Y;
        if (borders.Length == 0 || reach <= TouchInTolerances * problem.Tolerance)
            return region;

        var overlay = problem.Overlay;
        var lines = overlay.ToLines(borders.Select(edge => (Vec[])[edge.From, edge.To]));
        var strip = Offsets.Strip(lines, reach, units.X / units.Y);
        var exact = overlay.ToShapes(region);
        return overlay.ToFigure(
            problem.Options.Gap > 0 ? Shrunk(problem, exact, strip, lines) : Grown(problem, exact, strip, ground)
        );
    }

    /// <summary>
    /// Ground that the strip reaches only through a wall is not joined to the region, and is left out.
    /// </summary>
    private static Shapes Grown(CleanProblem problem, Shapes region, Shapes strip, Shapes ground)
    {
        var overlay = problem.Overlay;
        var pieces = Overlay.PolygonsOf(overlay.Intersection(overlay.Union([region, strip]), ground));
        Point[] inside = [.. Overlay.PolygonsOf(region).Select(piece => piece.InteriorPoint)];
        return overlay.Collect(Array.FindAll(pieces, piece => inside.Any(piece.Intersects)));
    }

    /// <summary>Ground that the strip reaches only through a wall touches no border, and is kept.</summary>
    private static Shapes Shrunk(CleanProblem problem, Shapes region, Shapes strip, Shapes borders)
    {
        var overlay = problem.Overlay;
        var touch = TouchInTolerances * problem.Tolerance;
        var distances = new IndexedFacetDistance(borders);
        Shapes[] behindWalls =
        [
            .. Overlay
                .PolygonsOf(overlay.Intersection(region, strip))
                .Where(piece => distances.Distance(piece) > touch)
                .Select(piece => Offsets.Dilate(piece, touch / 2)),
        ];
        return overlay.Difference(region, overlay.Difference(strip, overlay.Union(behindWalls)));
    }
}
