using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>The promises about how a route's legs join, and about its lengths and times.</summary>
internal static class Timetable
{
    private const double RelativeError = 1e-6;

    /// <summary>A step shorter than this part of the swath is no change of heading.</summary>
    private const double ShortestTurningStep = 1e-6;

    /// <summary>The first fault in how the legs and sorties fit together, or null.</summary>
    public static string? FaultOfOrder(Route route, Position start, Position home, RouteEnd end)
    {
        var legs = route.Legs;
        if (legs.Any(leg => leg.Path.Count < 2 || leg.Path.Any(point => !double.IsFinite(point.X + point.Y))))
            return "has a leg that is no path";
        if (legs.Zip(legs.Skip(1)).Any(pair => pair.First.Path[^1] != pair.Second.Path[0]))
            return "has a gap between legs";
        var next = 0;
        foreach (var sortie in route.Sorties)
        {
            if (sortie.FirstLeg != next || sortie.LegCount < 1 || next + sortie.LegCount > legs.Count)
                return "has sorties that do not match its legs";
            if (legs[next].Path[0] != (next == 0 ? start : home))
                return next == 0 ? "does not begin at its start" : "has a sortie that does not begin at its home";
            next += sortie.LegCount;
        }

        if (next != legs.Count)
            return "has sorties that do not match its legs";
        var last = legs.Count > 0 ? legs[^1].Path[^1] : start;
        return end == RouteEnd.Start && last != home ? "does not end at its home" : null;
    }

    /// <summary>The first figure that is wrong, or null. The function tells when a condition is met.</summary>
    public static string? FaultOfFigures(
        CleanProblem problem,
        Course course,
        Route route,
        FleetRobot robot,
        Func<Condition, double> metAt,
        CancellationToken cancellation
    )
    {
        var vehicle = robot.Vehicle!;
        var isServicedFirst = IsServicedFirst(route, robot);
        var endurance = isServicedFirst ? vehicle.Endurance : vehicle.EnduranceLeft;
        if ((route.EnduranceLeft ?? double.PositiveInfinity) != endurance || route.Swath != vehicle.Swath)
            return "states another swath or endurance";
        var (turns, clock) = (0.0, vehicle.ReadyIn - (isServicedFirst ? 0 : vehicle.ServiceTime));
        Vec? heading = null;
        foreach (var sortie in route.Sorties)
        {
            var (length, time) = (0.0, default(double?));
            clock += vehicle.ServiceTime;
            foreach (var leg in route.Legs.Skip(sortie.FirstLeg).Take(sortie.LegCount))
            {
                var (least, most, turnsBefore) = (0.0, 0.0, turns);
                foreach (var (from, to) in Edge.OfPath(problem.Chart.ToRing(leg.Path)))
                {
                    cancellation.ThrowIfCancellationRequested();
                    var step = problem.Surface.Length(from, to);
                    var effort = leg.Working
                        ? course.EffortAlong(new Edge(course.ToPlane(from), course.ToPlane(to)))
                        : (Least: 1, Most: 1);
                    length += step;
                    least += step * effort.Least;
                    most += step * effort.Most;
                    if (step <= ShortestTurningStep * vehicle.Swath)
                        continue;
                    turns += heading is { } before ? HalfTurns(before, to - from, problem.Surface.UnitsAt(from.Y)) : 0;
                    heading = to - from;
                }

                // A very short leg is compared as if it began a little earlier, since it is a difference of two times.
                var unseen = RelativeError * route.Time;
                var turning = unseen + vehicle.TurnTime * (turns - turnsBefore);
                if (!Agrees(unseen + leg.Time, least / vehicle.Speed + turning, most / vehicle.Speed + turning))
                    return "states another time for a leg";

                // A wait at home is no part of the sortie.
                var begin = leg.After.Select(metAt).Append(clock).Max();
                if (!Agrees(leg.StartTime, begin, begin))
                    return "states another beginning for a leg";
                time = (time + begin - clock ?? 0) + leg.Time;
                clock = begin + leg.Time;
            }

            if (
                !Agrees(sortie.Length, length, length)
                || !Agrees(
                    sortie.Time + RelativeError * clock,
                    time!.Value + RelativeError * clock,
                    time.Value + RelativeError * clock
                )
            )
                return "states another length or time for a sortie";

            // A robot that is too low to get home is still given the way there, with a notice.
            var isOnlyWayHome = sortie.FirstLeg == 0 && !route.Legs.Take(sortie.LegCount).Any(leg => leg.Working);
            if (sortie.Time > endurance && !isOnlyWayHome)
                return "has a sortie that takes longer than its endurance";
            endurance = vehicle.Endurance;
        }

        var (total, end) = (route.Sorties.Sum(sortie => sortie.Length), route.Legs.Count > 0 ? clock : 0);
        return
            Agrees(route.Length, total, total)
            && Agrees(route.Time, end, end)
            && Agrees(1 + route.Turns, 1 + turns, 1 + turns)
            ? null
            : "states another length, time or number of turns";
    }

    /// <summary>A robot that is at home may be serviced before it sets out. Its route then states a full endurance.</summary>
    private static bool IsServicedFirst(Route route, FleetRobot robot) =>
        robot.Home is null && route.Legs.Count > 0 && route.EnduranceLeft > robot.Vehicle!.EnduranceLeft;

    private static bool Agrees(double stated, double least, double most) =>
        stated >= least * (1 - RelativeError) && stated <= most * (1 + RelativeError);

    private static double HalfTurns(Vec before, Vec after, Vec units)
    {
        double Bearing(Vec step) => double.Atan2Pi(step.Y * units.Y, step.X * units.X);
        return Math.Abs(Math.IEEERemainder(Bearing(after) - Bearing(before), 2));
    }
}
