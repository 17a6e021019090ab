using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing;

/// <summary>Gives an answer of release 0.2 what it did not state: the times of its legs, and its swaths.</summary>
internal static class LegTimes
{
    /// <summary>The answer with those figures, and all else as it is. One that has them comes back unchanged.</summary>
    public static Partition Restore(Problem problem, Partition answer, CancellationToken cancellation)
    {
        if (!answer.Regions.Any(region => region.Route is { Swath: 0 }))
            return answer;

        // The clock needs only the zones, and a stored problem must not be refused for anything else.
        var clean = Cleaner.Clean(
            new() { Workspace = problem.Workspace, Robots = [new() { Id = "any" }] },
            cancellation
        );
        var terrain = new Terrain(clean);

        Region Timed(Region region, int index)
        {
            var robot = problem.Robots.ElementAtOrDefault(index) ?? new() { Id = region.RobotId };
            var clock = terrain.ClockOf(
                clean.Fleet[0] with
                {
                    Start = clean.Chart.ToVec(region.Start),
                    Vehicle = Vehicles.Of(robot, index, problem.Options),
                }
            );
            var timed = RouteMeter.Timed(region.Route!.LegsBySortie(), clock, clean);
            return region with { Route = region.Route with { Legs = timed.Legs, Swath = timed.Swath } };
        }

        return answer with
        {
            Regions = [.. answer.Regions.Select(Timed)],
        };
    }
}
