namespace FleetPartition.Core.Geometry;

/// <summary>The edges of some rings, indexed for questions about points. Threads may share one.</summary>
internal sealed class Outline
{
    [ThreadStatic]
    private static List<int>? scratch;

    private readonly int[] ringOf;
    private readonly BoxTree tree;

    public Outline(Vec[][] rings)
    {
        Edges = Edge.OfRings(rings);
        ringOf = new int[Edges.Length];
        for (int ring = 0, first = 0; ring < rings.Length; first += rings[ring++].Length)
            ringOf.AsSpan(first, rings[ring].Length).Fill(ring);
        tree = new BoxTree(Array.ConvertAll(Edges, edge => Box.Of(edge.From, edge.To)));
    }

    /// <summary>The edges, ring after ring.</summary>
    public Edge[] Edges { get; }

    public int RingOf(int edge) => ringOf[edge];

    /// <summary>
    /// The edges within a distance of a segment, and perhaps a few more. The list holds until this thread's next search.
    /// </summary>
    public List<int> Near(Vec a, Vec b, double distance)
    {
        var found = scratch ??= [];
        tree.Near(a, b, distance, found);
        return found;
    }

    /// <summary>The same for the ray from a point towards the east.</summary>
    public List<int> NearRay(Vec point, double distance) =>
        Near(point, point with { X = Math.Max(point.X, tree.Bounds.MaxX) }, distance);

    /// <summary>
    /// How often the rings go counter-clockwise round a point. For a point on a ring, that of either side.
    /// </summary>
    public int Winding(Vec point, int exceptRing = -1)
    {
        var winding = 0;
        foreach (var i in NearRay(point, 0))
            winding += ringOf[i] == exceptRing ? 0 : RingMath.RayCrossing(Edges[i].From, Edges[i].To, point);
        return winding;
    }

    /// <summary>Whether a point is inside the rings, or within a tolerance of them.</summary>
    public bool Holds(Vec point, double tolerance) =>
        Winding(point) != 0 || NearestEdge(point).DistanceTo(point) <= tolerance;

    public Wall NearestEdge(Vec point)
    {
        var nearest = tree.Nearest(point, i => RingMath.Gap(point, Edges[i].From, Edges[i].To));
        return new Wall(Edges[nearest].From, Edges[nearest].To, ringOf[nearest]);
    }

    /// <summary>
    /// The nearest point of the rings, where a unit of x is <paramref name="stretch"/> units of y long, 1 at most.
    /// </summary>
    public Vec NearestPoint(Vec point, double stretch = 1)
    {
        Vec Seen(Vec other) => new((other.X - point.X) * stretch, other.Y - point.Y);
        var edge = Edges[
            tree.Nearest(point, i => default(Vec).DistanceToSegment(Seen(Edges[i].From), Seen(Edges[i].To)) / stretch)
        ];
        var along = default(Vec).NearestAlong(Seen(edge.From), Seen(edge.To));
        return along == 1 ? edge.To : Vec.Lerp(edge.From, edge.To, along);
    }

    /// <summary>Whether edges have no point in common but the vertex between one and the next.</summary>
    public bool HasNoCrossings(CancellationToken cancellation)
    {
        for (int i = 0, first = 0; i < Edges.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (a, b) = Edges[i];
            if (ringOf[i] != ringOf[first])
                first = i;
            var next = i + 1 < Edges.Length && ringOf[i + 1] == ringOf[i] ? i + 1 : first;
            foreach (var other in Near(a, b, 0))
            {
                var (c, d) = Edges[other];
                if (other == i)
                    continue;
                var side = Predicates.Orient(a, b, c);
                var touches = other != next && side == 0 && (c - a).Dot(c - b) <= 0;
                if (
                    touches
                    || (
                        side * Predicates.Orient(a, b, d) < 0
                        && Predicates.Orient(c, d, a) * Predicates.Orient(c, d, b) < 0
                    )
                )
                    return false;
            }
        }

        return true;
    }

    /// <summary>An edge, and the index of its ring.</summary>
    internal readonly record struct Wall(Vec From, Vec To, int Ring)
    {
        public double DistanceTo(Vec point) => RingMath.Gap(point, From, To);
    }
}
