using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>Polygons, indexed to tell where points and segments lie to within a tolerance. Threads may share one.</summary>
internal sealed class Extent
{
    [ThreadStatic]
    private static List<int>? scratch;

    private readonly Edge[] edges;
    private readonly int[] polygonOf;
    private readonly BoxTree tree;
    private readonly double tolerance;

    public Extent(Figure figure, double tolerance)
    {
        Figure = figure;
        this.tolerance = tolerance;
        edges = Edge.OfRings(figure.Rings);
        polygonOf =
        [
            .. figure
                .Polygons.Index()
                .SelectMany(polygon => polygon.Item.SelectMany(ring => ring).Select(_ => polygon.Index)),
        ];
        tree = new BoxTree(Array.ConvertAll(edges, edge => Box.Of(edge.From, edge.To)));
    }

    public Figure Figure { get; }

    /// <summary>The edges, ring after ring.</summary>
    public Edge[] Edges => edges;

    /// <summary>The polygon that holds a point or lies within the tolerance of it, or null.</summary>
    public int? PolygonOf(Vec point) => EdgeAt(point) is { } edge ? polygonOf[edge] : PolygonAround(point);

    /// <summary>Whether a point lies inside by more than the tolerance.</summary>
    public bool Surrounds(Vec point) => EdgeAt(point) is null && PolygonAround(point) is not null;

    public bool Holds(Edge step) => Pieces(step, Cuts(step)).All(piece => PolygonOf(piece.Middle) is not null);

    public bool IsEnteredBy(Edge step) => Pieces(step, Cuts(step)).Any(piece => Surrounds(piece.Middle));

    /// <summary>The pieces of a step between some cuts, which are parts of its length.</summary>
    public static IEnumerable<(Vec Middle, double Share)> Pieces(Edge step, List<double> cuts)
    {
        cuts.Add(1);
        cuts.Sort();
        var from = 0.0;
        foreach (var to in cuts)
        {
            if (to > from)
                yield return (Vec.Lerp(step.From, step.To, (from + to) / 2), to - from);
            from = to;
        }
    }

    /// <summary>Where a step crosses an edge or passes a vertex.</summary>
    public List<double> Cuts(Edge step)
    {
        var (a, b) = step;
        List<double> cuts = [];
        var found = EdgesNear(a, b, tolerance);
        foreach (var index in found)
        {
            var (c, d) = edges[index];
            if (c.DistanceToSegment(a, b) <= tolerance)
                cuts.Add(c.NearestAlong(a, b));
            if (step.Crosses(edges[index]) && (c - a).Cross(d - c) / (b - a).Cross(d - c) is var cut and > 0 and < 1)
                cuts.Add(cut);
        }

        return cuts;
    }

    /// <summary>Of each edge within a distance of a point, its nearest point and its polygon.</summary>
    public List<(Vec Point, int Polygon)> NearestOfEachEdge(Vec point, double within) =>
        EdgesNear(point, point, within)
            .ConvertAll(index => (Point: edges[index].Nearest(point), Polygon: polygonOf[index]))
            .FindAll(nearest => nearest.Point.DistanceTo(point) <= within);

    /// <summary>Whether a step comes nearer to an edge than a distance.</summary>
    public bool IsNear(Edge step, double distance)
    {
        var (a, b) = step;
        var found = EdgesNear(a, b, distance);
        return found.Exists(index => step.DistanceTo(edges[index]) < distance || step.Crosses(edges[index]));
    }

    /// <summary>The indices of the edges near a segment. The list holds until this thread's next search.</summary>
    public List<int> EdgesNear(Vec a, Vec b, double distance)
    {
        var found = scratch ??= [];
        tree.Near(a, b, distance, found);
        return found;
    }

    private int? EdgeAt(Vec point)
    {
        var found = EdgesNear(point, point, tolerance);
        foreach (var index in found)
            if (point.DistanceToSegment(edges[index].From, edges[index].To) <= tolerance)
                return index;
        return null;
    }

    private int? PolygonAround(Vec point)
    {
        var found = EdgesNear(point, point with { X = Math.Max(point.X, tree.Bounds.MaxX) }, 0);
        var winding = 0;
        var polygon = 0;
        foreach (var index in found)
        {
            var crossing = RingMath.RayCrossing(edges[index].From, edges[index].To, point);
            winding += crossing;
            polygon += crossing * polygonOf[index];
        }

        return winding == 1 ? polygon : null;
    }
}
