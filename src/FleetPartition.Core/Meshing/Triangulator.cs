using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Meshing;

/// <summary>Constrained Delaunay triangulation with exact predicates.</summary>
/// <remarks>It adds no points and moves none. Outlines may touch and share edges, but not cross.</remarks>
internal sealed class Triangulator
{
    /// <summary>How many points or edges are handled between looks at the cancellation token.</summary>
    private const int CancellationStride = 1024;

    private readonly Mesh mesh;
    private readonly Stack<int> toCheck = new();
    private readonly List<(int From, int To)> crossing = [];

    /// <summary>
    /// For each half-edge: 0 if it may flip, else 2 + the label on its left, with -1 for a label not known.
    /// </summary>
    private readonly int[] pins;

    private Triangulator(int pointCount)
    {
        mesh = new Mesh(pointCount + 3);
        pins = new int[6 * (pointCount + 3)];
    }

    /// <summary>Triangulates the ground on the left of some rings. Every label is 0.</summary>
    /// <param name="rings">Shells counter-clockwise and holes clockwise, not closed.</param>
    /// <param name="extraPoints">Further vertices. Those off the ground are dropped.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Mesh Triangulate(
        Vec[][] rings,
        ReadOnlySpan<Vec> extraPoints = default,
        CancellationToken cancellation = default
    ) => Triangulate([Edge.OfRings(rings)], extraPoints, cancellation);

    /// <summary>Triangulates several regions at once. A triangle's label is the index of its region.</summary>
    public static Mesh Triangulate(Edge[][] outlines, ReadOnlySpan<Vec> extraPoints, CancellationToken cancellation) =>
        Triangulate(outlines, extraPoints, [], cancellation);

    /// <summary>The same, with guides.</summary>
    /// <param name="outlines">Each region's edges, in any order.</param>
    /// <param name="extraPoints">Further vertices.</param>
    /// <param name="guides">Segments that become edges too, unless they cross an outline or an earlier guide.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="PartitionFailedException">Outlines cross, overlap or do not close.</exception>
    public static Mesh Triangulate(
        Edge[][] outlines,
        ReadOnlySpan<Vec> extraPoints,
        Edge[] guides,
        CancellationToken cancellation
    )
    {
        var edgeCount = 0;
        foreach (var outline in outlines)
            edgeCount += outline.Length;
        var index = new PointIndex(edgeCount + extraPoints.Length + 2 * guides.Length);
        foreach (var outline in outlines)
        foreach (var edge in outline)
            index.Add(edge.From);
        foreach (var point in extraPoints)
            index.Add(point);
        var guideEnds = Array.ConvertAll(guides, guide => (From: index.Add(guide.From), To: index.Add(guide.To)));

        var triangulator = new Triangulator(index.Points.Length);
        var vertices = triangulator.InsertPoints(index.Points, cancellation);
        for (var label = 0; label < outlines.Length; label++)
        {
            foreach (var edge in outlines[label])
            {
                edgeCount--;
                if (edgeCount % CancellationStride == 0)
                    cancellation.ThrowIfCancellationRequested();
                var to = index.IndexOf(edge.To);
                triangulator.InsertEdge(
                    vertices[index.IndexOf(edge.From)],
                    to >= 0 ? vertices[to] : throw CrossingOutlines(),
                    label
                );
            }
        }

        triangulator.FloodLabels();
        foreach (var (from, to) in guideEnds)
            triangulator.InsertEdge(vertices[from], vertices[to], Mesh.None);
        return triangulator.KeepLabelled();
    }

    private static PartitionFailedException CrossingOutlines() =>
        new("Outlines cross or do not close, so they cannot be triangulated.");

    private int[] InsertPoints(ReadOnlySpan<Vec> points, CancellationToken cancellation)
    {
        var low = points[0];
        var high = points[0];
        foreach (var point in points)
        {
            low = new Vec(Math.Min(low.X, point.X), Math.Min(low.Y, point.Y));
            high = new Vec(Math.Max(high.X, point.X), Math.Max(high.Y, point.Y));
        }
        var size = Math.Max(high.X - low.X, high.Y - low.Y);
        var last = mesh.AddVertex(low + new Vec(-2, -2) * size);
        mesh.AddTriangle(
            last,
            mesh.AddVertex(low + new Vec(8, -2) * size),
            mesh.AddVertex(low + new Vec(-2, 8) * size),
            Mesh.None
        );
        for (var edge = 0; edge < 3; edge++)
            mesh.Join(edge, Mesh.None);

        var vertices = new int[points.Length];
        foreach (var i in InsertionOrder.Of(points, low, size))
        {
            if (last % CancellationStride == 0)
                cancellation.ThrowIfCancellationRequested();
            last = vertices[i] = InsertPoint(points[i], mesh.Leaving(last));
        }

        return vertices;
    }

    private int InsertPoint(Vec point, int edge)
    {
        // Stepping across any edge that hides the point always arrives in a Delaunay triangulation.
        var onEdge = Mesh.None;
        for (var passed = 0; passed < 3; passed++, edge = Mesh.Next(edge))
        {
            var side = Predicates.Orient(mesh.From(edge), mesh.To(edge), point);
            if (side < 0)
            {
                edge = mesh.Twin(edge);
                passed = 0;
                onEdge = Mesh.None;
            }
            else if (side == 0)
                onEdge = edge;
        }

        var vertex = onEdge >= 0 ? mesh.SplitEdge(onEdge, point) : mesh.SplitTriangle(Mesh.TriangleOf(edge), point);
        foreach (var spoke in mesh.Spokes(vertex))
            toCheck.Push(Mesh.Next(spoke));
        while (toCheck.TryPop(out var rim))
        {
            if (IsDelaunay(rim))
                continue;
            var twin = mesh.Twin(rim);
            mesh.Flip(rim);
            toCheck.Push(rim);
            toCheck.Push(Mesh.Next(twin));
        }

        return vertex;
    }

    private bool IsDelaunay(int edge) =>
        mesh.IsWall(edge)
        || Predicates.InCircle(
            mesh.From(edge),
            mesh.To(edge),
            mesh.Point(mesh.Apex(edge)),
            mesh.Point(mesh.Apex(mesh.Twin(edge)))
        ) <= 0;

    /// <summary>Inserts an edge with a region on its left or, with no label, a guide.</summary>
    private void InsertEdge(int from, int to, int label)
    {
        while (from != to)
        {
            var edge = mesh.Find(from, to);
            var reached = edge < 0 ? ClearTheWay(from, to) : Mesh.None;
            if (reached >= 0)
                edge = mesh.Find(from, reached);
            if (label >= 0 && (edge < 0 || pins[edge] > 1))
                throw CrossingOutlines();
            if (edge < 0)
                return;
            pins[edge] = Math.Max(pins[edge], label + 2);
            pins[mesh.Twin(edge)] = Math.Max(1, pins[mesh.Twin(edge)]);
            from = mesh.Target(edge);
            RestoreDelaunay();
        }
    }

    /// <summary>Flips away the edges that cross the way from one vertex to another.</summary>
    /// <returns>The first vertex on that way, or <see cref="Mesh.None"/> if a pinned edge bars it.</returns>
    private int ClearTheWay(int from, int to)
    {
        crossing.Clear();
        var reached = ListCrossings(from, to);
        if (reached < 0)
            return reached;
        var a = mesh.Point(from);
        var b = mesh.Point(reached);
        while (crossing.Count > 0)
        {
            var left = 0;
            for (var i = 0; i < crossing.Count; i++)
            {
                var edge = mesh.Find(crossing[i].From, crossing[i].To);
                if (mesh.CanFlip(edge))
                {
                    Flip(edge);
                    edge = Mesh.Previous(edge);
                    toCheck.Push(edge);
                }

                if (Predicates.Orient(a, b, mesh.From(edge)) * Predicates.Orient(a, b, mesh.To(edge)) < 0)
                    crossing[left++] = (mesh.Origin(edge), mesh.Target(edge));
            }

            crossing.RemoveRange(left, crossing.Count - left);
        }

        return reached;
    }

    private int ListCrossings(int from, int to)
    {
        var a = mesh.Point(from);
        var b = mesh.Point(to);
        var edge = Mesh.None;
        foreach (var spoke in mesh.Spokes(from))
        {
            var side = Predicates.Orient(a, b, mesh.To(spoke));
            if (side == 0 && (mesh.To(spoke) - a).Dot(b - a) > 0)
                return mesh.Target(spoke);
            if (side < 0 && Predicates.Orient(a, b, mesh.Point(mesh.Apex(spoke))) > 0)
                edge = Mesh.Next(spoke);
        }

        while (true)
        {
            if (pins[edge] != 0)
                return Mesh.None;
            crossing.Add((mesh.Origin(edge), mesh.Target(edge)));
            var twin = mesh.Twin(edge);
            var side = Predicates.Orient(a, b, mesh.Point(mesh.Apex(twin)));
            if (side == 0)
                return mesh.Apex(twin);
            edge = side > 0 ? Mesh.Next(twin) : Mesh.Previous(twin);
        }
    }

    private void RestoreDelaunay()
    {
        while (toCheck.TryPop(out var edge))
            if (pins[edge] == 0 && !IsDelaunay(edge))
                Flip(edge);
    }

    /// <summary>Flips an edge, carries the pins along, and marks the four edges round it as suspects.</summary>
    private void Flip(int edge)
    {
        var twin = mesh.Twin(edge);
        var left = Mesh.Previous(edge);
        var right = Mesh.Previous(twin);
        pins[edge] = pins[right];
        pins[twin] = pins[left];
        pins[left] = 0;
        pins[right] = 0;
        mesh.Flip(edge);
        foreach (var outer in (ReadOnlySpan<int>)[edge, twin, Mesh.Next(edge), Mesh.Next(twin)])
            toCheck.Push(outer);
    }

    private void FloodLabels()
    {
        for (var seed = 0; seed < mesh.HalfEdgeCount; seed++)
        {
            if (pins[seed] < 2 || mesh.LeftLabel(seed) >= 0)
                continue;
            var label = pins[seed] - 2;
            mesh.Label(Mesh.TriangleOf(seed)) = label;
            toCheck.Push(Mesh.TriangleOf(seed));
            while (toCheck.TryPop(out var triangle))
            {
                foreach (var edge in Mesh.EdgesOf(triangle))
                {
                    if (pins[edge] != 0 ? pins[edge] != label + 2 : mesh.IsWall(edge))
                        throw CrossingOutlines();
                    if (pins[edge] != 0 || mesh.RightLabel(edge) >= 0)
                        continue;
                    mesh.Label(mesh.TriangleBeyond(edge)) = label;
                    toCheck.Push(mesh.TriangleBeyond(edge));
                }
            }
        }
    }

    /// <summary>Copies the labelled triangles, with a vertex of its own for each fan of them.</summary>
    private Mesh KeepLabelled()
    {
        var kept = new Mesh(mesh.VertexCount + 16);
        var corners = pins;
        for (var vertex = 0; vertex < mesh.VertexCount; vertex++)
        {
            var first = mesh.Leaving(vertex);
            foreach (var spoke in mesh.Spokes(vertex))
                if (mesh.LeftLabel(spoke) < 0)
                    first = spoke;
            var copy = Mesh.None;
            var edge = first;
            do
            {
                copy =
                    mesh.LeftLabel(edge) < 0 ? Mesh.None
                    : copy < 0 ? kept.AddVertex(mesh.Point(vertex))
                    : copy;
                corners[edge] = copy;
                edge = mesh.TurnLeft(edge);
            } while (edge >= 0 && edge != first);
        }

        var copies = new int[mesh.TriangleCount];
        for (var t = 0; t < copies.Length; t++)
        {
            var first = Mesh.FirstEdgeOf(t);
            copies[t] =
                mesh.Label(t) < 0
                    ? Mesh.None
                    : kept.AddTriangle(
                        corners[first],
                        corners[Mesh.Next(first)],
                        corners[Mesh.Previous(first)],
                        mesh.Label(t)
                    );
        }

        int CopyOf(int edge)
        {
            var triangle = Mesh.TriangleOf(edge);
            return copies[triangle] + (edge - Mesh.FirstEdgeOf(triangle));
        }

        for (var edge = 0; edge < mesh.HalfEdgeCount; edge++)
        {
            var twin = mesh.Twin(edge);
            if (mesh.LeftLabel(edge) >= 0 && (twin > edge || mesh.RightLabel(edge) < 0))
                kept.Join(CopyOf(edge), mesh.RightLabel(edge) < 0 ? Mesh.None : CopyOf(twin));
        }

        return kept;
    }
}
