namespace FleetPartition.Core.Geometry;

/// <summary>The edges of some rings, indexed for questions about points. Not safe to share between threads.</summary>
internal sealed class Outline
{
    private readonly Wall[] edges;
    private readonly BoxTree tree;
    private readonly List<int> found = [];

    public Outline(Vec[][] rings)
    {
        edges = new Wall[rings.Sum(ring => ring.Length)];
        var boxes = new Box[edges.Length];
        var count = 0;
        for (var r = 0; r < rings.Length; r++)
        {
            for (var i = 0; i < rings[r].Length; i++, count++)
            {
                edges[count] = new Wall(rings[r][i], rings[r][(i + 1) % rings[r].Length], r, i);
                boxes[count] = Box.Of(edges[count].From, edges[count].To);
            }
        }

        tree = new BoxTree(boxes);
    }

    /// <summary>
    /// How often the rings go counter-clockwise round a point. For a point on a ring, that of either side.
    /// </summary>
    public int Winding(Vec point, int exceptRing = -1)
    {
        tree.Near(point, point with { X = Math.Max(point.X, tree.Bounds.MaxX) }, 0, found);
        var winding = 0;
        foreach (var i in found)
            winding += edges[i].Ring == exceptRing ? 0 : RingMath.RayCrossing(edges[i].From, edges[i].To, point);
        return winding;
    }

    /// <summary>Whether a point is inside the rings, or within a tolerance of them.</summary>
    public bool Holds(Vec point, double tolerance) =>
        Winding(point) != 0 || NearestEdge(point).DistanceTo(point) <= tolerance;

    public Wall NearestEdge(Vec point) => edges[tree.Nearest(point, i => edges[i].DistanceTo(point))];

    /// <summary>
    /// The nearest point of the rings, where a unit of x is <paramref name="stretch"/> units of y long, 1 at most.
    /// </summary>
    public Vec NearestPoint(Vec point, double stretch = 1)
    {
        Vec Seen(Vec other) => new((other.X - point.X) * stretch, other.Y - point.Y);
        var edge = edges[
            tree.Nearest(point, i => default(Vec).DistanceToSegment(Seen(edges[i].From), Seen(edges[i].To)) / stretch)
        ];
        var along = default(Vec).NearestAlong(Seen(edge.From), Seen(edge.To));
        return along == 1 ? edge.To : Vec.Lerp(edge.From, edge.To, along);
    }

    /// <summary>Whether edges have no point in common but the vertex between one and the next.</summary>
    public bool HasNoCrossings(CancellationToken cancellation)
    {
        for (var i = 0; i < edges.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (a, b, ring, _) = edges[i];
            var next = i + 1 < edges.Length && edges[i + 1].Ring == ring ? i + 1 : i - edges[i].Index;
            tree.Near(a, b, 0, found);
            foreach (var other in found)
            {
                var (c, d, _, _) = edges[other];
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

    /// <summary>The edge that leaves vertex <paramref name="Index"/> of ring <paramref name="Ring"/>.</summary>
    internal readonly record struct Wall(Vec From, Vec To, int Ring, int Index)
    {
        public double DistanceTo(Vec point) => RingMath.Gap(point, From, To);
    }
}
