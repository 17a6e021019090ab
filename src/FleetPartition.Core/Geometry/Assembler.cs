namespace FleetPartition.Core.Geometry;

/// <summary>
/// Joins edges that do not cross into polygons as the Simple Features standard wants them: no ring touches itself.
/// </summary>
internal static class Assembler
{
    /// <summary>One figure an owner.</summary>
    public static Figure[] Assemble(EdgeGraph graph, CancellationToken cancellation)
    {
        var next = LinkEdges(graph);
        var rings = new List<Vec[]>[graph.OwnerCount];
        for (var owner = 0; owner < rings.Length; owner++)
            rings[owner] = [];

        var walked = new bool[next.Length];
        var depthOnPath = new int[graph.Points.Count];
        var path = new List<int>();
        for (var first = 0; first < next.Length; first++)
        {
            cancellation.ThrowIfCancellationRequested();
            var owned = rings[graph.Edges[first].Owner];
            for (var edge = first; !walked[edge]; edge = next[edge])
            {
                walked[edge] = true;
                var point = graph.Edges[edge].From;
                if (depthOnPath[point] > 0)
                    CloseRing(depthOnPath[point] - 1, owned);
                path.Add(point);
                depthOnPath[point] = path.Count;
            }

            if (path.Count > 0)
                CloseRing(0, owned);
        }

        return Array.ConvertAll(rings, owned => NestRings(owned, cancellation));

        void CloseRing(int start, List<Vec[]> owned)
        {
            var ring = new Vec[path.Count - start];
            for (var i = 0; i < ring.Length; i++)
            {
                ring[i] = graph.Points[path[start + i]];
                depthOnPath[path[start + i]] = 0;
            }

            path.RemoveRange(start, ring.Length);
            if (ring.Length > 2)
                owned.Add(ring);
        }
    }

    /// <summary>
    /// Each edge's successor: of its owner's edges that leave its end, the one that turns furthest left.
    /// </summary>
    private static int[] LinkEdges(EdgeGraph graph)
    {
        var edges = graph.Edges;
        var next = new int[edges.Count];
        var earlierLeaving = new int[edges.Count];
        var lastLeaving = new int[graph.Points.Count];
        Array.Fill(lastLeaving, -1);
        for (int start = 0, end = 0; start < edges.Count; start = end)
        {
            for (; end < edges.Count && edges[end].Owner == edges[start].Owner; end++)
            {
                earlierLeaving[end] = lastLeaving[edges[end].From];
                lastLeaving[edges[end].From] = end;
            }
            for (var edge = start; edge < end; edge++)
            {
                var best = lastLeaving[edges[edge].To];
                var behind = graph.Points[edges[edge].From];
                var corner = graph.Points[edges[edge].To];
                for (var other = earlierLeaving[best]; other >= start; other = earlierLeaving[other])
                    if (
                        ComesFirstClockwise(corner, behind, graph.Points[edges[other].To], graph.Points[edges[best].To])
                    )
                        best = other;
                next[edge] = best;
            }
        }

        return next;
    }

    private static bool ComesFirstClockwise(Vec centre, Vec start, Vec one, Vec other)
    {
        var oneSide = Predicates.Orient(centre, start, one);
        var otherSide = Predicates.Orient(centre, start, other);
        return oneSide != otherSide ? oneSide < otherSide : Predicates.Orient(centre, one, other) < 0;
    }

    private static Figure NestRings(List<Vec[]> rings, CancellationToken cancellation)
    {
        List<List<Vec[]>> polygons = [];
        List<Vec[]> holes = [];
        foreach (var ring in rings)
        {
            if (RingMath.IsCounterClockwise(ring))
                polygons.Add([ring]);
            else
                holes.Add(ring);
        }

        if (polygons.Count == 1)
            polygons[0].AddRange(holes);
        else if (holes.Count > 0)
            PlaceHoles(polygons, holes, cancellation);
        return new Figure([.. polygons.Select(polygon => polygon.ToArray())]);
    }

    private static void PlaceHoles(List<List<Vec[]>> polygons, List<Vec[]> holes, CancellationToken cancellation)
    {
        Box[] boxes = [.. polygons.Select(polygon => Box.Of(polygon[0]))];
        double[] areas = [.. polygons.Select(polygon => RingMath.SignedArea(polygon[0]))];
        var tree = new BoxTree(boxes);
        var shells = new List<int>();
        foreach (var hole in holes)
        {
            cancellation.ThrowIfCancellationRequested();
            var probe = Vec.Lerp(hole[0], hole[1], 0.5);
            var bounds = Box.Of(hole);
            tree.Near(probe, probe, 0, shells);
            shells.RemoveAll(shell => !boxes[shell].Holds(bounds));
            shells.Sort((p, q) => areas[p].CompareTo(areas[q]));
            var smallest = shells.FindIndex(shell =>
                shell == shells[^1] || RingMath.Winding(polygons[shell][0], probe) != 0
            );

            // A hole with no shell is a sliver that rounding turned inside out. It goes, and verification judges what
            // is left.
            if (smallest >= 0)
                polygons[shells[smallest]].Add(hole);
        }
    }
}
