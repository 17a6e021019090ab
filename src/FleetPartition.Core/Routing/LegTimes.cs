using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing;

/// <summary>Gives their times to the legs of an answer of release 0.2, which stated only those of whole sorties.</summary>
internal static class LegTimes
{
    /// <summary>The answer with its legs' times, and all else as it is. One that has them comes back unchanged.</summary>
    public static Partition Restore(Problem problem, Partition answer, CancellationToken cancellation)
    {
        if (!answer.Regions.Any(region => region.Route?.Legs is [{ Time: 0 }, ..]))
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
            var clock = terrain.ClockOf(Vehicles.Of(robot, index, problem.Options), clean.Chart.ToVec(region.Start));
            var route = region.Route!;
            var sorties = route.Sorties.Select(sortie =>
                PathOf([.. route.Legs.Skip(sortie.FirstLeg).Take(sortie.LegCount)])
            );
            var timed = RouteMeter.Of(new Trajectory(clock, sorties), clock, clean.Chart).Legs;
            var legs = route.Legs.Zip(timed, (leg, times) =>
                leg with
                {
                    StartTime = times.StartTime,
                    Time = times.Time,
                }
            );
            return region with { Route = route with { Legs = [.. legs] } };
        }

        Waypoint[] PathOf(Leg[] legs) =>
            [
                .. legs.SelectMany(
                    (leg, index) =>
                        leg
                            .Path.Skip(index == 0 ? 0 : 1)
                            .Select(point => new Waypoint(
                                terrain.Frame.FromChart(clean.Chart.ToVec(point)),
                                leg.Working
                            ))
                ),
            ];

        return answer with
        {
            Regions = [.. answer.Regions.Select(Timed)],
        };
    }
}
