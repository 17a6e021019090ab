using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;

namespace FleetPartition.Core.Motion;

/// <summary>Shortest paths for a point, round the obstacles to the regions of a plan.</summary>
internal sealed class RegionPaths
{
    /// <summary>
    /// The steps that a table of distances may take, about a second's work. Past it, the table is of straight lines.
    /// </summary>
    private const double MostStepsForTable = 3e7;

    /// <summary>
    /// A start lies on the boundary to within the cleaning tolerance, which is at most this many resolutions, or this
    /// length of a local frame.
    /// </summary>
    private const double ResolutionsOffWall = 16;
    private const double LengthOffWall = 4e-12;

    private readonly Box[] bounds;
    private readonly ShortestPaths paths;

    /// <param name="regions">Each region's rings. Together they are the ground.</param>
    /// <param name="tolerance">A start this near the ground is on it.</param>
    /// <param name="cancellation">Stops the work.</param>
    public RegionPaths(Vec[][][] regions, double tolerance, CancellationToken cancellation)
    {
        bounds = Array.ConvertAll(regions, rings => rings.Aggregate(Box.Empty, (box, ring) => box.With(Box.Of(ring))));
        paths = new ShortestPaths(new CornerGraph(regions, tolerance, cancellation));
    }

    /// <summary>The tolerance for regions in a local frame.</summary>
    public static double ToleranceAt(double resolution) => Math.Max(ResolutionsOffWall * resolution, LengthOffWall);

    /// <summary>The path from a start to the nearest point of a region, or null if there is no way there.</summary>
    public Vec[]? Path(Vec start, int region) => paths.ToRegion(start, region, bounds[region]);

    /// <summary>
    /// From each start to each region, or infinity where no way leads. For a robot with no start, every distance is 0.
    /// </summary>
    public double[][] Distances(Vec?[] starts)
    {
        Vec[] distinct = [.. starts.OfType<Vec>().Distinct()];
        var rows = new Dictionary<Vec, double[]>();
        foreach (var start in distinct)
        {
            var before = paths.Steps;
            var row = paths.ToEachRegion(start, bounds.Length);
            var expected = (double)(paths.Steps - before) * distinct.Length;
            if (rows.Count == 0 && distinct.Length > 1 && expected > MostStepsForTable)
            {
                FallbackLog.Record(Fallback.StraightLineMatching);
                break;
            }

            rows[start] = row;
        }

        return Array.ConvertAll(starts, each =>
            each is not { } start
                ? new double[bounds.Length]
                : rows.GetValueOrDefault(start)
                    ?? Array.ConvertAll(bounds, box =>
                        box == Box.Empty ? double.PositiveInfinity : box.Centre.DistanceTo(start)
                    )
        );
    }
}
