using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>
/// A layout by recursive bisection with straight lines. It gives strips, blocks and fans, and needs no mesh.
/// </summary>
/// <remarks>
/// Its shares are nearly always right at once. It finds nothing where every line would leave a region in pieces.
/// </remarks>
internal sealed class StraightSeed(Subproblem subproblem, SearchBudget budget)
{
    /// <summary>So many of the cheapest lines are tried for each cut, until one leaves both sides connected.</summary>
    private const int MostLinesTried = 8;

    /// <summary>Where a later cut has split an edge, given as the neighbour across it has it.</summary>
    private readonly Dictionary<Edge, Vec> splits = [];

    public Layout? Divide(SeededRandom random)
    {
        var regions = new Edge[subproblem.Claims.Length][];
        var finder = new CutFinder(subproblem, random, budget);
        var waiting = new Stack<(Edge[] Outline, int[] Claims)>([
            (subproblem.Outline, [.. Enumerable.Range(0, regions.Length)]),
        ]);
        while (waiting.TryPop(out var piece))
        {
            if (piece.Claims is [var only])
            {
                regions[only] = piece.Outline;
                continue;
            }

            var outline = WithSplits(piece.Outline);
            if (
                !finder
                    .CheapestFirst(outline, piece.Claims)
                    .Take(MostLinesTried)
                    .Any(cut => TryCut(outline, cut, waiting))
            )
                return null;
        }

        return new Layout(Array.ConvertAll(regions, WithSplits));
    }

    private bool TryCut(Edge[] outline, StraightCut cut, Stack<(Edge[], int[])> waiting)
    {
        budget.Spend(0.3 * outline.Length);
        var isThroughStart = Array.Exists(cut.Left, claim => subproblem.Claims[claim].Anchor == cut.Line.Origin);
        if (cut.Line.Cut(outline, isThroughStart) is not var (left, right, split))
            return false;
        if (!IsRegion(left, cut.Left, cut.Line) || !IsRegion(right, cut.Right, cut.Line))
            return false;

        foreach (var (edge, at) in split)
            splits[edge.Reversed] = at;
        waiting.Push(([.. left], cut.Left));
        waiting.Push(([.. right], cut.Right));
        return true;
    }

    /// <summary>
    /// True if the ground is connected, and has a vertex at each of its starts that the line passes through.
    /// </summary>
    private bool IsRegion(List<Edge> outline, int[] claims, Line line)
    {
        var onLine = claims
            .Select(claim => subproblem.Claims[claim].Anchor)
            .OfType<Vec>()
            .Distinct()
            .Where(start => line.Height(start) == 0);
        return outline.Count > 0
            && onLine.All(start => outline.Exists(edge => edge.From == start))
            && RingChainer.Of([.. outline]).Count(ring => RingMath.SignedArea(ring) > 0) == 1;
    }

    private Edge[] WithSplits(Edge[] outline)
    {
        var edges = new List<Edge>(outline.Length);
        var waiting = new Stack<Edge>(outline);
        while (waiting.TryPop(out var edge))
        {
            if (splits.TryGetValue(edge, out var at))
            {
                waiting.Push(new Edge(edge.From, at));
                waiting.Push(new Edge(at, edge.To));
            }
            else
            {
                edges.Add(edge);
            }
        }

        return [.. edges];
    }
}
