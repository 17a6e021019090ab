namespace FleetPartition.Core.Routing.Traffic;

/// <summary>Replaces the many precedences of an order by a few that imply them all, and cost little time.</summary>
internal sealed class Thinning
{
    /// <summary>For each robot. With no more conditions, no time is given up for fewer.</summary>
    private const int FewConditions = 5;

    /// <summary>The part of the finishing time that is given up for fewer conditions.</summary>
    private const double MostForFewer = 0.012;

    /// <summary>The part of it that is given up so that robots wait at their docks.</summary>
    private const double MostForDocks = 0.002;

    private const int MostMovedToDocks = 100;

    /// <summary>As parts of the finishing time. A robot that follows another further behind needs fewer conditions.</summary>
    private static readonly double[] Headways = [0.001, 0.0025, 0.005, 0.01, 0.02, 0.04];

    private readonly Moves moves;
    private readonly CancellationToken cancellation;
    private readonly (int Robot, double Gap, double Time)[] tasks;

    public Thinning(Moves moves, CancellationToken cancellation)
    {
        this.moves = moves;
        this.cancellation = cancellation;
        tasks = [.. moves.All.Select((move, index) => (move.Robot, moves.GapBefore(index), moves.TimeOf(index)))];
    }

    /// <param name="order">An order with precedences.</param>
    /// <param name="dockBefore">For a move on the way out from a dock, the first move of that way. Otherwise null.</param>
    public List<Precedence> Of(Order order, Func<int, int?> dockBefore)
    {
        var best = WithoutImplied(Merged(order.Precedences!, headway: 0));
        foreach (var headway in Headways.TakeWhile(_ => best.Count > FewConditions * moves.Robots))
        {
            var fewer = WithoutImplied(Merged(order.Precedences!, headway * order.Finish));
            if (fewer.Count < best.Count && FinishOf(fewer) <= (1 + MostForFewer) * order.Finish)
                best = fewer;
        }

        return WithoutImplied(AtDocks(best, dockBefore));
    }

    /// <summary>
    /// In one timing, each precedence has a span from the end of one move to the beginning of the other. Those of two robots
    /// whose spans share a moment become one, which that timing keeps too.
    /// </summary>
    private List<Precedence> Merged(Precedence[] precedences, double headway)
    {
        cancellation.ThrowIfCancellationRequested();
        var begins = Timing.Of(tasks, precedences, headway)!.Value.Begins;
        List<Precedence> merged = [];
        foreach (var ofPair in precedences.GroupBy(each => (moves.RobotOf(each.Earlier), moves.RobotOf(each.Later))))
        {
            var first = merged.Count;
            foreach (var (earlier, later) in ofPair.OrderBy(each => each.Later))
            {
                if (merged.Count > first && begins[earlier] + tasks[earlier].Time <= begins[merged[^1].Later])
                    merged[^1] = merged[^1] with { Earlier = Math.Max(merged[^1].Earlier, earlier) };
                else
                    merged.Add(new Precedence(earlier, later));
            }
        }

        return merged;
    }

    /// <summary>Moves waits on the way out back to the dock, where they use no endurance and are in nobody's way.</summary>
    private List<Precedence> AtDocks(List<Precedence> precedences, Func<int, int?> dockBefore)
    {
        var begins = Timing.Of(tasks, precedences)!.Value.Begins;
        var latest = (1 + MostForDocks) * FinishOf(precedences);
        bool IsWaitedFor(Precedence each) => begins[each.Earlier] + tasks[each.Earlier].Time >= begins[each.Later];
        int[] movable =
        [
            .. Enumerable
                .Range(0, precedences.Count)
                .Where(i => dockBefore(precedences[i].Later) < precedences[i].Later && IsWaitedFor(precedences[i])),
        ];
        foreach (var index in movable.Take(MostMovedToDocks))
        {
            cancellation.ThrowIfCancellationRequested();
            var before = precedences[index];
            precedences[index] = before with { Later = dockBefore(before.Later)!.Value };
            if (FinishOf(precedences) > latest)
                precedences[index] = before;
        }

        return precedences;
    }

    private double FinishOf(List<Precedence> precedences) =>
        Timing.Of(tasks, precedences) is var (begins, _)
            ? Enumerable
                .Range(0, moves.Robots)
                .Max(robot => begins[moves.EndOf(robot) - 1] + tasks[moves.EndOf(robot) - 1].Time)
            : double.PositiveInfinity;

    /// <summary>Follows, for each robot, the last move of every other that is then sure to have ended.</summary>
    private List<Precedence> WithoutImplied(List<Precedence> precedences)
    {
        var before = precedences.Distinct().ToLookup(each => each.Later, each => each.Earlier);
        var waitedFor = precedences.Select(each => each.Earlier).ToHashSet();
        var known = new int[]?[moves.Robots];
        Dictionary<int, int[]> knownAfter = [];
        List<Precedence> needed = [];
        foreach (var move in Timing.Of(tasks, precedences)!.Value.Order)
        {
            var robot = moves.RobotOf(move);
            if (!before.Contains(move) && !waitedFor.Contains(move))
                continue;
            cancellation.ThrowIfCancellationRequested();
            var own = known[robot] ??= [.. Enumerable.Repeat(-1, moves.Robots)];
            bool IsImplied(int earlier) =>
                own[moves.RobotOf(earlier)] >= earlier
                || before[move].Any(other => other != earlier && knownAfter[other][moves.RobotOf(earlier)] >= earlier);
            foreach (var earlier in before[move].Where(earlier => !IsImplied(earlier)).ToArray())
            {
                needed.Add(new Precedence(earlier, move));
                foreach (var (other, last) in knownAfter[earlier].Index())
                    own[other] = Math.Max(own[other], last);
            }

            own[robot] = move;
            if (waitedFor.Contains(move))
                knownAfter.Add(move, [.. own]);
        }

        return needed;
    }
}
