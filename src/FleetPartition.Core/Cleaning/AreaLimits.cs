using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Cleaning;

/// <summary>Holds each robot's share to its most area, and gives the rest to the others.</summary>
/// <remarks>A limit is on work, as a share is: a zone counts at its effort, and finished ground not at all.</remarks>
internal static class AreaLimits
{
    /// <summary>The most regions that a limit alone may call for. More suggest a limit in the wrong unit.</summary>
    private const int MostRegions = 10_000;

    /// <summary>Limits that fall short by under a tenth of the share tolerance are enough.</summary>
    private const double Negligible = 1e-10;

    public static bool AreEnough(double limits, double work) => limits >= (1 - Negligible) * work;

    /// <summary>The fewest equal robots that cover the parts within the fleet's limit.</summary>
    public static Robot[] FewestRobots(Part[] parts, PartitionOptions options, Frame frame)
    {
        var limit = options.MaxArea!.Value;
        double Needed(double work) => Math.Max(1, Math.Ceiling((1 - Negligible) * work / limit));
        var work = parts.Sum(part => part.Work);
        var count = options.KeepRobotsInParts
            ? parts.Where(part => !part.IsFinished).Sum(part => Needed(part.Work))
            : Needed(work);
        if (count > MostRegions)
            throw Refusal(
                "TOO_MANY_ROBOTS",
                "options.max_area",
                $"An area of {Area(work, frame)} in regions of at most {Area(limit, frame)} makes more than "
                    + $"the limit of {MostRegions} regions. Is the most area in the right unit?"
            );
        return [.. Enumerable.Range(1, Math.Max(1, (int)count)).Select(number => new Robot { Id = $"robot-{number}" })];
    }

    /// <exception cref="InvalidProblemException">The limits do not cover the ground, or one is too small.</exception>
    public static void Check(CleanProblem problem)
    {
        var frame = problem.Surface.Frame;
        var total = problem.TotalWork;
        foreach (var pool in Pools(problem))
        {
            var work = total * pool.Sum(robot => problem.Fleet[robot].Share);
            var limits = pool.Sum(robot => problem.Fleet[robot].MaxArea);
            if (AreEnough(limits, work))
                continue;
            var who = Robots(Array.ConvertAll(pool, robot => problem.Fleet[robot].Id));
            var ground = pool.Length == problem.Fleet.Length ? "the ground" : "the part that they are kept in";
            var zones = problem.Parts.Any(part => part.Zones.Count > 0) ? ", with zones at their effort" : "";
            throw Refusal(
                "FLEET_TOO_SMALL",
                "robots",
                $"The max_area of {who} comes to {Area(limits, frame)}, and {ground} has {Area(work, frame)}{zones}. "
                    + $"That leaves {Area(work - limits, frame)} ({100 * (1 - limits / work):G3}%) uncovered. "
                    + $"Add a robot, or raise a limit."
            );
        }

        if (
            Array.FindIndex(problem.Fleet, robot => robot.MaxArea < FieldChecks.SmallestShare * total) is var i and >= 0
        )
            throw Refusal(
                "INVALID_MAX_AREA",
                $"robots[{i}].max_area",
                $"The max_area of robot {Quoted(problem.Fleet[i].Id)} is under {FieldChecks.SmallestShare} of the "
                    + $"work, which is the smallest share there is.",
                problem.Fleet[i].Id
            );
    }

    /// <summary>
    /// The problem with every share within its limit. The limits must have passed <see cref="Check"/>.
    /// </summary>
    public static CleanProblem Apply(CleanProblem problem)
    {
        var shares = Array.ConvertAll(problem.Fleet, robot => robot.Share);
        foreach (var pool in Pools(problem))
            Hold(problem, shares, pool);
        return problem with
        {
            Fleet =
            [
                .. problem.Fleet.Zip(shares, (robot, share) =>
                    share == robot.Share
                        ? robot
                        : robot with
                        {
                            Share = share,
                            Capacity = robot.Capacity * share / robot.Share,
                        }
                ),
            ],
        };
    }

    /// <summary>
    /// Lowers the shares of a group that pass their limits, and raises its others in proportion. Its sum stays.
    /// </summary>
    public static void Hold(CleanProblem problem, double[] shares, int[] group)
    {
        var total = problem.TotalWork;
        double Limit(int robot) => problem.Fleet[robot].MaxArea / total;
        if (Array.TrueForAll(group, robot => shares[robot] <= Limit(robot)))
            return;

        // As the others' shares rise, robots meet their limits in this order.
        int[] order = [.. group.OrderBy(robot => Limit(robot) / shares[robot])];
        var weightsFrom = new double[order.Length + 1];
        for (var i = order.Length - 1; i >= 0; i--)
            weightsFrom[i] = weightsFrom[i + 1] + shares[order[i]];
        var left = weightsFrom[0];
        foreach (var (i, robot) in order.Index())
        {
            shares[robot] = Math.Min(Limit(robot), left * shares[robot] / weightsFrom[i]);
            left -= shares[robot];
        }
    }

    /// <summary>The groups of robots that can take work from each other.</summary>
    private static IEnumerable<int[]> Pools(CleanProblem problem) =>
        Enumerable
            .Range(0, problem.Fleet.Length)
            .GroupBy(robot => problem.Options.KeepRobotsInParts ? problem.Fleet[robot].Part ?? 0 : 0)
            .Select(pool => pool.ToArray());
}
