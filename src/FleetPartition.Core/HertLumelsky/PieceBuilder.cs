using FleetPartition.Core.Cells;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.HertLumelsky;

/// <summary>Makes a piece's list W from its corners, its sites, and what earlier pieces left on its edges.</summary>
internal sealed class PieceBuilder
{
    private readonly ConvexPiece[] cells;
    private readonly int[] nextNeighbor;
    private readonly Dictionary<Vec, SiteDemand[]> sites;
    private readonly Dictionary<Vec, int> pieceOfSite = [];
    private readonly List<Remainder>?[] remainders;
    private readonly int attempt;

    public PieceBuilder(
        ConvexPiece[] cells,
        int[] order,
        int[] nextNeighbor,
        Dictionary<Vec, SiteDemand[]> sites,
        int attempt
    )
    {
        this.cells = cells;
        this.nextNeighbor = nextNeighbor;
        this.sites = sites;
        this.attempt = attempt;
        remainders = new List<Remainder>[cells.Length];

        // A site belongs to the last piece that touches it, so it is never at an end of an edge to NextNeighbor.
        foreach (var piece in order)
        foreach (var corner in cells[piece].Corners)
            if (sites.ContainsKey(corner))
                pieceOfSite[corner] = piece;
    }

    public void SetRemainders(int piece, List<Remainder> left) => remainders[piece] = left;

    public Piece Build(int piece)
    {
        var (corners, neighbours) = cells[piece];
        var isLast = nextNeighbor[piece] == piece;
        var closing = isLast ? ClosingWall(cells[piece]) : Array.IndexOf(neighbours, nextNeighbor[piece]);
        var w = new List<Corner>(corners.Length + 2);
        for (var step = 1; step <= corners.Length; step++)
        {
            var i = (closing + step) % corners.Length;
            Append(
                w,
                new Corner(
                    corners[i],
                    null,
                    pieceOfSite.GetValueOrDefault(corners[i], -1) == piece ? sites[corners[i]] : null
                )
            );
            if (
                neighbours[i] != ConvexPiece.Wall
                && nextNeighbor[neighbours[i]] == piece
                && remainders[neighbours[i]] is { } left
            )
                AppendRemainders(w, left);
        }

        return new Piece(w, !isLast);
    }

    /// <summary>The last piece closes on a wall: the longest, or another on a later attempt.</summary>
    private int ClosingWall(ConvexPiece cell)
    {
        var (corners, neighbours) = cell;
        int[] walls =
        [
            .. Enumerable
                .Range(0, corners.Length)
                .Where(i => neighbours[i] == ConvexPiece.Wall)
                .OrderByDescending(i => corners[i].DistanceTo(corners[(i + 1) % corners.Length])),
        ];
        return walls[attempt % walls.Length];
    }

    private static void AppendRemainders(List<Corner> w, List<Remainder> left)
    {
        // A piece is always cut with the part nearer w1 divided first, so its remainders are in order along the edge.
        foreach (var (w1, wm, leftover, pseudoSite) in left)
        {
            if (leftover is null)
            {
                w.Add(new Corner(Vec.Lerp(w1, wm, 0.5), null, new[] { pseudoSite }));
                continue;
            }

            Append(w, new Corner(w1, leftover));
            w.Add(new Corner(wm));
        }
    }

    private static void Append(List<Corner> w, Corner corner)
    {
        if (
            w.Count > 0
            && w[^1].Point == corner.Point
            && w[^1].Behind is null
            && (w[^1].Sites.IsEmpty || corner.Sites.IsEmpty)
        )
            w[^1] = corner.Sites.IsEmpty ? corner with { Sites = w[^1].Sites } : corner;
        else
            w.Add(corner);
    }
}
