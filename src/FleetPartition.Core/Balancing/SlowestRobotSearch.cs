using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Planning;
using FleetPartition.Core.Routing;

namespace FleetPartition.Core.Balancing;

/// <summary>
/// Passes ground from the slowest robot to quicker ones nearby, and keeps each move that lets it finish sooner.
/// </summary>
/// <remarks>
/// A route's time jumps with its number of passes. Moving few borders keeps the other routes as they are, so a good one
/// is never lost.
/// </remarks>
internal sealed class SlowestRobotSearch(PlanTimer timer, ProgressMeter progress)
{
    /// <summary>The search ends when the slowest robot takes no more than this many times the mean.</summary>
    private const double Even = 1.005;

    private const int MostFailuresInARow = 6;

    /// <summary>Ground is passed along at most so many robots in a row.</summary>
    private const int LongestChain = 4;

    /// <summary>
    /// Each further robot in a chain must lower the common time by this part, since its route is planned again.
    /// </summary>
    private const double PricePerRobot = 0.002;

    private readonly SeededRandom random = new(0);

    public TimedPlan Improve(TimedPlan plan, int moves)
    {
        var failures = 0;
        for (var move = 0; move < moves && failures < MostFailuresInARow && plan.Finish > Even * plan.Mean; move++)
        {
            // After a failure, other robots and other amounts are tried.
            var chains = ChainsFromSlowest(plan);
            if (chains.Length == 0 || timer.Budget.IsSpent(plan))
                break;
            var group = chains[failures / 2 % Math.Min(3, chains.Length)];
            var step = failures == 0 ? 1 : 0.3 + 1.9 * random.Fraction();
            var next = timer.Reshare(plan, group, plan.CorrectedShares(group, step), RouteEffort.Full);
            var isGain = next is not null && group.Max(robot => next.Times[robot]) < plan.Finish;
            plan = isGain ? next! : plan;
            failures = isGain ? 0 : failures + 1;
            progress.Report(0.6 + 0.3 * move / moves);
        }

        return plan;
    }

    /// <summary>
    /// The shortest chains of neighbours from the slowest robot to each other, the one with the earliest common time
    /// first.
    /// </summary>
    private static int[][] ChainsFromSlowest(TimedPlan plan)
    {
        var neighbours = plan
            .Plan.Borders.SelectMany(edge => new[] { (edge.Left, edge.Right), (edge.Right, edge.Left) })
            .Distinct()
            .ToLookup(pair => pair.Item1, pair => pair.Item2);
        var slowest = Array.IndexOf(plan.Times, plan.Finish);
        List<int[]> chains =
        [
            [slowest],
        ];
        HashSet<int> seen = [slowest];
        for (var i = 0; i < chains.Count && chains[i].Length < LongestChain; i++)
        {
            var chain = chains[i];
            chains.AddRange(neighbours[chain[^1]].Where(seen.Add).Select(next => (int[])[.. chain, next]));
        }

        return
        [
            .. chains
                .Skip(1)
                .Select(chain => chain.Order().ToArray())
                .OrderBy(group => plan.CommonTime(group) * (1 + PricePerRobot * group.Length)),
        ];
    }
}
