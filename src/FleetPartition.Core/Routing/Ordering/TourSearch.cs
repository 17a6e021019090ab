using FleetPartition.Core.Compact.Model;

namespace FleetPartition.Core.Routing.Ordering;

/// <summary>
/// Orders tracks as a rural postman with turn costs: nearest neighbours, then Lin and Kernighan's chains of 2-opt and
/// Or-opt moves, then random swaps of stretches that are kept if the chains make them pay.
/// </summary>
internal sealed class TourSearch
{
    private const int None = -1;

    /// <summary>
    /// Driving a stack of passes from its other side takes one move a pass, and only the last one gains.
    /// </summary>
    private const int LongestChain = 30;

    private const int TracksInSwap = 12;

    /// <summary>The work that the search may do, for each end and each swap asked for.</summary>
    private const int StepsEach = 4000;

    private readonly LinkCosts costs;
    private readonly double leastGain;
    private readonly CancellationToken cancellation;
    private readonly Tour tour;
    private readonly Queue<int> open = [];
    private readonly bool[] isOpen;
    private readonly int[] linkedIn;
    private readonly List<int> touched = [];
    private int chain;
    private long steps;

    public TourSearch(LinkCosts costs, double leastGain, CancellationToken cancellation)
    {
        this.costs = costs;
        this.leastGain = leastGain;
        this.cancellation = cancellation;
        isOpen = new bool[costs.Count];
        linkedIn = new int[costs.Count];
        tour = new Tour(NearestNeighbours());
        for (var end = 0; end < costs.Count; end++)
            Open(end);
        Descend(Steps + (long)StepsEach * costs.Count);
        tour.Keep();
    }

    private long Steps => steps + tour.Steps + costs.Steps;

    /// <summary>The end at which the robot enters each track, in order.</summary>
    public IEnumerable<int> Entries()
    {
        for (var end = tour.Mate(LinkCosts.Beginning); end != LinkCosts.Finish; end = tour.Mate(end ^ 1))
            yield return end;
    }

    public void Perturb(int swaps)
    {
        var longest = Math.Min(TracksInSwap, (costs.Count / 2 - 1) / 2);
        var random = new SeededRandom(0);
        var limit = Steps + (long)StepsEach * swaps;
        for (var swap = 0; longest > 0 && swap < swaps && Steps < limit; swap++)
        {
            var gain = Swap(random.Below(costs.Count), 1 + random.Below(longest), 1 + random.Below(longest));
            if (gain + Descend(limit) < -leastGain)
                tour.Undo(0);
            tour.Keep();
        }
    }

    private int[] NearestNeighbours()
    {
        var visited = new bool[costs.Count / 2];
        visited[0] = true;
        List<int> order = [LinkCosts.Finish, LinkCosts.Beginning];
        List<int> left = [.. Enumerable.Range(2, costs.Count - 2)];
        while (order.Count < costs.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            var from = order[^1];
            var next = Cheapest(from, costs.Neighbours[from].Select(each => each.End).Where(end => !visited[end / 2]));
            if (next == None)
            {
                left.RemoveAll(end => visited[end / 2]);
                next = Cheapest(from, left.OrderBy(end => costs.Distance(from, end)).Take(8));
            }
            visited[next / 2] = true;
            order.Add(next);
            order.Add(next ^ 1);
        }

        return [.. order];
    }

    private int Cheapest(int from, IEnumerable<int> ends)
    {
        var (best, least) = (None, double.PositiveInfinity);
        foreach (var end in ends)
            if (costs.IsBelow(from, end, least))
                (best, least) = (end, costs[from, end]);
        return best;
    }

    /// <summary>Swaps the two stretches of tracks that follow an end, and returns the gain.</summary>
    private double Swap(int before, int firstTracks, int secondTracks)
    {
        var heading = tour.Heading(before);
        var firstBegins = tour.Mate(before);
        var firstEnds = tour.Beyond(before, 2 * firstTracks * heading);
        var secondBegins = tour.Mate(firstEnds);
        var secondEnds = tour.Beyond(firstEnds, 2 * secondTracks * heading);
        var after = tour.Mate(secondEnds);
        var gain = costs[before, firstBegins] + costs[firstEnds, secondBegins] + costs[secondEnds, after];
        gain -= costs[before, secondBegins] + costs[secondEnds, firstBegins] + costs[firstEnds, after];
        Apply(before, new Move(firstBegins, secondEnds, after, firstEnds, secondBegins, 0));
        foreach (var end in (ReadOnlySpan<int>)[before, firstBegins, firstEnds, secondBegins, secondEnds, after])
            Open(end);
        return gain;
    }

    private void Open(int end)
    {
        if (!isOpen[end])
            open.Enqueue(end);
        isOpen[end] = true;
    }

    private double Descend(long limit)
    {
        var total = 0.0;
        while (open.TryDequeue(out var end))
        {
            cancellation.ThrowIfCancellationRequested();
            isOpen[end] = false;
            var gain = Steps < limit ? Chain(end) : 0;
            if (gain > 0)
                touched.ForEach(Open);
            total += gain;
        }

        return total;
    }

    /// <summary>
    /// Breaks the link at an end, and moves the break on until closing it gains. Returns that gain, or 0.
    /// </summary>
    private double Chain(int anchor)
    {
        chain++;
        touched.Clear();
        touched.Add(anchor);
        var mark = tour.Mark;
        var gain = costs[anchor, tour.Mate(anchor)];
        for (var depth = 0; depth < LongestChain && BestMove(anchor, gain, out var closes) is { } move; depth++)
        {
            Apply(anchor, move);
            touched.AddRange([
                move.Loose,
                move.Target,
                move.Freed,
                move.SecondTarget == None ? anchor : move.SecondTarget,
                move.Last,
            ]);
            foreach (var end in (ReadOnlySpan<int>)[move.Loose, move.Target])
                linkedIn[end] = chain;
            if (move.SecondTarget != None)
                (linkedIn[move.Freed], linkedIn[move.SecondTarget]) = (chain, chain);
            gain = move.Gain;
            if (closes)
                return gain - costs[move.Last, anchor];
        }

        tour.Undo(mark);
        return 0;
    }

    /// <summary>The first move that closes with a gain, or else the one that leaves most to gain.</summary>
    private Move? BestMove(int anchor, double gain, out bool closes)
    {
        var loose = tour.Mate(anchor);
        var heading = tour.Heading(anchor);
        Move? best = null;
        closes = true;
        foreach (var (target, bound) in costs.Neighbours[loose])
        {
            steps++;
            if (bound >= gain - leastGain)
                break;
            if (target == anchor || linkedIn[target] == chain || costs[loose, target] >= gain - leastGain)
                continue;
            var freed = tour.Mate(target);
            var afterOne = gain - costs[loose, target] + costs[target, freed];
            if (tour.Heading(target) != heading)
            {
                if (Consider(new Move(loose, target, freed, None, freed, afterOne)))
                    return best;
                continue;
            }

            // That link closed a loop, which a second link must open again.
            var loop = tour.Gap(loose, target, heading);
            foreach (var (second, secondBound) in costs.Neighbours[freed])
            {
                steps++;
                if (secondBound >= afterOne - leastGain)
                    break;
                if (
                    tour.Gap(loose, second, heading) >= loop
                    || second == loose
                    || linkedIn[second] == chain
                    || costs[freed, second] >= afterOne - leastGain
                )
                    continue;
                var last = tour.Mate(second);
                if (
                    Consider(
                        new Move(
                            loose,
                            target,
                            freed,
                            second,
                            last,
                            afterOne - costs[freed, second] + costs[second, last]
                        )
                    )
                )
                    return best;
            }
        }

        closes = false;
        return best;

        bool Consider(Move move)
        {
            var gains = costs.IsBelow(move.Last, anchor, move.Gain - leastGain);
            if (gains || best is null || move.Gain > best.Value.Gain)
                best = move;
            return gains;
        }
    }

    private void Apply(int anchor, Move move)
    {
        if (move.SecondTarget == None)
        {
            tour.Join(move.Loose, move.Target);
        }
        else if (tour.Heading(move.SecondTarget) == tour.Heading(anchor))
        {
            tour.Join(anchor, move.Target);
            tour.Join(anchor, move.Last);
            tour.Join(move.Target, move.Loose);
        }
        else
        {
            tour.Join(anchor, move.Last);
            tour.Join(move.Loose, move.Target);
        }
    }

    /// <summary>
    /// Links Loose to Target, which frees its mate. Freed may in turn be linked to SecondTarget. Last is then linked to
    /// the anchor, which Gain does not count.
    /// </summary>
    private readonly record struct Move(int Loose, int Target, int Freed, int SecondTarget, int Last, double Gain);
}
