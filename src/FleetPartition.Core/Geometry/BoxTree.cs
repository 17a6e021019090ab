using System.Numerics;

namespace FleetPartition.Core.Geometry;

/// <summary>A fixed set of boxes, packed along a Z-order curve into a binary tree in one array.</summary>
internal sealed class BoxTree
{
    private const int LeafSize = 4;

    private readonly Box[] boxes;
    private readonly int[] order;
    private readonly Box[] nodes;
    private readonly int firstLeaf;

    public BoxTree(Box[] boxes)
    {
        this.boxes = boxes;
        order = SortAlongCurve(boxes);
        firstLeaf = (int)BitOperations.RoundUpToPowerOf2((uint)(boxes.Length / LeafSize + 1));
        nodes = new Box[2 * firstLeaf];
        for (var node = firstLeaf; node < nodes.Length; node++)
            nodes[node] = Box.Empty;
        for (var i = 0; i < order.Length; i++)
            nodes[firstLeaf + i / LeafSize] = nodes[firstLeaf + i / LeafSize].With(boxes[order[i]]);
        for (var node = firstLeaf - 1; node > 0; node--)
            nodes[node] = nodes[2 * node].With(nodes[2 * node + 1]);
    }

    public Box Bounds => nodes[1];

    /// <summary>
    /// Fills <paramref name="found"/> with every box within a distance of the segment, and perhaps a few more.
    /// </summary>
    public void Near(Vec a, Vec b, double distance, List<int> found) =>
        Search(Box.Of(a, b).Grown(distance), a, b - a, distance, found);

    /// <summary>
    /// The groups of boxes that touch, directly or through others. Within a group, neighbours come near each other.
    /// </summary>
    public IEnumerable<int[]> Clusters(CancellationToken cancellation)
    {
        var clusterOf = new int[boxes.Length];
        Array.Fill(clusterOf, -1);
        Stack<int> open = [];
        List<int> found = [];
        for (var first = 0; first < boxes.Length; first++)
        {
            if (clusterOf[first] < 0)
            {
                clusterOf[first] = first;
                open.Push(first);
            }
            while (open.TryPop(out var item))
            {
                cancellation.ThrowIfCancellationRequested();
                Search(boxes[item], default, default, 0, found);
                foreach (var other in found)
                {
                    if (clusterOf[other] < 0)
                        open.Push(other);
                    clusterOf[other] = first;
                }
            }
        }

        return order
            .GroupBy(item => clusterOf[item])
            .OrderBy(cluster => cluster.Key)
            .Select(cluster => cluster.ToArray());
    }

    /// <summary>The item of least distance, which must be no less than the distance to its box.</summary>
    public int Nearest(Vec point, Func<int, double> distance)
    {
        var best = -1;
        var least = double.PositiveInfinity;
        var open = new PriorityQueue<int, double>();
        open.Enqueue(1, 0);
        while (open.TryDequeue(out var node, out var bound) && bound < least)
        {
            if (node < firstLeaf)
            {
                open.Enqueue(2 * node, nodes[2 * node].DistanceTo(point));
                open.Enqueue(2 * node + 1, nodes[2 * node + 1].DistanceTo(point));
                continue;
            }

            foreach (var item in Leaf(node))
            {
                var found = distance(item);
                if (found < least)
                {
                    best = item;
                    least = found;
                }
            }
        }

        return best;
    }

    private static bool Straddles(in Box box, Vec a, Vec along, double distance)
    {
        // The corner is subtracted first, so that large coordinates cost no accuracy. The margin covers the rounding
        // left.
        const double Margin = 1e-14;
        var width = box.MaxX - box.MinX;
        var height = box.MaxY - box.MinY;
        var centre = new Vec(box.MinX - a.X + width / 2, box.MinY - a.Y + height / 2);
        distance += Margin * (Math.Abs(centre.X) + Math.Abs(centre.Y) + width + height);
        return Math.Abs(along.Cross(centre))
            <= Math.Abs(along.X) * (height / 2 + distance) + Math.Abs(along.Y) * (width / 2 + distance);
    }

    private static int[] SortAlongCurve(Box[] boxes)
    {
        var bounds = Box.Empty;
        foreach (var box in boxes)
            bounds = bounds.With(box);
        var scale = bounds.Size > 0 ? int.MaxValue / bounds.Size : 0;
        var keys = new ulong[boxes.Length];
        var order = new int[boxes.Length];
        for (var i = 0; i < boxes.Length; i++)
        {
            var centre = boxes[i].Centre;
            keys[i] =
                Spread((uint)((centre.X - bounds.MinX) * scale))
                | (Spread((uint)((centre.Y - bounds.MinY) * scale)) << 1);
            order[i] = i;
        }

        Array.Sort(keys, order);
        return order;
    }

    private static ulong Spread(ulong bits)
    {
        bits = (bits | (bits << 16)) & 0x0000FFFF0000FFFF;
        bits = (bits | (bits << 8)) & 0x00FF00FF00FF00FF;
        bits = (bits | (bits << 4)) & 0x0F0F0F0F0F0F0F0F;
        bits = (bits | (bits << 2)) & 0x3333333333333333;
        return (bits | (bits << 1)) & 0x5555555555555555;
    }

    private void Search(Box window, Vec a, Vec along, double distance, List<int> found)
    {
        found.Clear();
        // Round a level or upright segment, the window leaves nothing more to rule out.
        var isSlanted = along.X != 0 && along.Y != 0;
        for (var node = 1; node > 0; )
        {
            if (window.Meets(nodes[node]) && (!isSlanted || Straddles(nodes[node], a, along, distance)))
            {
                if (node < firstLeaf)
                {
                    node *= 2;
                    continue;
                }

                foreach (var item in Leaf(node))
                    if (window.Meets(boxes[item]))
                        found.Add(item);
            }

            // Climb out of finished right children, then step to the sibling.
            node >>= BitOperations.TrailingZeroCount(~node);
            if (node > 0)
                node++;
        }
    }

    private ReadOnlySpan<int> Leaf(int node)
    {
        var first = Math.Min((node - firstLeaf) * LeafSize, order.Length);
        return order.AsSpan(first, Math.Min(LeafSize, order.Length - first));
    }
}
