using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Refining;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing;

/// <summary>Cuts a path into sorties that each get home within the robot's endurance.</summary>
internal sealed class SortieSplitter(DrivingRules rules, Transit transit, Clock clock, bool endsAnywhere)
{
    public const int MostSorties = 1000;

    /// <summary>Leaves room for the rounding of the coordinates.</summary>
    private const double UsableEndurance = 1 - 1e-5;

    private const int Halvings = 14;

    /// <summary>The ways home from two places near each other differ by at most about so many half turns.</summary>
    private const double TurnsInDoubt = 2;

    /// <summary>Each costs a search for the way home, which on a long and winding map is slow.</summary>
    private const int MostStopsTried = 8;

    /// <summary>A sortie may end early by this part of its work, to end nearer home.</summary>
    private static readonly double[] Slacks = [0, 0.1, 0.3];

    private readonly Vehicle vehicle = clock.Vehicle;
    private readonly StepLengthener lengthener = new(rules, transit);
    private readonly Station start = rules.Territory.Start;
    private readonly Station home = rules.Territory.Home;
    private readonly Dictionary<(Vec Station, Vec From), List<Waypoint>> ways = [];
    private List<Waypoint> path = [];

    /// <summary>The path as the robot would drive it without a stop.</summary>
    private Trajectory whole = new(clock, []);

    /// <summary>After a failure: the point that could not be worked, or null if there were too many sorties.</summary>
    public Vec? OutOfRange { get; private set; }

    /// <summary>The sorties with the stops between them, or null if the endurance is too short.</summary>
    public Trajectory? Split(List<Step> steps)
    {
        path = steps.ConvertAll(step => step.Waypoint);
        whole = new Trajectory(clock, [path]);
        if (
            whole.Time - vehicle.ReadyIn <= UsableEndurance * vehicle.EnduranceLeft
            || !steps.Exists(step => step.Works)
        )
            return whole;

        // With little endurance left, it may be quicker to be serviced before any work.
        bool[] servicesFirst = vehicle.EnduranceLeft < vehicle.Endurance ? [false, true] : [false];
        return servicesFirst
            .SelectMany(first => Slacks.Select(slack => Split(slack, first)).TakeWhile(sorties => sorties is not null))
            .Select(sorties => new Trajectory(clock, sorties!))
            .MinBy(trajectory => trajectory.Time);
    }

    /// <summary>The way from the start to the home, with no work.</summary>
    public List<Waypoint> StraightHome() => InTransit(transit.StartToHome());

    /// <summary>The time to a point and straight back.</summary>
    public double RoundTrip(Vec point) => 2 * clock.TimeOf(default, WayHome(point)) + vehicle.TurnTime;

    private List<List<Waypoint>>? Split(double slack, bool isServicedFirst)
    {
        List<List<Waypoint>> sorties = isServicedFirst ? [StraightHome()] : [];
        var last = path.FindLastIndex(waypoint => waypoint.Working);
        var from = new Place(1, path[0].Point);
        while (true)
        {
            rules.Cancellation.ThrowIfCancellationRequested();
            while (!path[from.Step].Working || from.Point == path[from.Step].Point)
                from = new Place(from.Step + 1, path[from.Step].Point);
            if (sorties.Count == MostSorties)
            {
                OutOfRange = null;
                return null;
            }

            var (origin, endurance) = sorties.Count == 0 ? (start, vehicle.EnduranceLeft) : (home, vehicle.Endurance);
            var wayBack = WayTo(origin, from.Point);

            // After a stop, the robot may have to turn round before it leaves.
            var outward = clock.TimeOf(-Heading(from.Step), wayBack);
            outward += sorties.Count > 0 ? vehicle.TurnTime : 0;
            var deadline = TimeAt(from) + UsableEndurance * endurance - outward;
            if (Farthest(from, last, deadline) is not { } to)
            {
                OutOfRange = from.Point;
                if (sorties.Count > 0 || (origin.Place == home.Place && endurance == vehicle.Endurance))
                    return null;
                sorties.Add(StraightHome());
                continue;
            }

            var isLast = to == EndOf(last);
            var end = isLast ? to : Cheapest(from, to, slack);
            sorties.Add(Sortie(wayBack, from, end, goesHome: !isLast || !endsAnywhere));
            if (isLast)
                return sorties;
            from = end;
        }
    }

    /// <summary>
    /// The last place at work from which the robot is home by a deadline, or null if it gets nowhere.
    /// </summary>
    private Place? Farthest(Place from, int last, double deadline)
    {
        if (endsAnywhere && TimeAt(EndOf(last)) <= deadline)
            return EndOf(last);
        var step = from.Step;
        while (step < last && TimeAt(EndOf(step)) < deadline)
            step++;
        for (var latest = deadline; step >= from.Step; step--)
        {
            rules.Cancellation.ThrowIfCancellationRequested();
            var begin = new Place(step, step == from.Step ? from.Point : path[step - 1].Point);
            if (!path[step].Working || TimeAt(begin) > latest)
                continue;
            if (IsHomeBy(EndOf(step), deadline))
                return EndOf(step);
            if (FarthestWithin(step, begin.Point, deadline) is { } place)
                return place;

            // A second earlier, the robot was at most a second nearer home. That rules out the steps just before.
            var lateness = HomeAt(begin) - deadline - TurnsInDoubt * vehicle.TurnTime;
            latest = Math.Min(latest, TimeAt(begin) - lateness / 2);
        }

        return null;
    }

    /// <summary>The same within one step. Both pieces of the step stay long enough to drive.</summary>
    private Place? FarthestWithin(int step, Vec begin, double deadline)
    {
        var end = path[step].Point;
        var margin = 1.001 * rules.LeastStep / begin.DistanceTo(end);
        var (near, far) = (Vec.Lerp(begin, end, margin), Vec.Lerp(end, begin, margin));
        if (margin > 0.5 || !IsHomeBy(new Place(step, near), deadline))
            return null;
        for (var halving = 0; halving < Halvings && near.DistanceTo(far) > vehicle.Swath / 100; halving++)
        {
            var middle = (near + far) / 2;
            (near, far) = IsHomeBy(new Place(step, middle), deadline) ? (middle, far) : (near, middle);
        }

        return new Place(step, near);
    }

    /// <summary>Moves the end of a sortie back to where the stop costs least for the work done.</summary>
    private Place Cheapest(Place from, Place to, double slack)
    {
        var began = TimeAt(from);
        var work = TimeAt(to) - began;
        var deadline = HomeAt(to);
        double Rate(Place place, double roundTrip) => (vehicle.ServiceTime + roundTrip) / (TimeAt(place) - began);

        // No way home is shorter than the straight line, so that bounds the rate of a stop at little cost.
        List<(Place Place, double LeastRate)> stops = [];
        for (var step = to.Step - 1; step >= from.Step && TimeAt(EndOf(step)) - began > (1 - slack) * work; step--)
        {
            if (!path[step].Working)
                continue;
            var straight = clock.TimeOf(default, [new(path[step].Point, false), new(home.Place, false)]);
            stops.Add((EndOf(step), Rate(EndOf(step), 2 * straight + vehicle.TurnTime)));
        }

        var best = Rate(to, RoundTrip(to.Point));
        foreach (
            var (stop, _) in stops
                .OrderBy(each => each.LeastRate)
                .Take(MostStopsTried)
                .TakeWhile(each => each.LeastRate < best)
        )
        {
            var rate = Rate(stop, RoundTrip(stop.Point));
            if (rate < best && IsHomeBy(stop, deadline))
                (to, best) = (stop, rate);
        }

        return to;
    }

    private List<Waypoint> Sortie(List<Waypoint> wayBack, Place from, Place to, bool goesHome) =>
        [
            .. Enumerable.Reverse(wayBack),
            .. path[from.Step..to.Step],
            new Waypoint(to.Point, true),
            .. (goesHome ? WayHome(to.Point) : []).Skip(1),
        ];

    private bool IsHomeBy(Place place, double deadline) => TimeAt(place) <= deadline && HomeAt(place) <= deadline;

    private Place EndOf(int step) => new(step, path[step].Point);

    private Vec Heading(int step) => whole.Segments[step - 1].To.Heading;

    /// <summary>At the beginning of a step, the robot has already turned onto it.</summary>
    private double TimeAt(Place place) => whole.TimeAt(place.Step - 1, place.Point);

    private double HomeAt(Place place) => TimeAt(place) + clock.TimeOf(Heading(place.Step), WayHome(place.Point));

    private List<Waypoint> WayHome(Vec point) => WayTo(home, point);

    private List<Waypoint> WayTo(Station station, Vec point)
    {
        if (ways.TryGetValue((station.Place, point), out var known))
            return known;
        rules.Cancellation.ThrowIfCancellationRequested();
        ways.Add((station.Place, point), InTransit(transit.To(station, point)));
        return ways[(station.Place, point)];
    }

    private List<Waypoint> InTransit(Vec[] way) =>
        lengthener.Apply(Step.InTransit(way), mayMoveWork: false).ConvertAll(step => step.Waypoint);

    /// <summary>A point on the step that leads to the waypoint with some index.</summary>
    private readonly record struct Place(int Step, Vec Point);
}
