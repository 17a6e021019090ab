using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Cleaning;

/// <summary>With a separation, finds the robots that have left the fleet and still stand somewhere, and the ground that they close.</summary>
internal sealed class StoppedRobots(Problem problem, Chart chart, Surface surface)
{
    /// <summary>The corners of the polygon round a robot. They lie 0.2% further out than its sides.</summary>
    private const int Corners = 48;

    /// <summary>The ground that is closed reaches this many times as far as it must, for its corners and for rounding.</summary>
    private const double Wider = 1.01;

    private readonly double separation = problem.Options.Separation;
    private readonly double width = problem.Options.RobotWidth;

    /// <summary>The robots for which the request gives progress, and a polygon round each that keeps the others away.</summary>
    /// <exception cref="InvalidProblemException">One of them stands at another's home.</exception>
    public (StoppedRobot[] Robots, Figure[] Closed) Find(RouteInForce[] routes, RouteFrame frame, List<Notice> notices)
    {
        if (separation == 0 || problem.Progress.Count == 0)
            return ([], []);
        var gone = problem
            .Progress.Select(each => each.RobotId)
            .Except(problem.Robots.Select(robot => robot.Id))
            .ToHashSet();

        // One that stood there in the plan in force was allowed to then.
        (StoppedRobot Robot, bool MayCrowd)[] stopped =
        [
            .. routes
                .Where(route => gone.Contains(route.RobotId))
                .Select(route =>
                    (new StoppedRobot { RobotId = route.RobotId, Place = route.Place }, route.Place == route.Home)
                ),
            .. (problem.PreviousPlan!.RouteSummary?.StoppedRobots ?? [])
                .Where(robot => gone.Contains(robot.RobotId))
                .Select(robot => (robot, true)),
        ];
        (string Id, Position Place)[] homes =
        [
            .. from robot in problem.Robots
            let home = robot.Home ?? robot.Start ?? Array.Find(routes, route => route.RobotId == robot.Id)?.Home
            where home is not null
            select (robot.Id, home.Value),
        ];
        notices.AddRange(stopped.Select(each => NoticeOf(each.Robot)));
        Figure[] closed =
        [
            .. stopped
                .Select(each => Around(each.Robot.Place, Kept(each.Robot, each.MayCrowd, homes), frame))
                .OfType<Figure>(),
        ];
        return ([.. stopped.Select(each => each.Robot)], closed);
    }

    private static Notice NoticeOf(StoppedRobot robot) =>
        Notice(
            "ROBOT_STOPPED",
            $"Robot {Quoted(robot.RobotId)} has left the fleet, and stands at {Place(robot.Place)}. The others keep clear of it, and leave the ground under it. "
                + $"Give it a progress of 0 for as long as it stands there.",
            [robot.RobotId],
            robot.Place
        );

    /// <summary>The distance that others keep from a robot. The rules for crowded docks hold for one that is parked.</summary>
    private double Kept(StoppedRobot robot, bool mayCrowd, (string Id, Position Place)[] homes)
    {
        var (id, nearest) = homes
            .Select(home => (home.Id, Distance: surface.Length(chart.ToVec(home.Place), chart.ToVec(robot.Place))))
            .DefaultIfEmpty(("", double.PositiveInfinity))
            .MinBy(each => each.Item2);
        if (nearest >= Wider * separation)
            return separation;
        if (mayCrowd)
            return nearest < (width > 0 ? Math.Min(width, separation) : separation) ? 0 : nearest / Wider;
        throw Refusal(
            "NO_SAFE_ORDER",
            "options.separation",
            $"Robot {Quoted(robot.RobotId)} has stopped at {Place(robot.Place)}, within the separation of the home of robot {Quoted(id)}. "
                + $"Move it and leave out its progress, or give {Quoted(id)} another home.",
            robot.RobotId,
            robot.Place
        );
    }

    /// <summary>Robots keep about half their width from any wall, so the polygon is smaller by that.</summary>
    private Figure? Around(Position place, double distance, RouteFrame frame)
    {
        const double LeastOfDistance = 0.05;
        if (distance == 0)
            return null;
        var centre = frame.FromChart(chart.ToVec(place));
        var radius =
            Math.Max(1.001 * distance - Clearance.Kept * width, LeastOfDistance * distance)
            / double.CosPi(1.0 / Corners);
        var corners = Enumerable
            .Range(0, Corners)
            .Select(i => double.SinCosPi(2.0 * i / Corners))
            .Select(angle => new Vec(angle.CosPi, angle.SinPi) * radius);
        Vec[][] rings =
        [
            [.. corners.Select(corner => frame.ToChart(centre + frame.Lengthened(corner)))],
        ];
        return new Figure([rings]);
    }
}
