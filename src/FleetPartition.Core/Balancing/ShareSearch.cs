using FleetPartition.Core.Routing;

namespace FleetPartition.Core.Balancing;

/// <summary>The loop of balancing: it gives a group of robots new shares, and keeps the plan if it is better.</summary>
/// <remarks>
/// The first groups are the whole fleet. Later ones lead from the slowest robot to a quicker one nearby. A route's time
/// jumps with its number of passes, and moving few borders keeps the other routes as they are.
/// </remarks>
internal sealed class ShareSearch(PlanTimer timer, double even)
{
    private const int MostFailuresInARow = 6;

    /// <summary>Ground is passed along at most so many robots in a row.</summary>
    private const int LongestChain = 4;

    /// <param name="plan">The plan to begin from, timed with the same effort.</param>
    /// <param name="effort">How hard to try for each route.</param>
    /// <param name="rounds">The tries with the whole fleet.</param>
    /// <param name="moves">The tries round the slowest robot, while the budget lasts.</param>
    public TimedPlan Improve(TimedPlan plan, RouteEffort effort, int rounds, int moves)
    {
        var failures = 0;
        for (
            var attempt = 0;
            attempt < rounds + moves && failures < MostFailuresInARow && !plan.IsEven(even);
            attempt++
        )
        {
            if (attempt == rounds)
                failures = 0;
            var groups = attempt < rounds ? [plan.Everyone] : ChainsFromSlowest(plan);
            if (groups.Length == 0 || (attempt >= rounds && timer.Budget.IsSpent(plan)))
                break;

            // After a failure, other robots and smaller amounts are tried.
            var group = groups[failures / 2 % Math.Min(3, groups.Length)];
            var step = Math.Pow(0.5, failures);
            var next = timer.Reshare(plan, group, plan.CorrectedShares(group, step), effort);
            var isBetter = next?.IsBetterThan(plan) == true;
            plan = isBetter ? next! : plan;
            failures = isBetter ? 0 : failures + 1;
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

        return [.. chains.Skip(1).Select(chain => chain.Order().ToArray()).OrderBy(plan.CommonTime)];
    }
}
