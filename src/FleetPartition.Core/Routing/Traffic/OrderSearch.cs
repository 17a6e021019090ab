using FleetPartition.Core.Compact.Model;

namespace FleetPartition.Core.Routing.Traffic;

/// <summary>Who goes first at each crossing, or else why no such order was found.</summary>
/// <param name="Precedences">All that the order asks for. It is null if there is none.</param>
/// <param name="Finish">When the last robot is done, if all keep time.</param>
/// <param name="Causes">If there is none, the crossings at which robots would wait for each other in a circle.</param>
internal sealed record Order(Precedence[]? Precedences, double Finish, Crossing[] Causes)
{
    /// <summary>The decisions whose waits add to the finishing time, the costliest first. A decision is 2 × crossing + side.</summary>
    public int[] Costly { get; init; } = [];
}

/// <summary>Decides who goes first at each crossing, so that no robots wait for each other in a circle.</summary>
/// <remarks>
/// It plays the routes in time, and decides each crossing when a robot gets there. If robots then wait in a circle, it
/// notes that those decisions cannot all hold, takes back the last of them, and plays on from there. Given time, that
/// finds an order whenever one exists.
/// </remarks>
internal sealed class OrderSearch
{
    private const int Open = -1;

    /// <summary>A search gives up when it has played so many times the number of moves.</summary>
    private const int MostPlays = 150;

    /// <summary>A wait costs by this power of its robot's finishing time, so that robots with time to spare give way.</summary>
    private const int Power = 8;

    /// <summary>While an order costs more than this part of the finishing time, others are tried.</summary>
    private const double WorthSearching = 0.004;

    private const int MostSearches = 30;

    /// <summary>The searches together play about so many moves at most.</summary>
    private const int MostMovesSearched = 300_000;

    private readonly Moves moves;
    private readonly Crossing[] crossings;
    private readonly SeededRandom random;
    private readonly double doubt;
    private readonly IReadOnlySet<int> avoided;

    /// <summary>For each move, what it may have to wait for: a crossing, the side that would go first, and that side's move.</summary>
    private readonly List<(int Crossing, int Side, int Move)>?[] gates;

    /// <summary>For each crossing, the side that goes first, and where in the trail that was decided.</summary>
    private readonly (int Side, int At)[] decisions;

    /// <summary>For each side of each crossing, the sets of decisions with it that cannot all hold. </summary>
    private readonly List<int[]>?[] deadEnds;

    /// <summary>The moves that have been played, and the decisions, each as the complement of its crossing.</summary>
    private readonly List<int> trail = [];
    private readonly double[] ends;
    private readonly int[] next;
    private readonly bool[] isAwaited;

    /// <summary>For each move that was played, the crossing and the move that held it up last, if any did.</summary>
    private readonly (int Crossing, int Move)?[] heldUpBy;
    private readonly (int Crossing, int Move)?[] waitsFor;
    private readonly PriorityQueue<int, (double Time, int Robot)> ready = new();

    /// <param name="moves">The routes.</param>
    /// <param name="crossings">Their crossings, none of which is impassable.</param>
    /// <param name="seed">With 0, the cheaper way is always tried first. With others, costs are off by chance.</param>
    /// <param name="avoided">Decisions that are taken only if there is no other way.</param>
    private OrderSearch(Moves moves, Crossing[] crossings, int seed, IReadOnlySet<int> avoided)
    {
        this.avoided = avoided;
        this.moves = moves;
        this.crossings = crossings;
        random = new SeededRandom((ulong)seed);
        doubt = seed == 0 ? 0 : 3;
        gates = new List<(int, int, int)>?[moves.All.Length];
        foreach (var (index, crossing) in crossings.Index())
        foreach (var (side, precedences) in crossing.IfFirst.Index())
        foreach (var (earlier, later) in precedences)
            (gates[later] ??= []).Add((index, side, earlier));
        decisions = Array.ConvertAll(crossings, crossing =>
            (crossing.Blockings is [var first, ..] ? Array.IndexOf(crossing.Robots, first.First) : Open, -1)
        );
        deadEnds = new List<int[]>?[2 * crossings.Length];
        ends = new double[moves.All.Length];
        isAwaited = new bool[ends.Length];
        heldUpBy = new (int, int)?[ends.Length];
        next = [.. Enumerable.Range(0, moves.Robots).Select(moves.FirstOf)];
        waitsFor = new (int, int)?[moves.Robots];
    }

    /// <summary>The best order of several searches. Each avoids one more of the decisions that delayed the best so far.</summary>
    public static Order Best(Moves moves, Crossing[] crossings, int round, CancellationToken cancellation)
    {
        var finishAlone = moves.All.Max(move => move.End);
        var seed = round * MostSearches;
        HashSet<int> avoided = [];
        HashSet<int> tried = [];
        var best = new OrderSearch(moves, crossings, seed, avoided).Run(cancellation);

        // An order that fails only at crossings which the routes decide fails in every search.
        bool IsSettled() =>
            best.Finish <= (1 + WorthSearching) * finishAlone
            || (best.Precedences is null && best.Causes.All(crossing => crossing.Blockings.Length > 0));
        var searches = Math.Clamp(MostMovesSearched / moves.All.Length, 3, MostSearches);
        for (var i = 1; i < searches && !IsSettled(); i++)
        {
            // When no such decision is left to try, the search begins afresh with other chances.
            var costly = best.Costly.FirstOrDefault(tried.Add, -1);
            var (otherSeed, otherAvoided) =
                costly >= 0
                    ? (seed, [.. avoided.Where(each => each / 2 != costly / 2), costly])
                    : (round * MostSearches + i, new HashSet<int>());
            var other = new OrderSearch(moves, crossings, otherSeed, otherAvoided).Run(cancellation);
            if (other.Finish >= best.Finish)
                continue;
            (best, seed, avoided) = (other, otherSeed, otherAvoided);
            tried.Clear();
        }

        return best;
    }

    private Order Run(CancellationToken cancellation)
    {
        WakeAll();
        int[] last = [];
        for (var plays = (long)MostPlays * (moves.All.Length + 1000); ready.TryDequeue(out var robot, out _); plays--)
        {
            cancellation.ThrowIfCancellationRequested();
            var deadEnd = Play(robot);
            last = deadEnd ?? last;
            if (plays == 0 || (deadEnd is not null && !TakeBack(deadEnd)))
                return new Order(
                    null,
                    double.PositiveInfinity,
                    Array.ConvertAll(last, decision => crossings[decision / 2])
                );
        }

        return new Order(
            [.. crossings.SelectMany((crossing, index) => crossing.IfFirst[decisions[index].Side])],
            ends.Max(),
            []
        )
        {
            Costly = Costly(),
        };
    }

    /// <summary>Follows the waits back from the move that ends last.</summary>
    private int[] Costly()
    {
        Dictionary<int, double> waits = [];
        for (var move = Array.IndexOf(ends, ends.Max()); heldUpBy[move] is not null || !moves.IsFirst(move); )
        {
            if (heldUpBy[move] is not var (crossing, earlier))
            {
                move--;
                continue;
            }

            waits[crossing] =
                waits.GetValueOrDefault(crossing) + ends[earlier] - (moves.IsFirst(move) ? 0 : ends[move - 1]);
            move = earlier;
        }

        return
        [
            .. waits
                .Where(each => decisions[each.Key].At >= 0)
                .OrderByDescending(each => each.Value)
                .Select(each => 2 * each.Key + decisions[each.Key].Side),
        ];
    }

    /// <summary>Plays a robot's next move, or has it wait.</summary>
    /// <returns>Decisions that cannot all hold, if it finds any.</returns>
    private int[]? Play(int robot)
    {
        var move = next[robot];
        var begin = ReadyAt(robot);
        heldUpBy[move] = null;
        foreach (var (crossing, side, earlier) in gates[move] ?? [])
        {
            if (decisions[crossing].Side == Open && Decide(crossing, begin) is { } deadEnd)
                return deadEnd;
            if (decisions[crossing].Side != side)
                continue;
            if (next[moves.RobotOf(earlier)] <= earlier)
            {
                waitsFor[robot] = (crossing, earlier);
                isAwaited[earlier] = true;
                return CircleFrom(robot);
            }

            if (ends[earlier] > begin)
                (begin, heldUpBy[move]) = (ends[earlier], (crossing, earlier));
        }

        ends[move] = begin + moves.TimeOf(move);
        trail.Add(move);
        next[robot]++;
        Wake(robot);
        for (var other = 0; isAwaited[move] && other < waitsFor.Length; other++)
            if (waitsFor[other]?.Move == move)
                Wake(other);
        return null;
    }

    private double ReadyAt(int robot) =>
        moves.GapBefore(next[robot]) + (moves.IsFirst(next[robot]) ? 0 : ends[next[robot] - 1]);

    private void Wake(int robot)
    {
        waitsFor[robot] = null;
        if (next[robot] < moves.EndOf(robot))
            ready.Enqueue(robot, (ReadyAt(robot), robot));
    }

    private void WakeAll()
    {
        ready.Clear();
        for (var robot = 0; robot < next.Length; robot++)
            Wake(robot);
    }

    private int[]? CircleFrom(int robot)
    {
        List<int> circle = [];
        for (var at = robot; waitsFor[at] is var (crossing, move); at = moves.RobotOf(move))
        {
            circle.Add(2 * crossing + decisions[crossing].Side);
            if (moves.RobotOf(move) == robot)
                return [.. circle];
        }

        return null;
    }

    /// <returns>If neither side may go first, the decisions that together rule out both.</returns>
    private int[]? Decide(int crossing, double now)
    {
        int[]? Against(int side) =>
            deadEnds[2 * crossing + side]
                ?.Find(deadEnd =>
                    Array.TrueForAll(deadEnd, decision =>
                        decision / 2 == crossing || decisions[decision / 2].Side == decision % 2
                    )
                );
        var (againstOne, againstOther) = (Against(0), Against(1));
        if (againstOne is not null && againstOther is not null)
            return [.. againstOne.Union(againstOther).Where(decision => decision / 2 != crossing)];

        var side =
            againstOne is not null ? 1
            : againstOther is not null ? 0
            : avoided.Contains(2 * crossing) ? 1
            : avoided.Contains(2 * crossing + 1) ? 0
            : CostOf(crossings[crossing], 0, now) <= CostOf(crossings[crossing], 1, now) ? 0
            : 1;
        decisions[crossing] = (side, trail.Count);
        trail.Add(~crossing);
        return null;
    }

    /// <summary>What the other robot's wait costs if one side goes first, and neither is held up any further.</summary>
    private double CostOf(Crossing crossing, int side, double now)
    {
        double DelayOf(int robot) => Math.Max(now, ReadyAt(robot)) - moves.All[next[robot]].Begin;
        var (first, second) = (crossing.Robots[side], crossing.Robots[1 - side]);
        var wait = double.NegativeInfinity;
        foreach (var (earlier, later) in crossing.IfFirst[side])
            wait = Math.Max(wait, moves.All[earlier].End - moves.All[later].Begin);
        wait += DelayOf(first) - DelayOf(second);

        var finish = moves.All[moves.EndOf(second) - 1].End + DelayOf(second);
        var scale = moves.All[^1].End + moves.All[moves.EndOf(0) - 1].End + now + 1;
        var cost = Math.Pow((finish + wait) / scale, Power) - Math.Pow(finish / scale, Power);
        return wait <= 0 ? wait : cost * Math.Exp(doubt * random.Fraction());
    }

    /// <returns>False if none of the decisions was the search's own, so that no order exists.</returns>
    private bool TakeBack(int[] deadEnd)
    {
        var latest = deadEnd.Select(decision => decisions[decision / 2].At).DefaultIfEmpty(-1).Max();
        if (latest < 0)
            return false;
        foreach (var decision in deadEnd)
            (deadEnds[decision] ??= []).Add(deadEnd);
        foreach (var entry in trail[latest..])
        {
            if (entry < 0)
                decisions[~entry] = (Open, -1);
            else
                next[moves.RobotOf(entry)]--;
        }

        trail.RemoveRange(latest, trail.Count - latest);
        WakeAll();
        return true;
    }
}
