using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Space;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Shifts;

/// <summary>Works out from the robots' progress how much of the plan in force has gone by, and what that has used.</summary>
/// <remarks>Times are those of the plan in force. A request has no clock, so each robot is taken to have kept its own.</remarks>
internal sealed class Elapsed
{
    private readonly CleanProblem problem;
    private readonly FleetRobot[] fleet;
    private readonly double[] ofRobots;

    public Elapsed(CleanProblem problem, Terrain terrain)
    {
        this.problem = problem;
        fleet = Array.ConvertAll(problem.Fleet, robot => WithLegTimes(robot, terrain));
        ofRobots = Array.ConvertAll(fleet, robot =>
            robot.InForce is { } route ? AtProgress(route, terrain.ClockOf(robot)) : 0
        );
        Now = fleet.Select((robot, index) => ofRobots[index] + Waited(robot)).Max();
    }

    /// <summary>The earliest time at which every robot can have made its progress.</summary>
    public double Now { get; }

    /// <summary>The problem, with the endurance left and the time until ready filled in where they were not given.</summary>
    public CleanProblem Completed()
    {
        var completed = problem with { Fleet = [.. fleet.Select(WithState)] };

        // While no robot drives, progress stands still, and such a wait would never seem to end.
        string[] waiting =
        [
            .. completed
                .Fleet.Where(robot => Now == 0 && !robot.IsStateGiven.ReadyIn && robot.Vehicle!.ReadyIn > 0)
                .Select(robot => robot.Id),
        ];
        if (waiting.Length == 0)
            return completed;
        var notice = Notice(
            "READY_ASSUMED",
            $"No robot has moved, so nothing tells how long {Robots(waiting)} have waited. Their waits were taken to begin now. Give their ready_in.",
            waiting
        );
        return completed with { Notices = [.. problem.Notices, notice] };
    }

    /// <summary>An answer of release 0.2 states no times for its legs, so today's figures give them.</summary>
    private FleetRobot WithLegTimes(FleetRobot robot, Terrain terrain)
    {
        if (robot.InForce is not { Route: var route } inForce || route.Legs.Any(leg => leg.Time > 0))
            return robot;
        var clock = terrain.ClockOf(robot with { Vehicle = robot.Vehicle! with { ReadyIn = 0 } });
        return robot with
        {
            InForce = inForce with
            {
                Route = route with { Legs = RouteMeter.Timed(route.LegsBySortie(), clock, problem).Legs },
            },
        };
    }

    private double AtProgress(RouteInForce route, Clock clock)
    {
        var legs = route.Route.Legs;
        if (!route.IsWithinLeg)
            return route.LegsDone == 0 ? 0 : EndOf(legs[route.LegsDone - 1]);

        // The turn onto the leg is left out of both, and is then counted as done.
        var leg = legs[route.LegsDone];
        double TimeOf(Leg part) => clock.TimeOf(default, RouteMeter.PathOf([part], problem));
        var (whole, driven) = (TimeOf(leg), TimeOf(route.Driven[^1]));
        return EndOf(leg) - Math.Min(1, leg.Time / whole) * Math.Max(0, whole - driven);
    }

    /// <summary>How much of a stop for service has passed, where the request says how much of it is left.</summary>
    private static double Waited(FleetRobot robot)
    {
        if (
            robot is not { InForce: { IsWithinLeg: false } route, IsStateGiven.ReadyIn: true }
            || !route.Route.Sorties.Any(sortie => sortie.FirstLeg == route.LegsDone)
        )
            return 0;
        var (legs, vehicle) = (route.Route.Legs, robot.Vehicle!);
        var stop =
            route.LegsDone > 0 ? vehicle.ServiceTime
            : legs[0].After.Count == 0 ? legs[0].StartTime
            : 0;
        return vehicle.ReadyIn > 0 ? Math.Max(0, stop - vehicle.ReadyIn) : 0;
    }

    private static double EndOf(Leg leg) => leg.StartTime + leg.Time;

    private FleetRobot WithState(FleetRobot robot, int index)
    {
        if (robot.InForce is not { HasProgress: true } route)
            return robot;
        var vehicle = robot.Vehicle!;
        var (left, wait) = StateOf(route, vehicle, ofRobots[index]);
        var given = robot.IsStateGiven;
        return robot with
        {
            Vehicle = vehicle with
            {
                EnduranceLeft = given.EnduranceLeft ? vehicle.EnduranceLeft : Math.Clamp(left, 0, vehicle.Endurance),
                ReadyIn = given.ReadyIn || given.EnduranceLeft ? vehicle.ReadyIn : Math.Max(0, wait),
            },
        };
    }

    private (double EnduranceLeft, double ReadyIn) StateOf(RouteInForce route, Vehicle vehicle, double time)
    {
        var (legs, sorties) = (route.Route.Legs, route.Route.Sorties);
        var atFirst = route.Route.EnduranceLeft ?? vehicle.Endurance;
        if (route.Driven.Length == 0)
            return (atFirst, legs is [{ After.Count: 0 } first, ..] ? first.StartTime - Now : 0);

        var sortie = sorties.Last(each => each.FirstLeg < route.Driven.Length);
        var hasEnded = route.LegsDone == sortie.FirstLeg + sortie.LegCount;
        if (hasEnded && route.Rest.Length > 0)
            return (vehicle.Endurance, time + vehicle.ServiceTime - Now);
        var used = time - legs[sortie.FirstLeg].StartTime;
        return ((sortie.FirstLeg == 0 ? atFirst : vehicle.Endurance) - used, 0);
    }
}
