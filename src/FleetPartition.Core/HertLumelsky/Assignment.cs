using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.HertLumelsky;

/// <summary>The convex polygons that each site has been given so far.</summary>
internal sealed class Assignment(int siteCount, SweepLine line, CancellationToken cancellation)
{
    private readonly PieceCutter cutter = new(line);
    private readonly Stack<Piece> pending = new();
    private readonly Stack<List<Corner>> unassigned = new();

    public List<Vec[]>[] Polygons { get; } = [.. Enumerable.Range(0, siteCount).Select(_ => new List<Vec[]>())];

    /// <summary>Divides a piece between its sites, and returns what it leaves to NextNeighbor.</summary>
    public List<Remainder> Divide(Piece piece)
    {
        List<Remainder> remainders = [];
        pending.Push(piece);
        while (pending.TryPop(out piece))
        {
            cancellation.ThrowIfCancellationRequested();
            DetachAndAssign(piece, remainders);
        }

        return remainders;
    }

    private void DetachAndAssign(Piece piece, List<Remainder> remainders)
    {
        var w = piece.W;
        var sites = 0;
        var site = 0;
        var required = 0.0;
        foreach (var corner in w)
        foreach (var demand in corner.Sites.Span)
        {
            sites += 1;
            site = demand.Site;
            required += demand.AreaRequired;
        }

        // The cuts stop within one tolerance, so what they cannot resolve must count as complete here.
        var surplus = piece.HasNextNeighbor ? line.Area(w) - required : 0;
        var state =
            Math.Abs(surplus) <= 2 * line.Tolerance ? PaperCases.AreaComplete
            : surplus < 0 ? PaperCases.AreaIncomplete
            : PaperCases.SiteIncomplete;
        line.CasesReached |= state;
        if (sites == 0)
        {
            remainders.Add(new Remainder(w[0].Point, w[^1].Point, new PredPoly(surplus) { W = w }, default));
        }
        else if (sites == 1 && state != PaperCases.SiteIncomplete)
        {
            Assign(w, site);
            if (state == PaperCases.AreaIncomplete)
                remainders.Add(new Remainder(w[0].Point, w[^1].Point, null, new SiteDemand(site, -surplus)));
        }
        else
        {
            var (right, left) = state == PaperCases.AreaComplete ? cutter.ConvexDivide(w) : cutter.NonConvexDivide(w);
            pending.Push(left);
            pending.Push(right);
        }
    }

    private void Assign(List<Corner> piece, int site)
    {
        unassigned.Push(piece);
        while (unassigned.TryPop(out var w))
        {
            var ring = new Vec[w.Count];
            for (var i = 0; i < ring.Length; i++)
            {
                ring[i] = w[i].Point;
                if (w[i].Behind is { } predecessor)
                    unassigned.Push(predecessor.W);
            }

            Polygons[site].Add(ring);
        }
    }
}
