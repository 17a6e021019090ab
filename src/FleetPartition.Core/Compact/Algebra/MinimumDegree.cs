namespace FleetPartition.Core.Compact.Algebra;

/// <summary>
/// A fill-reducing order: approximate minimum degree on the quotient graph (Amestoy, Davis and Duff, 1996).
/// </summary>
/// <remarks>
/// An eliminated node becomes an element, which stands for the clique of its neighbours. Buffers are kept between
/// calls.
/// </remarks>
internal sealed class MinimumDegree
{
    private Node[] nodes = [];
    private int[] heads = [];
    private int[] pool = [];
    private int used;

    /// <summary>
    /// Orders the graph whose node i has the distinct neighbours from <c>starts[i]</c> up to <c>starts[i + 1]</c>.
    /// </summary>
    public void Order(
        ReadOnlySpan<int> starts,
        ReadOnlySpan<int> neighbours,
        Span<int> order,
        CancellationToken cancellation
    )
    {
        var count = order.Length;
        used = starts[count];
        Buffers.Reserve(ref nodes, count);
        Buffers.Reserve(ref heads, count + 1);
        Buffers.Reserve(ref pool, 2 * used);
        neighbours[..used].CopyTo(pool);
        heads.AsSpan(0, count + 1).Fill(-1);
        for (var i = 0; i < count; i++)
        {
            nodes[i] = new Node
            {
                Start = starts[i],
                Length = starts[i + 1] - starts[i],
                Seen = -1,
            };
            AddToDegreeList(i, nodes[i].Length);
        }

        for (int step = 0, lowest = 0; step < count; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            while (heads[lowest] < 0)
                lowest++;
            var pivot = heads[lowest];
            order[step] = pivot;
            RemoveFromDegreeList(pivot);
            FormElement(pivot, step, count);
            lowest = Math.Min(lowest, UpdateNeighbours(pivot, step, count - step - 1));
        }
    }

    private void FormElement(int pivot, int step, int count)
    {
        if (used + count > pool.Length)
            Array.Resize(ref pool, 2 * (used + count));
        ref var node = ref nodes[pivot];
        var start = used;
        node.Seen = step;
        for (var i = 0; i < node.Length; i++)
        {
            var entry = pool[node.Start + i];
            var members =
                i < node.Elements
                    ? pool.AsSpan(nodes[entry].Start, nodes[entry].Length)
                    : pool.AsSpan(node.Start + i, 1);
            foreach (var member in members)
            {
                if (nodes[member].Seen == step)
                    continue;
                nodes[member].Seen = step;
                pool[used++] = member;
            }

            if (i < node.Elements)
                nodes[entry].Length = 0;
        }

        node.Start = start;
        node.Length = used - start;
    }

    private int UpdateNeighbours(int pivot, int step, int remaining)
    {
        var clique = pool.AsSpan(nodes[pivot].Start, nodes[pivot].Length);
        foreach (var member in clique)
        {
            // An element's degree field counts its members outside the new clique.
            foreach (var entry in pool.AsSpan(nodes[member].Start, nodes[member].Elements))
            {
                ref var element = ref nodes[entry];
                element.Degree = (element.Seen == step ? element.Degree : element.Length) - 1;
                element.Seen = step;
            }
        }

        var lowest = remaining;
        foreach (var member in clique)
        {
            ref var node = ref nodes[member];
            var list = pool.AsSpan(node.Start, node.Length);
            int kept = 0;
            var degree = clique.Length - 1;
            foreach (var entry in list[..node.Elements])
            {
                if (nodes[entry].Degree <= 0)
                    continue;
                degree += nodes[entry].Degree;
                list[kept++] = entry;
            }

            var elements = kept;
            foreach (var entry in list[node.Elements..])
                if (nodes[entry].Seen != step)
                    list[kept++] = entry;
            degree = Math.Min(remaining, degree + kept - elements);

            // The pivot, or an element that it absorbed, has left room for the new element.
            list[kept] = list[elements];
            list[elements] = pivot;
            node.Elements = elements + 1;
            node.Length = kept + 1;
            RemoveFromDegreeList(member);
            AddToDegreeList(member, degree);
            lowest = Math.Min(lowest, degree);
        }

        return lowest;
    }

    private void AddToDegreeList(int index, int degree)
    {
        ref var node = ref nodes[index];
        node.Degree = degree;
        node.Before = -1;
        node.After = heads[degree];
        if (node.After >= 0)
            nodes[node.After].Before = index;
        heads[degree] = index;
    }

    private void RemoveFromDegreeList(int index)
    {
        ref var node = ref nodes[index];
        if (node.After >= 0)
            nodes[node.After].Before = node.Before;
        if (node.Before >= 0)
            nodes[node.Before].After = node.After;
        else
            heads[node.Degree] = node.After;
    }

    private struct Node
    {
        public int Start;
        public int Length;
        public int Elements;
        public int Degree;
        public int Seen;
        public int Before;
        public int After;
    }
}
