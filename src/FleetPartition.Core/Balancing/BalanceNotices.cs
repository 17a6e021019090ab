using FleetPartition.Core.Cleaning;

namespace FleetPartition.Core.Balancing;

/// <summary>What a caller should know about a balance of time.</summary>
internal static class BalanceNotices
{
    public static IEnumerable<Notice> Of(CleanProblem problem)
    {
        // Equal capacities are the default, so they ask for nothing.
        if (problem.Fleet.DistinctBy(robot => robot.Capacity).Count() > 1)
            yield return Wording.Notice(
                "CAPACITIES_SET_ASIDE",
                $"Time is balanced, so the machines decide the shares, "
                    + $"and the capacities that were given are set aside."
            );
    }
}
