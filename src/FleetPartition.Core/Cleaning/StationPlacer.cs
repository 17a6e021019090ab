using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Cleaning;

/// <summary>Places the start and the home of a robot that is under way, which is taken to be wherever it says.</summary>
internal sealed class StationPlacer(
    CleanProblem problem,
    StartPlacer placer,
    Lazy<Figure> groundBefore,
    List<Notice> notices
)
{
    private readonly FreeSpace space = problem.Space;
    private readonly RouteFrame frame = problem.Space.Frame;
    private readonly WayOut wayOut = new(
        problem.Space,
        new(() =>
            new FreeSpace(groundBefore.Value, problem.Space.Frame, problem.Space.Width, problem.Overlay.Cancellation)
        )
    );

    /// <summary>The robot with its start and its home.</summary>
    /// <exception cref="InvalidProblemException">One of them cannot be used.</exception>
    public FleetRobot Place(FleetRobot robot, Robot given, int index)
    {
        var route = robot.InForce;
        var givenHome = given.Home ?? (given.Start is null ? route?.Home : null);
        var home = givenHome is { } place ? placer.PlaceHome(place, index, robot.Id, problem.Options) : null;
        var position = given.Start ?? route?.Place ?? givenHome ?? AnyPlace();
        var start =
            home is not null && IsAtHome(position, givenHome!.Value, home, robot)
                ? home
                : Standing(position, robot, index, home);
        var placed = robot with
        {
            Start = start.Start,
            Part = start.Part,
            WayIn = start.WayIn,
            IsLedOut = start.IsLedOut,
        };
        if (home is null)
            return WithoutHome(placed, route);
        if (home == start)
            return placed;
        return AreLinked(RoomOf(start), RoomOf(home)) ? placed with { Home = home } : ShutIn(placed, home, index);
    }

    /// <summary>A robot that has parked is never exactly on its dock.</summary>
    private bool IsAtHome(Position position, Position given, PlacedStart home, FleetRobot robot)
    {
        var point = problem.Chart.ToVec(position);
        if (position == given || point == home.Stand)
            return true;
        var hasParked = robot.InForce is { } route ? route.Place == route.Home : problem.Shift is not null;
        return hasParked && problem.Surface.Length(point, home.Stand) <= RouteCutter.OnRoute * robot.Vehicle!.Swath;
    }

    private Position AnyPlace()
    {
        var rooms = space.AllRooms.Figure.IsEmpty ? space.Ground.Figure : space.AllRooms.Figure;
        var largest = rooms.Parts().MaxBy(new Surface(Frame.Planar).Area)!;
        return problem.Chart.ToPosition(frame.ToChart(InnerPoint.Of(largest.Rings, new Vec(1, 1))));
    }

    private PlacedStart Standing(Position position, FleetRobot robot, int index, PlacedStart? home)
    {
        var chartPoint = problem.Chart.ToVec(position);
        var point = frame.FromChart(chartPoint);
        var isOnGround = space.Ground.Holds(point);
        var isReplan = problem.Previous.Length > 0;
        if (!isReplan || (isOnGround && (!Vehicles.AreNeeded(problem.Options) || IsOpen(space.RoomFrom(point), home))))
            return placer.PlaceStanding(position, index, robot.Id, problem.Options);

        var wasGround = wayOut.WasGround(point);
        if (!wasGround && AlongRoute(robot.InForce, position) is { } onward)
            return Led(chartPoint, onward);
        var isClosed = wasGround || problem.Land.IsInObstacle(point);
        if (!isClosed || wayOut.From(point, room => IsGoal(room, home)) is not { } way)
            return placer.PlaceStanding(position, index, robot.Id, problem.Options);

        var length = Edge.OfPath(way).Sum(step => step.Length);
        notices.Add(
            Notice(
                "ROBOT_LED_OUT",
                $"Robot {Quoted(robot.Id)} stands in a place that is closed to it. Its route leaves by the shortest way, "
                    + $"which is {Length(length, problem.Surface.Frame)} long. Check that it can pass there.",
                [robot.Id],
                position
            )
        );
        return Led(chartPoint, way);
    }

    private bool IsOpen(int? room, PlacedStart? home) =>
        room is { } index && (!space.IsPocket(index) || (home is not null && room == RoomOf(home)));

    private bool IsGoal(int room, PlacedStart? home) =>
        home is null ? !space.IsPocket(room) : AreLinked(room, RoomOf(home));

    /// <summary>A robot that its route has taken off the ground goes on as planned, until it fits.</summary>
    private Vec[]? AlongRoute(RouteInForce? route, Position position)
    {
        if (route?.Rest is not [var sortie, ..] || sortie[0].Path[0] != position)
            return null;
        var points = sortie.TakeWhile(leg => !leg.Working).SelectMany(leg => leg.Path.Skip(1)).Prepend(position);
        var way = Array.ConvertAll(problem.Chart.ToRing([.. points]), frame.FromChart);
        var end = Array.FindIndex(way, point => space.IndexAt(point) is var room and >= 0 && !space.IsPocket(room));
        return end > 0 ? way[..(end + 1)] : null;
    }

    private PlacedStart Led(Vec chartPoint, Vec[] way) =>
        new(frame.ToChart(way[^1]), PartAt(frame.ToChart(way[^1])), [chartPoint, .. way[1..^1].Select(frame.ToChart)])
        {
            IsLedOut = true,
        };

    private int PartAt(Vec point) =>
        Math.Max(
            0,
            Array.FindIndex(problem.Parts, part => new Outline(part.Ground.Rings).Holds(point, problem.Tolerance))
        );

    private int? RoomOf(PlacedStart place) => space.RoomFrom(frame.FromChart(place.Start));

    private bool AreLinked(int? room, int? other) =>
        room is { } from
        && other is { } to
        && (from == to || (!problem.Options.KeepRobotsInParts && problem.Land.Crossing(from, to) is not null));

    /// <summary>A robot with no home of its own comes back to its start, but not into a closed place.</summary>
    private FleetRobot WithoutHome(FleetRobot robot, RouteInForce? route)
    {
        var mustReturn = problem.Options.RouteEnd == RouteEnd.Start || double.IsFinite(robot.Vehicle?.Endurance ?? 0);
        if (
            route is not null
            && mustReturn
            && problem.Surface.Length(problem.Chart.ToVec(route.Home), robot.Stand) > route.Route.Swath
        )
            notices.Add(
                Notice(
                    "HOME_IS_START",
                    $"Robot {Quoted(robot.Id)} has no home, so it comes back to where it stands now, and is serviced there. "
                        + $"In the plan in force, its home is {Wording.Place(route.Home)}.",
                    [robot.Id]
                )
            );
        return robot.IsLedOut ? robot with { Home = new(robot.Start!.Value, robot.Part!.Value, []) } : robot;
    }

    private FleetRobot ShutIn(FleetRobot robot, PlacedStart home, int index)
    {
        var place = problem.Chart.ToPosition(robot.Stand);
        if (problem.Shift is null || space.Width == 0)
            throw Refusal(
                "HOME_OUT_OF_REACH",
                $"robots[{index}].home",
                $"No way on which it fits leads from the start of robot {Quoted(robot.Id)} to its home.",
                robot.Id,
                place
            );
        notices.Add(
            Notice(
                "HOME_OUT_OF_REACH",
                $"No way on which it fits leads robot {Quoted(robot.Id)} to its home. It has no legs, and stays where it is.",
                [robot.Id],
                place
            )
        );
        return robot with { LostHome = home };
    }
}
