using FleetPartition.Core;

namespace FleetPartition.Generators;

/// <summary>Every oracle that applies to a problem.</summary>
public static class Oracles
{
    public static IEnumerable<string> Faults(Problem problem, Partition answer)
    {
        if (answer.RouteSummary is { ForgivenArea: > 0 } summary)
        {
            if (!AreOnlyGapsForgiven(problem, summary))
                return ["ground is forgiven that is no narrow gap"];
            problem = problem with
            {
                Workspace = problem.Workspace with
                {
                    Zones = [.. problem.Workspace.Zones, new() { Shapes = summary.Finished, Effort = 0 }],
                },
            };
        }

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

    private static bool AreOnlyGapsForgiven(Problem problem, RouteSummary summary)
    {
        var plane = new TangentPlane(problem.Workspace);
        var given = Overlays.Union(
            problem.Workspace.Zones.Where(zone => zone.Effort == 0).Select(zone => plane.Of(zone.Shapes))
        );
        var gap = problem.Options.ForgivenGap
            ?? 0.15 * problem.Robots.Min(robot => robot.Swath ?? problem.Options.Swath!.Value);

        // Where gaps meet, a disc fits that is wider than either.
        return Overlays.Difference(plane.Of(summary.Finished), given).Buffer(-0.75 * gap).IsEmpty;
    }
}
