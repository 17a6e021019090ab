namespace FleetPartition.Core.Geometry;

/// <summary>Union-find over the numbers from 0 up to a count.</summary>
internal sealed class DisjointSets(int count)
{
    /// <summary>One more than each member's parent, or 0 for a root.</summary>
    private readonly int[] parents = new int[count];

    public int Root(int member)
    {
        while (parents[member] > 0)
        {
            var parent = parents[member] - 1;
            if (parents[parent] > 0)
                parents[member] = parents[parent];
            member = parent;
        }

        return member;
    }

    /// <returns>False if the two were in one set already.</returns>
    public bool Join(int a, int b)
    {
        a = Root(a);
        b = Root(b);
        if (a != b)
            parents[Math.Max(a, b)] = Math.Min(a, b) + 1;
        return a != b;
    }
}
