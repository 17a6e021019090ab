using FleetPartition.Core.Cells;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.HertLumelsky;

/// <summary>Orders convex pieces so that each but the last has a later neighbour, its NextNeighbor.</summary>
/// <remarks>
/// The paper searches depth first, which strings the pieces into one long chain that every pseudo-site must travel.
/// Any spanning tree gives a valid order, and the tree of the shortest, widest ways gives far fewer lanes.</remarks>
internal static class PieceOrder
{
    /// <summary>A piece thinner than this counts as far away when the last piece is chosen.</summary>
    private const double SliverThickness = 1e-6;

    /// <summary>
    /// The last piece is the one on a wall that is nearest to <paramref name="rootPlace"/>. It is its own NextNeighbor.
    /// </summary>
    public static (int[] Order, int[] NextNeighbor) OrderPieces(
        ConvexPiece[] cells,
        Vec rootPlace,
        CancellationToken cancellation
    )
    {
        var bounds = Array.ConvertAll(cells, cell => Box.Of(cell.Corners));
        double[] thickness =
        [
            .. cells.Select(
                (cell, i) =>
                    Math.Max(RingMath.SignedArea(cell.Corners), HertLumelskyMethod.AreaRounding) / bounds[i].Size
            ),
        ];
        var last = Enumerable
            .Range(0, cells.Length)
            .Where(i => cells[i].Neighbours.Contains(ConvexPiece.Wall))
            .MinBy(i => bounds[i].Centre.DistanceTo(rootPlace) + SliverThickness / thickness[i]);

        var order = new int[cells.Length];
        var nextNeighbor = new int[cells.Length];
        var costs = new double[cells.Length];
        Array.Fill(costs, double.PositiveInfinity);
        costs[last] = 0;
        nextNeighbor[last] = last;
        var open = new PriorityQueue<int, double>();
        open.Enqueue(last, 0);
        for (var unplaced = cells.Length; open.TryDequeue(out var piece, out var cost); )
        {
            cancellation.ThrowIfCancellationRequested();
            if (cost > costs[piece])
                continue;
            unplaced--;
            order[unplaced] = piece;
            var (corners, neighbours) = cells[piece];
            for (var i = 0; i < corners.Length; i++)
            {
                var sharedEdge = corners[i].DistanceTo(corners[(i + 1) % corners.Length]);
                var onwards = cost + bounds[piece].Size / Math.Min(sharedEdge, thickness[piece]);
                if (neighbours[i] == ConvexPiece.Wall || onwards >= costs[neighbours[i]])
                    continue;
                costs[neighbours[i]] = onwards;
                nextNeighbor[neighbours[i]] = piece;
                open.Enqueue(neighbours[i], onwards);
            }
        }

        return (order, nextNeighbor);
    }
}
