using FleetPartition.Core;

namespace FleetPartition.Generators;

/// <summary>Every oracle that applies to a problem.</summary>
public static class Oracles
{
    public static IEnumerable<string> Faults(Problem problem, Partition answer)
    {
        // A balance of time promises no shares, and robots that are kept in their parts have theirs only within those.
        var ofRegions = problem with
        {
            Workspace = problem.Workspace with { Obstacles = [.. problem.Workspace.Obstacles, .. answer.PartsLeftOut] },
            Robots =
                problem.Options.Balance == Balance.Time || problem.Options.KeepRobotsInParts
                    ? [.. problem.Robots.Zip(answer.Regions, (robot, region) => robot with { Capacity = region.Share })]
                    : problem.Robots,
        };
        var faults = new Oracle(ofRegions).Faults(answer);
        if (problem.Options.Separation > 0)
 faults = faults.Concat(new TrafficOracle(problem, answer).Faults());
return problem.Options.Routes ? faults.Concat(new RouteOracle(problem, answer).Faults()) : faults;
    }
}
