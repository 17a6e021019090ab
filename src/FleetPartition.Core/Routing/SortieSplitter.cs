using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing;

/// <summary>Cuts a path into sorties that each get home within the robot's endurance.</summary>
internal sealed class SortieSplitter(
    Terrain terrain,
    Territory territory,
    Transit transit,
    Machine machine,
    bool endsAnywhere,
    CancellationToken cancellation
)
{
    public const int MostSorties = 1000;

    /// <summary>Leaves room for the rounding of the coordinates.</summary>
    private const double UsableEndurance = 1 - 1e-5;

    private const int Halvings = 14;

    /// <summary>A sortie may end early by this part of its work, to end nearer home.</summary>
    private static readonly double[] Slacks = [0, 0.1, 0.3];

    private readonly double turnTime = machine.TurnTime * terrain.Frame.Distortion;
    private readonly Dictionary<Vec, Vec[]> waysHome = [];
    private readonly Vec[] lastStops = [territory.Start, .. Enumerable.Reverse(territory.WayIn)];
    private List<Waypoint> path = [];

    /// <summary>The time at which the robot would reach each point without a stop, before it turns there.</summary>
    private double[] arrivals = [];

    /// <summary>After a failure: the point that could not be worked, or null if there were too many sorties.</summary>
    public Vec? OutOfRange { get; private set; }

    /// <summary>The sorties, or null if the endurance is too short.</summary>
    public List<List<Waypoint>>? Split(List<Waypoint> whole)
    {
        if (double.IsInfinity(machine.Endurance))
            return [whole];
        path = whole;
        arrivals = new double[path.Count];
        for (var i = 1; i < path.Count; i++)
            arrivals[i] = Departure(i - 1) + Driving(path[i - 1].Point, path[i]);
        if (arrivals[^1] <= UsableEndurance * machine.Endurance)
            return [whole];
        return Slacks
            .Select(Split)
            .TakeWhile(sorties => sorties is not null)
            .MinBy(sorties => sorties!.Sum(sortie => TimeOf(sortie) + machine.ServiceTime));
    }

    /// <summary>The time to a point and straight back.</summary>
    public double RoundTrip(Vec point) => 2 * Homeward(default, point) + turnTime;

    private List<List<Waypoint>>? Split(double slack)
    {
        List<List<Waypoint>> sorties = [];
        var last = path.FindLastIndex(waypoint => waypoint.Working);
        var from = new Place(1, path[0].Point);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            while (!path[from.Segment].Working || from.Point == path[from.Segment].Point)
                from = new Place(from.Segment + 1, path[from.Segment].Point);
            if (sorties.Count == MostSorties)
                return null;

            // After a stop, the robot may have to turn round before it leaves.
            var outward = Homeward(-Heading(from.Segment), from.Point) + (sorties.Count > 0 ? turnTime : 0);
            var deadline = TimeAt(from) + UsableEndurance * machine.Endurance - outward;
            if (Farthest(from, last, deadline) is not { } to)
            {
                OutOfRange = from.Point;
                return null;
            }

            var isLast = to == EndOf(last);
            var end = isLast ? to : Cheapest(from, to, slack);
            sorties.Add(Sortie(from, end, goesHome: !isLast || !endsAnywhere));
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
        if (endsAnywhere && arrivals[last] <= deadline)
            return EndOf(last);
        var segment = from.Segment;
        while (segment < last && arrivals[segment] < deadline)
            segment++;
        for (; segment >= from.Segment; segment--)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!path[segment].Working)
                continue;
            if (IsHomeBy(EndOf(segment), deadline))
                return EndOf(segment);
            var (near, far) = (segment == from.Segment ? from.Point : path[segment - 1].Point, path[segment].Point);
            var leastStep = Math.Min(machine.Swath / 4, near.DistanceTo(far) / 2);
            near = Vec.Lerp(near, far, leastStep / near.DistanceTo(far));
            if (!IsHomeBy(new Place(segment, near), deadline))
                continue;
            for (var halving = 0; halving < Halvings && near.DistanceTo(far) > machine.Swath / 100; halving++)
            {
                var middle = (near + far) / 2;
                (near, far) = IsHomeBy(new Place(segment, middle), deadline) ? (middle, far) : (near, middle);
            }

            return new Place(segment, near);
        }

        return null;
    }

    /// <summary>Moves the end of a sortie back to where the stop costs least for the work done.</summary>
    private Place Cheapest(Place from, Place to, double slack)
    {
        var began = TimeAt(from);
        var work = TimeAt(to) - began;
        var deadline = TimeAt(to) + Homeward(Heading(to.Segment), to.Point);
        double Rate(Place place) => (machine.ServiceTime + RoundTrip(place.Point)) / (TimeAt(place) - began);
        for (
            var segment = to.Segment - 1;
            segment >= from.Segment && arrivals[segment] - began > (1 - slack) * work;
            segment--
        )
            if (path[segment].Working && Rate(EndOf(segment)) < Rate(to) && IsHomeBy(EndOf(segment), deadline))
                to = EndOf(segment);
        return to;
    }

    private List<Waypoint> Sortie(Place from, Place to, bool goesHome) =>
        [
            .. Enumerable.Reverse(WayHome(from.Point)).Select(point => new Waypoint(point, false)),
            .. path[from.Segment..to.Segment],
            new Waypoint(to.Point, true),
            .. (goesHome ? WayHome(to.Point) : []).Skip(1).Select(point => new Waypoint(point, false)),
        ];

    private double TimeOf(List<Waypoint> sortie) =>
        sortie
            .Zip(sortie.Skip(1), (from, to) =>
                Driving(from.Point, to) - from.Point.DistanceTo(to.Point) / machine.Speed
            )
            .Sum() + TransitTime(default, [.. sortie.Select(waypoint => waypoint.Point)]);

    private bool IsHomeBy(Place place, double deadline) =>
        TimeAt(place) <= deadline && TimeAt(place) + Homeward(Heading(place.Segment), place.Point) <= deadline;

    private Place EndOf(int segment) => new(segment, path[segment].Point);

    private Vec Heading(int segment) => path[segment].Point - path[segment - 1].Point;

    private double Departure(int point) =>
        point == 0 ? 0 : arrivals[point] + turnTime * Polyline.Turn(Heading(point), Heading(point + 1));

    private double TimeAt(Place place) =>
        Departure(place.Segment - 1)
        + Driving(path[place.Segment - 1].Point, path[place.Segment] with { Point = place.Point });

    private double Driving(Vec from, Waypoint to) =>
        from.DistanceTo(to.Point) * (to.Working ? terrain.Efforts.Along(from, to.Point) : 1) / machine.Speed;

    private double Homeward(Vec heading, Vec point) => TransitTime(heading, WayHome(point));

    private double TransitTime(Vec heading, Vec[] way) =>
        Polyline.Cost(heading, way, default, turnTime * machine.Speed, terrain.Frame.Tolerance) / machine.Speed;

    private Vec[] WayHome(Vec point)
    {
        if (!waysHome.ContainsKey(point))
            waysHome.Add(point, [.. transit.Path(point, territory.Entry), .. lastStops]);
        return waysHome[point];
    }

    /// <summary>A point on the segment that leads to a waypoint.</summary>
    private readonly record struct Place(int Segment, Vec Point);
}
