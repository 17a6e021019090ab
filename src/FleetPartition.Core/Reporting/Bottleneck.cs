using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Reporting;

/// <summary>
/// Looks for proof that every plan strands a robot: ground that needs more robots from outside than its doors have
/// lanes.
/// </summary>
/// <remarks>
/// The candidates are the subtrees of the tree that joins the ground's triangles by their widest edges.
/// </remarks>
internal static class Bottleneck
{
    /// <summary>Doors are measured exactly up to this many widths.</summary>
    private const int WidestDoor = 8;

    /// <summary>The middle of such a door, or null if none was found.</summary>
    /// <param name="rings">Connected ground.</param>
    /// <param name="robots">Each robot's start, if it has one, and its weight in the ground's area.</param>
    /// <param name="width">The robots' width.</param>
    /// <param name="mostLost">The part of its region that a robot may be kept from.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Vec? Find(
        Vec[][] rings,
        (Vec? Start, double Share)[] robots,
        double width,
        double mostLost,
        CancellationToken cancellation
    )
    {
        var mesh = GapMesh.Of(Edge.OfRings(rings), WidestDoor * width, cancellation);
        var (order, entries, depths) = WidestTree(mesh);
        var total = order.Sum(mesh.Area);
        var areaPerShare = total / robots.Sum(robot => robot.Share);
        var largest = areaPerShare * robots.Max(robot => robot.Share);
        var free = areaPerShare * robots.Where(robot => robot.Start is null).Sum(robot => robot.Share);

        // Summed up the tree: a subtree's area less that of the robots who start in it, and the lanes that fit out of
        // it.
        var lacking = Array.ConvertAll([.. Enumerable.Range(0, order.Count)], mesh.Area);
        foreach (var (start, share) in robots)
        {
            cancellation.ThrowIfCancellationRequested();
            if (start is { } point)
                lacking[order.MinBy(triangle => DistanceTo(mesh, triangle, point))] -= areaPerShare * share;
        }

        var lanes = LanesThroughEdges(mesh, entries, depths, width);
        for (var i = order.Count - 1; i > 0; i--)
        {
            var triangle = order[i];
            var door = entries[triangle];

            // Either side may be the one that lacks robots. Through a door that no robot fits, none is stranded by
            // borders.
            var mostLacking = Math.Max(lacking[triangle] - free, -lacking[triangle]);
            if (lanes[triangle] > 0 && mostLacking > lanes[triangle] * largest + mostLost * total)
                return Vec.Lerp(mesh.From(door), mesh.To(door), 0.5);
            lacking[mesh.TriangleBeyond(door)] += lacking[triangle];
            lanes[mesh.TriangleBeyond(door)] += lanes[triangle];
        }

        return null;
    }

    /// <summary>
    /// Prim's algorithm. It gives the triangles from the root outwards, and each one's edge towards the root and its
    /// depth.
    /// </summary>
    private static (List<int> Order, int[] Entries, int[] Depths) WidestTree(Mesh mesh)
    {
        var order = new List<int>();
        var entries = new int[mesh.TriangleCount];
        var depths = new int[mesh.TriangleCount];
        var open = new PriorityQueue<int, double>([(Mesh.FirstEdgeOf(0), 0)]);
        while (open.TryDequeue(out var entry, out _))
        {
            var triangle = Mesh.TriangleOf(entry);
            if (depths[triangle] > 0)
                continue;
            depths[triangle] = order.Count == 0 ? 1 : depths[mesh.TriangleBeyond(entry)] + 1;
            entries[triangle] = entry;
            order.Add(triangle);
            foreach (var edge in Mesh.EdgesOf(triangle))
                if (!mesh.IsWall(edge))
                    open.Enqueue(mesh.Twin(edge), -mesh.Length(edge));
        }

        return (order, entries, depths);
    }

    /// <summary>
    /// Each edge's lanes count at both its triangles, and are taken off where their branches meet. A subtree's sum is
    /// then what leaves it.
    /// </summary>
    private static double[] LanesThroughEdges(Mesh mesh, int[] entries, int[] depths, double width)
    {
        var lanes = new double[mesh.TriangleCount];
        foreach (var edge in GapMesh.WidestFirst(mesh))
        {
            // A lane a hair under the width still passes the reach test.
            var fitting = Math.Floor(1.01 * mesh.Length(edge) / width);
            var one = Mesh.TriangleOf(edge);
            var other = mesh.TriangleBeyond(edge);
            lanes[one] += fitting;
            lanes[other] += fitting;
            while (one != other)
            {
                if (depths[one] > depths[other])
                    one = mesh.TriangleBeyond(entries[one]);
                else
                    other = mesh.TriangleBeyond(entries[other]);
            }

            lanes[one] -= 2 * fitting;
        }

        return lanes;
    }

    private static double DistanceTo(Mesh mesh, int triangle, Vec point)
    {
        var isInside = true;
        var nearest = double.PositiveInfinity;
        foreach (var edge in Mesh.EdgesOf(triangle))
        {
            isInside &= Predicates.Orient(mesh.From(edge), mesh.To(edge), point) >= 0;
            nearest = Math.Min(nearest, point.DistanceToSegment(mesh.From(edge), mesh.To(edge)));
        }

        return isInside ? 0 : nearest;
    }
}
