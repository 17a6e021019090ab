using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Routing.Space;

/// <summary>A stretch of a segment, as parts of its length.</summary>
internal readonly record struct Stretch(double From, double To);

/// <summary>Polygons in which a robot's centre may be, outlines included. Threads may share one.</summary>
internal sealed class Room
{
    private const double TolerancesOutside = 4;

    [ThreadStatic]
    private static Scratch? scratch;

    private readonly int[] polygonOf;
    private readonly BoxTree tree;
    private readonly Lazy<CornerGraph> corners;

    public Room(Figure figure, double tolerance, CancellationToken cancellation)
    {
        Figure = figure;
        Tolerance = tolerance;
        Edges = Edge.OfRings(figure.Rings);
        polygonOf =
        [
            .. figure.Polygons.SelectMany((rings, index) => Enumerable.Repeat(index, rings.Sum(ring => ring.Length))),
        ];
        tree = new BoxTree(Array.ConvertAll(Edges, edge => Box.Of(edge.From, edge.To)));
        corners = new(() => new CornerGraph(figure, TolerancesOutside * tolerance, cancellation));
    }

    public Figure Figure { get; }

    /// <summary>A point this near an outline is on it.</summary>
    public double Tolerance { get; }

    /// <summary>The edges, ring after ring.</summary>
    public Edge[] Edges { get; }

    public CornerGraph Corners => corners.Value;

    private static Scratch Lists => scratch ??= new();

    public bool Holds(Vec point) => PolygonAt(point) >= 0;

    /// <summary>The index of the polygon that holds a point, or -1.</summary>
    public int PolygonAt(Vec point)
    {
        var found = Lists.Edges;
        tree.Near(point, point with { X = Math.Max(point.X, tree.Bounds.MaxX) }, Tolerance, found);

        // The crossings of every other polygon cancel.
        var sum = 0;
        foreach (var index in found)
        {
            var (from, to) = Edges[index];
            if (
                Math.Min(from.X, to.X) <= point.X + Tolerance
                && point.SquaredDistanceToSegment(from, to) <= Tolerance * Tolerance
            )
                return polygonOf[index];
            sum += RingMath.RayCrossing(from, to, point) * (polygonOf[index] + 1);
        }

        return sum - 1;
    }

    /// <summary>The same for the end of a segment that the room holds, which can be a few tolerances outside.</summary>
    public int PolygonNear(Vec point) =>
        PolygonAt(point) is var polygon and >= 0 ? polygon
        : NearestEdge(point, TolerancesOutside * Tolerance) is var edge and >= 0 ? polygonOf[edge]
        : -1;

    /// <summary>Whether all of a segment lies in the room.</summary>
    public bool Holds(Vec a, Vec b)
    {
        if (FindContacts(a, b, stopAtCrossing: true) is not { } contacts)
            return false;
        for (var i = 1; i < contacts.Count; i++)
            if (!Holds(Vec.Lerp(a, b, (contacts[i - 1] + contacts[i]) / 2)))
                return false;
        return true;
    }

    /// <summary>
    /// Fills <paramref name="inside"/> with the stretches of a segment that lie in the room, in order.
    /// </summary>
    public void Clip(Vec a, Vec b, List<Stretch> inside)
    {
        inside.Clear();
        var contacts = FindContacts(a, b, stopAtCrossing: false)!;
        for (var i = 1; i < contacts.Count; i++)
        {
            var stretch = new Stretch(contacts[i - 1], contacts[i]);
            if (stretch.From == stretch.To || !Holds(Vec.Lerp(a, b, (stretch.From + stretch.To) / 2)))
                continue;
            if (inside.Count > 0 && inside[^1].To == stretch.From)
                inside[^1] = inside[^1] with { To = stretch.To };
            else
                inside.Add(stretch);
        }
    }

    /// <summary>The index of the edge nearest to a point, or -1 if none lies within a distance.</summary>
    public int NearestEdge(Vec point, double within)
    {
        var found = Lists.Edges;
        tree.Near(point, point, within, found);
        var nearest = -1;
        var least = within * within;
        foreach (var index in found)
        {
            var squared = point.SquaredDistanceToSegment(Edges[index].From, Edges[index].To);
            if (squared > least)
                continue;
            nearest = index;
            least = squared;
        }

        return nearest;
    }

    /// <summary>The nearest point of the room, or null if none lies within a distance.</summary>
    public Vec? Nearest(Vec point, double within)
    {
        if (Holds(point))
            return point;
        var index = NearestEdge(point, within);
        if (index < 0)
            return null;
        var (from, to) = Edges[index];
        return Vec.Lerp(from, to, point.NearestAlong(from, to));
    }

    /// <summary>Where a segment meets the outlines, and its ends, in order. Between two, it is on one side.</summary>
    private List<double>? FindContacts(Vec a, Vec b, bool stopAtCrossing)
    {
        var lists = Lists;
        var (found, contacts) = (lists.Edges, lists.Contacts);
        contacts.Clear();
        contacts.Add(0);
        var length = a.DistanceTo(b);
        if (length > Tolerance)
        {
            var along = (b - a) / length;
            tree.Near(a, b, Tolerance, found);
            foreach (var index in found)
            {
                var (from, to) = (Edges[index].From - a, Edges[index].To - a);
                var (fromSide, toSide) = (along.Cross(from), along.Cross(to));
                var touches = Math.Abs(fromSide) <= Tolerance;
                if (!touches && fromSide * toSide >= 0)
                    continue;
                var at = along.Dot(touches ? from : Vec.Lerp(from, to, fromSide / (fromSide - toSide)));
                if (at <= Tolerance || at >= length - Tolerance)
                    continue;
                if (stopAtCrossing && !touches && Math.Abs(toSide) > Tolerance && EndsAreClear(Edges[index], a, b))
                    return null;
                contacts.Add(at / length);
            }
        }

        contacts.Add(1);
        contacts.Sort();
        return contacts;
    }

    private bool EndsAreClear(Edge edge, Vec a, Vec b)
    {
        var along = (edge.To - edge.From).Unit;
        return Math.Abs(along.Cross(a - edge.From)) > Tolerance && Math.Abs(along.Cross(b - edge.From)) > Tolerance;
    }

    private sealed class Scratch
    {
        public List<int> Edges { get; } = [];

        public List<double> Contacts { get; } = [];
    }
}
