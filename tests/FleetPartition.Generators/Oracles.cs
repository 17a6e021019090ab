using FleetPartition.Core;

namespace FleetPartition.Generators;

/// <summary>Every oracle that applies to a problem.</summary>
public static class Oracles
{
    public static IEnumerable<string> Faults(Problem problem, Partition answer)
    {
        // Under a balance of time no shares are promised, so only the other promises about regions can be broken.
        var ofRegions =
            problem.Options.Balance == Balance.Time
                ? problem with
                {
                    Robots = [.. problem.Robots.Zip(answer.Regions, (robot, region) => robot with { Capacity = region.Share })],
                }
                : problem;
        var faults = new Oracle(ofRegions).Faults(answer);
        return problem.Options.Routes ? faults.Concat(new RouteOracle(problem, answer).Faults()) : faults;
    }
}
