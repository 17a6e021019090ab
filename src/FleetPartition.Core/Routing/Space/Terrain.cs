using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Routing.Space;

/// <summary>A workspace with its zones, in the frame of routes. Threads may share one.</summary>
internal sealed class Terrain
{
    /// <summary>
    /// Finished zones grow by this part of the map. One drawn along a wall would leave a sliver to work in.
    /// </summary>
    private const double FinishedMargin = 1e-8;

    private readonly Overlay overlay;
    private readonly Lazy<Shapes> finished;

    private readonly EffortMap efforts;
    private readonly bool isBalancedByTime;

    public Terrain(CleanProblem problem)
    {
        Space = problem.Space;
        Land = problem.Land;
        overlay = Space.Overlay;
        isBalancedByTime = problem.Options.Balance == Balance.Time;
        var zones = problem.WholeZones().ToLookup(zone => zone.Effort == 0);
        finished = new(() =>
            Grown([.. zones[true].Select(zone => overlay.ToShapes(zone.Ground.Map(Frame.FromChart)))])
        );

        efforts = new EffortMap([
            .. zones[false].Select(zone => (Space.RoomOf(zone.Ground.Map(Frame.FromChart)), zone.Effort)),
        ]);
    }

    public FreeSpace Space { get; }

    public OpenLand Land { get; }

    public RouteFrame Frame => Space.Frame;

    /// <summary>No two points of the workspace are further apart.</summary>
    public double Diameter => Math.Sqrt(2) * Space.Ground.Figure.Bounds.Size;

    /// <summary>The clock of a robot that has a start.</summary>
    public Clock ClockOf(FleetRobot robot) => new(robot.Vehicle!, Frame, efforts, robot.Stand, robot.HomeStand);

    /// <summary>The mean effort along a working step.</summary>
    public double EffortAlong(Edge step) => efforts.Along(step.From, step.To);

    /// <summary>The finished zones, a little larger than they are.</summary>
    public Figure Finished => overlay.ToFigure(finished.Value);

    /// <summary>How a robot drives where it has no ground to cover.</summary>
    public DrivingRules RulesOf(Territory territory, CancellationToken cancellation) =>
        new(territory, Steering.Of(territory.Vehicle, Diameter, Frame.Tolerance), cancellation)
        {
            LeastStep = DrivingRules.LeastStepOf(territory.Swath, Frame),
        };

    /// <summary>Some ground of the frame less the finished zones.</summary>
    public Figure Unfinished(Shapes shapes) => overlay.ToFigure(overlay.Difference(shapes, finished.Value));

    /// <summary>A robot that may drive wherever it gets to, and has nothing to cover yet.</summary>
    public Territory Everywhere(FleetRobot robot)
    {
        var (start, home) = StationsOf(robot);
        return new Territory(robot.Vehicle!, start, home, Space.Ground, new Figure([]), Space.AllRooms, Space.AllRooms)
        {
            Screens = Space.ScreensFor(robot.Vehicle!.Swath),
        };
    }

    /// <summary>Where a robot that has a start may drive and work. The region is in the chart's coordinates.</summary>
    public Territory TerritoryOf(Figure chartRegion, FleetRobot robot)
    {
        var region = chartRegion.Map(Frame.FromChart);
        var (start, home) = StationsOf(robot);
        var vehicle = robot.Vehicle!;
        var own = Space.RoomOf(region);
        var whole = new Territory(vehicle, start, home, own, region, own, own);
        if (vehicle.Width == 0 && finished.Value.IsEmpty)
            return whole;

        var shapes = overlay.ToShapes(region);
        var unfinished = finished.Value.IsEmpty ? region : Unfinished(shapes);
        if (vehicle.Width == 0)
            return whole with { Unfinished = unfinished, Working = Space.RoomOf(unfinished) };

        var drivable = Space.IndexAt(start.Entry) is var room and >= 0 ? Drivable(shapes, room) : overlay.Collect([]);
        var driving = Space.RoomOf(overlay.ToFigure(drivable));
        return whole with
        {
            Unfinished = unfinished,
            Driving = driving,
            Working = finished.Value.IsEmpty ? driving : Space.RoomOf(Unfinished(drivable)),
            Screens = Space.ScreensFor(vehicle.Swath),
        };
    }

    private (Station Start, Station Home) StationsOf(FleetRobot robot)
    {
        Station StationAt(Vec[] wayIn, Vec chartPoint)
        {
            var point = Frame.FromChart(chartPoint);
            return new(Array.ConvertAll(wayIn, Frame.FromChart), point, Space.EntryFrom(point) ?? point);
        }

        var start = StationAt(robot.WayIn, robot.Start!.Value) with { IsLedOut = robot.IsLedOut };
        return (start, robot.Home is { } home ? StationAt(home.WayIn, home.Start) : start);
    }

    private Shapes Grown(Shapes[] zones)
    {
        var union = overlay.Union(zones);
        var margin = Math.Max(FinishedMargin * Space.Ground.Figure.Bounds.Size, 4 * Frame.Tolerance);
        return union.IsEmpty ? union : overlay.GrowSlightly(union, margin);
    }

    /// <summary>
    /// In another part than its own, a robot is set down in the room that holds most of its ground. Under a balance of
    /// time it is the largest room, since the ground was shared out for that.
    /// </summary>
    private Shapes Drivable(Shapes region, int home)
    {
        var common = Array.ConvertAll(Space.Polygons, room => new Lazy<Shapes>(() =>
            overlay.Intersection(region, room)
        ));
        var partsMet = Enumerable
            .Range(0, common.Length)
            .Where(room => Space.PartOf(room) != Space.PartOf(home) && !common[room].Value.IsEmpty)
            .Select(Space.PartOf)
            .ToHashSet();
        double Weight(int room) =>
            !partsMet.Contains(Space.PartOf(room)) ? 0
            : isBalancedByTime ? Space.Polygons[room].Area
            : common[room].Value.Area;
        var rooms = Land.Destinations(home, Weight).Prepend(home);
        return overlay.Collect([.. rooms.SelectMany(room => Overlay.PolygonsOf(common[room].Value))]);
    }
}
