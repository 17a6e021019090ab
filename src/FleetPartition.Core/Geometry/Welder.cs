namespace FleetPartition.Core.Geometry;

/// <summary>
/// Makes rings that nearly touch share a vertex there, so that rounding by less than the tolerance cannot make them
/// cross.
/// </summary>
/// <remarks>It makes no new point. Ground thinner than the tolerance vanishes.</remarks>
internal static class Welder
{
    /// <summary>
    /// A weld moves edges, which can call for another. Only a knot of points all about a tolerance apart goes on for
    /// long.
    /// </summary>
    private const int MostRounds = 8;

    /// <summary>Where two points become one, a pinned point stays. Returns whether anything was welded.</summary>
    public static bool Weld(EdgeGraph graph, double tolerance, Func<Vec, bool> isPinned, CancellationToken cancellation)
    {
        var rounds = 0;
        while (rounds < MostRounds && WeldOnce(graph, tolerance, isPinned, cancellation))
            rounds++;
        return rounds > 0;
    }

    /// <summary>
    /// Drops the points that are not pinned and lie along a straight border, with no third border meeting there.
    /// </summary>
    public static void Straighten(EdgeGraph graph, double tolerance, Func<Vec, bool> isPinned)
    {
        const int None = -1;
        const int Junction = -2;
        var points = graph.Points;
        var one = new int[points.Count];
        var other = new int[points.Count];
        Array.Fill(one, None);
        Array.Fill(other, None);
        foreach (var (from, to, _) in graph.Edges)
        {
            Meet(from, to);
            Meet(to, from);
        }

        var bypassed = new bool[points.Count];
        int[] firstOne = [.. one];
        int[] firstOther = [.. other];
        for (var point = 0; point < points.Count; point++)
        {
            var a = one[point];
            var b = other[point];
            if (
                b < 0
                || a == b
                || RingMath.Gap(points[point], points[a], points[b]) > tolerance
                || isPinned(points[point])
            )
                continue;
            bypassed[point] = true;
            Replace(a, point, b);
            Replace(b, point, a);
        }

        var edges = new List<OwnedEdge>(graph.Edges.Count);
        foreach (var edge in graph.Edges)
        {
            if (bypassed[edge.From])
                continue;
            var behind = edge.From;
            var to = edge.To;
            while (bypassed[to])
            {
                var ahead = firstOne[to] == behind ? firstOther[to] : firstOne[to];
                behind = to;
                to = ahead;
            }
            edges.Add(edge with { To = to });
        }

        graph.Edges = edges;

        void Meet(int point, int neighbour)
        {
            if (one[point] == None)
                one[point] = neighbour;
            else if (one[point] != neighbour && other[point] != neighbour)
                other[point] = other[point] == None ? neighbour : Junction;
        }

        void Replace(int point, int old, int neighbour)
        {
            if (one[point] == old)
                one[point] = neighbour;
            else if (other[point] == old)
                other[point] = neighbour;
        }
    }

    private static bool WeldOnce(
        EdgeGraph graph,
        double tolerance,
        Func<Vec, bool> isPinned,
        CancellationToken cancellation
    )
    {
        var points = graph.Points;
        var seen = new bool[points.Count];
        var used = new List<int>();
        foreach (var edge in graph.Edges)
        {
            if (!seen[edge.From])
                used.Add(edge.From);
            seen[edge.From] = true;
        }

        var boxes = new Box[used.Count];
        for (var i = 0; i < boxes.Length; i++)
            boxes[i] = Box.Of(points[used[i]], points[used[i]]);
        var tree = new BoxTree(boxes);

        var merges = new Dictionary<int, int>();
        var edges = new List<OwnedEdge>(graph.Edges.Count);
        List<int> found = [];
        List<int> between = [];
        foreach (var (from, to, owner) in graph.Edges)
        {
            cancellation.ThrowIfCancellationRequested();
            var a = points[from];
            var b = points[to];
            tree.Near(a, b, tolerance, found);
            between.Clear();
            foreach (var item in found)
            {
                var point = used[item];
                if (point != from && a.DistanceTo(points[point]) <= tolerance)
                    Merge(from, point);
                else if (point != from && point != to && RingMath.Gap(points[point], a, b) <= tolerance)
                    between.Add(point);
            }

            if (between.Count > 1)
                SortAlong(between, points, from, to);
            var last = from;
            foreach (var point in between)
            {
                edges.Add(new OwnedEdge(last, point, owner));
                last = point;
            }

            edges.Add(new OwnedEdge(last, to, owner));
        }

        if (merges.Count == 0 && edges.Count == graph.Edges.Count)
            return false;

        // Edges are split only once their ends have stopped moving.
        graph.Edges =
            merges.Count == 0
                ? edges
                : graph.Edges.ConvertAll(edge => new OwnedEdge(Survivor(edge.From), Survivor(edge.To), edge.Owner));
        graph.CancelOpposites(cancellation);
        return true;

        int Survivor(int point)
        {
            while (merges.TryGetValue(point, out var next))
                point = next;
            return point;
        }

        void Merge(int one, int other)
        {
            one = Survivor(one);
            other = Survivor(other);
            var first = Math.Min(one, other);
            var second = Math.Max(one, other);
            if (first == second)
                return;
            if (isPinned(points[second]) && !isPinned(points[first]))
                merges[first] = second;
            else
                merges[second] = first;
        }
    }

    private static void SortAlong(List<int> between, List<Vec> points, int from, int to)
    {
        // Both directions of an edge must get the same order, ties included.
        var origin = points[Math.Min(from, to)];
        var along = points[Math.Max(from, to)] - origin;
        between.Sort(
            (p, q) =>
            {
                var order = (points[p] - origin).Dot(along).CompareTo((points[q] - origin).Dot(along));
                return order != 0 ? order : p - q;
            }
        );
        if (from > to)
            between.Reverse();
    }
}
