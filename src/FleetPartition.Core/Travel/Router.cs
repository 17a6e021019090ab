using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;
using FleetPartition.Core.Recovery;

namespace FleetPartition.Core.Travel;

/// <summary>Shortest paths round the obstacles, from a point to the regions of a plan in a local frame.</summary>
internal sealed class Router
{
    /// <summary>
    /// The triangles that a table of distances may visit, about a second's work. Past it, the table is of straight
    /// lines.
    /// </summary>
    private const double MostStepsForTable = 3e7;

    /// <summary>
    /// A start lies on the boundary to within the cleaning tolerance, which is at most this many resolutions, or this
    /// length.
    /// </summary>
    private const double ResolutionsOffWall = 16;
    private const double LengthOffWall = 4e-12;

    private readonly Mesh mesh;
    private readonly BoxTree triangles;
    private readonly Box[] bounds;
    private readonly VisibilitySearch search;
    private readonly double tolerance;

    public Router(Vec[][][] regions, double resolution, CancellationToken cancellation)
    {
        mesh = Triangulator.Triangulate(Array.ConvertAll(regions, Edge.OfRings), default, cancellation);
        var boxes = new Box[mesh.TriangleCount];
        for (var triangle = 0; triangle < boxes.Length; triangle++)
            boxes[triangle] = Box.Of([mesh.Corner(triangle, 0), mesh.Corner(triangle, 1), mesh.Corner(triangle, 2)]);
        triangles = new BoxTree(boxes);
        bounds = Array.ConvertAll(regions, rings => rings.Aggregate(Box.Empty, (box, ring) => box.With(Box.Of(ring))));
        tolerance = Math.Max(ResolutionsOffWall * resolution, LengthOffWall);
        search = new VisibilitySearch(mesh, regions.Length, tolerance, cancellation);
    }

    /// <summary>The path from a start to the nearest point of a region, or null if there is no way there.</summary>
    public Vec[]? Path(Vec start, int region)
    {
        search.Run(start, TrianglesAt(start), region, bounds[region]);
        return search.PathTo(region);
    }

    /// <summary>
    /// From each start to each region, or infinity where no way leads. For a robot with no start, every distance is 0.
    /// </summary>
    public double[][] Distances(Vec?[] starts)
    {
        Vec[] distinct = [.. starts.OfType<Vec>().Distinct()];
        var rows = new Dictionary<Vec, double[]>();
        foreach (var start in distinct)
        {
            search.Run(start, TrianglesAt(start), VisibilitySearch.EveryRegion, default);
            if (rows.Count == 0 && distinct.Length > 1 && (double)search.Steps * distinct.Length > MostStepsForTable)
            {
                FallbackLog.Record(Fallback.StraightLineMatching);
                break;
            }

            rows[start] = [.. search.Distances];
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

    private List<int> TrianglesAt(Vec point)
    {
        List<int> found = [];
        triangles.Near(point, point, tolerance, found);
        found.RemoveAll(triangle =>
        {
            var edges = Enumerable.Range(Mesh.FirstEdgeOf(triangle), 3);
            return edges.Any(edge => Predicates.Orient(mesh.From(edge), mesh.To(edge), point) < 0)
                && edges.All(edge => RingMath.Gap(point, mesh.From(edge), mesh.To(edge)) > tolerance);
        });
        return found;
    }
}
