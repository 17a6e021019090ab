using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>A stretch of a segment, as parts of its length.</summary>
internal readonly record struct Stretch(double From, double To);

/// <summary>Polygons in which a robot's centre may be, outlines included. Threads may share one.</summary>
internal sealed class Room
{
    private const double TolerancesOutside = 4;

    [ThreadStatic]
    private static List<double>? scratch;

    private readonly Outline outline;
    private readonly int[] polygonOfRing;
    private readonly Lazy<CornerGraph> corners;

    public Room(Figure figure, double tolerance, CancellationToken cancellation)
    {
        Figure = figure;
        Tolerance = tolerance;
        outline = new Outline(figure.Rings);
        polygonOfRing = [.. figure.Polygons.SelectMany((rings, index) => rings.Select(_ => index))];
        corners = new(() => new CornerGraph([figure.Rings], TolerancesOutside * tolerance, cancellation));
    }

    public Figure Figure { get; }

    /// <summary>A point this near an outline is on it.</summary>
    public double Tolerance { get; }

    /// <summary>The edges, ring after ring.</summary>
    public Edge[] Edges => outline.Edges;

    public CornerGraph Corners => corners.Value;

    public Outline Outline => outline;

    public bool Holds(Vec point) => PolygonAt(point) >= 0;

    /// <summary>The index of the polygon that holds a point, or -1.</summary>
    public int PolygonAt(Vec point)
    {
        // The crossings of every other polygon cancel.
        var sum = 0;
        foreach (var index in outline.NearRay(point, Tolerance))
        {
            var (from, to) = Edges[index];
            if (
                Math.Min(from.X, to.X) <= point.X + Tolerance
                && point.SquaredDistanceToSegment(from, to) <= Tolerance * Tolerance
            )
                return PolygonOf(index);
            sum += RingMath.RayCrossing(from, to, point) * (PolygonOf(index) + 1);
        }

        return sum - 1;
    }

    /// <summary>The same for the end of a segment that the room holds, which can be a few tolerances outside.</summary>
    public int PolygonNear(Vec point) =>
        PolygonAt(point) is var polygon and >= 0 ? polygon
        : NearestEdge(point, TolerancesOutside * Tolerance) is var edge and >= 0 ? PolygonOf(edge)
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
        var nearest = -1;
        var least = within * within;
        foreach (var index in outline.Near(point, point, within))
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
        return index < 0 ? null : Edges[index].Nearest(point);
    }

    /// <summary>The nearest point of the outlines, however far. The room must not be empty.</summary>
    public Vec NearestOnOutline(Vec point) => outline.NearestPoint(point);

    /// <summary>Of each edge that lies within a distance of a point, its nearest point.</summary>
    public List<Vec> NearestOfEachEdge(Vec point, double within)
    {
        var nearest = outline.Near(point, point, within).ConvertAll(index => Edges[index].Nearest(point));
        nearest.RemoveAll(other => other.DistanceTo(point) > within);
        return nearest;
    }

    private int PolygonOf(int edge) => polygonOfRing[outline.RingOf(edge)];

    /// <summary>Where a segment meets the outlines, and its ends, in order. Between two, it is on one side.</summary>
    private List<double>? FindContacts(Vec a, Vec b, bool stopAtCrossing)
    {
        var contacts = scratch ??= [];
        contacts.Clear();
        contacts.Add(0);
        var length = a.DistanceTo(b);
        if (length > Tolerance)
        {
            var along = (b - a) / length;
            foreach (var index in outline.Near(a, b, Tolerance))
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
}
