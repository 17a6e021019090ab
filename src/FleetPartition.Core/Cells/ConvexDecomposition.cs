using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Cells;

/// <summary>
/// Cuts ground into convex cells: triangulates it, then removes each diagonal that no corner needs, the longest first.
/// </summary>
/// <remarks>
/// This is Hertel and Mehlhorn's method. It makes at most four times the fewest cells possible, and adds no vertex.
/// </remarks>
internal static class ConvexDecomposition
{
    /// <param name="rings">The ground.</param>
    /// <param name="innerPoints">Points that become corners of cells.</param>
    /// <param name="leastTurn">The sine of the least turn where a diagonal ends.</param>
    /// <param name="dent">How far a wall's vertex may reach into a cell and still count as straight.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ConvexPiece[] Of(
        Vec[][] rings,
        Vec[] innerPoints,
        double leastTurn,
        double dent,
        CancellationToken cancellation
    )
    {
        if (rings is [var shell] && innerPoints.Length == 0 && IsConvex(shell, dent))
            return [new ConvexPiece(shell, Array.ConvertAll(shell, _ => ConvexPiece.Wall))];

        var mesh = Triangulator.Triangulate(rings, innerPoints, cancellation);
        var next = new int[mesh.HalfEdgeCount];
        var previous = new int[next.Length];
        for (var edge = 0; edge < next.Length; edge++)
        {
            next[edge] = Mesh.Next(edge);
            previous[edge] = Mesh.Previous(edge);
        }

        foreach (var edge in DiagonalsLongestFirst(mesh))
        {
            cancellation.ThrowIfCancellationRequested();
            var twin = mesh.Twin(edge);
            if (!MayFollow(previous[edge], next[twin]) || !MayFollow(previous[twin], next[edge]))
                continue;
            Link(previous[edge], next[twin]);
            Link(previous[twin], next[edge]);
            next[edge] = next[twin] = Mesh.None;
        }

        return Collect(mesh, next);

        void Link(int arriving, int leaving)
        {
            next[arriving] = leaving;
            previous[leaving] = arriving;
        }

        bool MayFollow(int arriving, int leaving)
        {
            var a = mesh.From(arriving);
            var b = mesh.From(leaving);
            var c = mesh.To(leaving);
            return mesh.IsWall(arriving) && mesh.IsWall(leaving)
                ? IsConvex(a, b, c, dent)
                : (b - a).Cross(c - b)
                    >= ((b - a).Dot(c - b) > 0 ? leastTurn * a.DistanceTo(b) * b.DistanceTo(c) : double.Epsilon);
        }
    }

    private static bool IsConvex(Vec a, Vec b, Vec c, double dent) =>
        Predicates.Orient(a, b, c) > 0 || (RingMath.Gap(b, a, c) <= dent && (b - a).Dot(c - b) > 0);

    private static bool IsConvex(Vec[] ring, double dent)
    {
        for (var i = 0; i < ring.Length; i++)
            if (!IsConvex(ring[i], ring[(i + 1) % ring.Length], ring[(i + 2) % ring.Length], dent))
                return false;
        return true;
    }

    private static int[] DiagonalsLongestFirst(Mesh mesh)
    {
        int[] diagonals = [.. Enumerable.Range(0, mesh.HalfEdgeCount).Where(edge => mesh.Twin(edge) > edge)];
        Array.Sort(Array.ConvertAll(diagonals, edge => -mesh.Length(edge)), diagonals);
        return diagonals;
    }

    private static ConvexPiece[] Collect(Mesh mesh, int[] next)
    {
        var cellOf = new int[next.Length];
        Array.Fill(cellOf, Mesh.None);
        List<int[]> loops = [];
        List<int> loop = [];
        for (var first = 0; first < next.Length; first++)
        {
            if (next[first] == Mesh.None || cellOf[first] != Mesh.None)
                continue;
            loop.Clear();
            for (var edge = first; cellOf[edge] == Mesh.None; edge = next[edge])
            {
                cellOf[edge] = loops.Count;
                loop.Add(edge);
            }

            loops.Add([.. loop]);
        }

        Converter<int, Vec> corner = mesh.From;
        Converter<int, int> across = edge => mesh.IsWall(edge) ? ConvexPiece.Wall : cellOf[mesh.Twin(edge)];
        return
        [
            .. loops.Select(edges => new ConvexPiece(Array.ConvertAll(edges, corner), Array.ConvertAll(edges, across))),
        ];
    }
}

/// <summary>A convex polygon, counter-clockwise, with the cell across the edge that leaves each corner.</summary>
internal sealed record ConvexPiece(Vec[] Corners, int[] Neighbours)
{
    public const int Wall = -1;
}
