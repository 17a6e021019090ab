using FleetPartition.Formats.Writing;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Quadtree;

namespace FleetPartition.Formats.Fences;

/// <summary>One polygon of a fence while it is simplified. The allowed ground is on the left of its edges.</summary>
internal sealed class FenceRing
{
    /// <summary>Each edge, under the corner where it begins.</summary>
    private readonly Quadtree<Corner> edges = new();
    private Corner first;

    public FenceRing(Polygon polygon, bool isInclusion)
    {
        IsInclusion = isInclusion;
        var corners = Array.ConvertAll(polygon.Shell.Coordinates[..^1], point => new Corner(point));
        if (polygon.Shell.IsCCW != isInclusion)
            Array.Reverse(corners);
        for (var i = 0; i < corners.Length; i++)
            Join(corners[i], corners[(i + 1) % corners.Length]);
        first = corners[0];
        Count = corners.Length;
    }

    public bool IsInclusion { get; }

    public int Count { get; private set; }

    /// <summary>Whether it has left the fence.</summary>
    public bool IsGone { get; set; }

    /// <summary>The exclusion that took its place, if it was merged.</summary>
    public FenceRing? Successor { get; set; }

    public IEnumerable<Corner> Corners
    {
        get
        {
            var corner = first;
            for (var i = 0; i < Count; i++)
            {
                yield return corner;
                corner = corner.Next;
            }
        }
    }

    public Polygon ToPolygon() => Figures.ToPolygon([.. Corners.Select(corner => corner.Point)]);

    /// <summary>The cut that leaves out a corner.</summary>
    public static Cut Skipping(Corner corner) =>
        new([corner.Previous, corner, corner.Next], corner.Previous, corner.Point, corner.Next);

    /// <summary>The cut that leaves out the edge from a corner, if the edges beside it meet when extended.</summary>
    public static Cut? Extending(Corner from)
    {
        var to = from.Next;
        var (before, after) = (from.Previous.Point, to.Next.Point);
        var turn = Orientation.Index(before, from.Point, to.Point);
        if (turn == OrientationIndex.Collinear || turn != Orientation.Index(from.Point, to.Point, after))
            return null;
        return
            new LineSegment(before, from.Point).LineIntersection(new(to.Point, after)) is { } apex
            && Orientation.Index(from.Point, apex, to.Point) == turn
            ? new([from.Previous, from, to, to.Next], from, apex, to)
            : null;
    }

    /// <summary>Whether the cut is still possible, and leaves a ring that does not touch itself.</summary>
    public bool Allows(Cut cut)
    {
        if (IsGone || Count <= 3 || !cut.IsCurrent)
            return false;
        var (from, apex, to) = (cut.From.Point, cut.Apex, cut.To.Point);
        var bounds = cut.Triangle.EnvelopeInternal;
        LineSegment[] sides = cut.AddsApex ? [new(from, apex), new(apex, to)] : [new(from, to)];
        foreach (var corner in edges.Query(bounds))
        {
            if (corner == cut.From || corner == cut.To || corner == cut.From.Next)
                continue;
            if (bounds.Covers(corner.Point) && Triangle.Intersects(from, apex, to, corner.Point))
                return false;
            var edge = new LineSegment(corner.Point, corner.Next.Point);
            if (corner.Next != cut.From && Array.Exists(sides, side => side.Intersection(edge) is not null))
                return false;
        }
        return true;
    }

    /// <summary>Makes the cut, which saves one corner.</summary>
    /// <returns>The corner where the ring changed.</returns>
    public Corner Apply(Cut cut)
    {
        foreach (var corner in cut.Chain[..^1])
            edges.Remove(new(corner.Point, corner.Next.Point), corner);
        foreach (var corner in cut.Chain[1..^1])
            corner.IsGone = true;
        first = cut.Chain[0];
        if (cut.AddsApex)
        {
            var apex = new Corner(cut.Apex);
            Join(first, apex);
            first = apex;
        }
        Join(first, cut.Chain[^1]);
        Count--;
        return first;
    }

    private void Join(Corner from, Corner to)
    {
        from.Next = to;
        to.Previous = from;
        edges.Insert(new(from.Point, to.Point), from);
    }

    internal sealed class Corner
    {
        public Corner(Coordinate point)
        {
            Point = point;
            Previous = this;
            Next = this;
        }

        public Coordinate Point { get; }

        public Corner Previous { get; set; }

        public Corner Next { get; set; }

        public bool IsGone { get; set; }
    }

    /// <summary>A change that saves a corner, and moves one triangle to the other side of the ring.</summary>
    /// <param name="Chain">The corners concerned, in order. The first and the last stay.</param>
    /// <param name="From">The triangle's first corner.</param>
    /// <param name="Apex">Its second: the corner that is left out, or the one that is added.</param>
    /// <param name="To">Its third.</param>
    internal sealed record Cut(Corner[] Chain, Corner From, Coordinate Apex, Corner To)
    {
        public bool AddsApex => Chain.Length == 4;

        public bool IsCurrent => !Array.Exists(Chain, corner => corner.IsGone);

        public Polygon Triangle { get; } = Figures.ToPolygon(From.Point, Apex, To.Point);

        /// <summary>Whether the triangle is allowed ground now, and is not afterwards.</summary>
        public bool Narrows =>
            Orientation.Index(From.Point, Apex, To.Point)
            == (AddsApex ? OrientationIndex.Right : OrientationIndex.Left);

        /// <summary>How far an added corner lies from the edge that it replaces.</summary>
        public double Spike => AddsApex ? DistanceComputer.PointToSegment(Apex, From.Point, To.Point) : 0;
    }
}
