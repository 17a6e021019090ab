using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Scheduling;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>What the verifier measured of one route.</summary>
/// <param name="Ground">What becomes of its region's ground.</param>
/// <param name="LeavesRegion">Whether it drives outside its region.</param>
/// <param name="LeavesWorkspace">Whether it crosses the gap between two parts.</param>
internal sealed record RouteFindings(CoveredGround Ground, bool LeavesRegion, bool LeavesWorkspace);

/// <summary>Either the broken promises, or the findings for each robot.</summary>
internal sealed record RouteVerdict(IReadOnlyList<string> Violations, IReadOnlyList<RouteFindings> Findings);

/// <summary>Checks every promise about routes, on the coordinates that leave. It sees nothing of the planner.</summary>
internal sealed class RouteVerifier(CleanProblem problem, CancellationToken cancellation)
{
    /// <summary>The promise is 0.2%. The rest is the margin for measuring on scan lines.</summary>
    private const double MostMissed = 0.00192;

    /// <summary>Over a shift. Its first routes may have used nearly all of the part above, and that is measured again.</summary>
    private const double MostMissedInShift = 0.00198;

    /// <summary>Of the ground that is left, where a shift has skipped all that it may.</summary>
    private const double AlwaysAllowed = 0.0003;

    /// <summary>This part of the workspace is too little to measure.</summary>
    private const double Negligible = 1e-6;

    private readonly Course course = new(problem, cancellation);

    /// <param name="regions">The regions of the answer, each with its route.</param>
    /// <param name="grounds">The same regions, in the chart's coordinates.</param>
    /// <param name="done">What a shift has finished.</param>
    public RouteVerdict Check(IReadOnlyList<Region> regions, Figure[] grounds, DoneGround? done = null)
    {
        FleetRobot[] fleet =
        [
            .. problem.Fleet.Zip(regions, (robot, region) =>
                robot with
                {
                    Start = robot.Start ?? problem.Chart.ToVec(region.Start),
                }
            ),
        ];
        var routeOf = regions.ToDictionary(region => region.RobotId, region => region.Route!, StringComparer.Ordinal);
        double MetAt(Condition condition) =>
            routeOf.GetValueOrDefault(condition.RobotId)?.Legs.ElementAtOrDefault(condition.Legs - 1) is { } leg
                ? leg.StartTime + leg.Time
                : double.NaN;

        var duty = DutyOf(fleet, done);
        var driven = SideBySide.Run(regions.Count, i => Drive(fleet[i], regions[i], grounds[i], duty, MetAt));
        foreach (var (region, (_, faults)) in regions.Zip(driven))
            if (faults.Count > 0)
                return Failed(region, faults);

        Route[] stated = [.. regions.Select(region => region.Route!)];
        if (
            problem.Options.Separation > 0
            && new SeparationCheck(problem, course, fleet, stated, cancellation).Fault() is { } meeting
        )
            return new RouteVerdict([meeting], []);

        var routes = Array.ConvertAll(driven, each => each.Route!);
        var meter = new CoverageMeter(course, routes, cancellation);
        var findings = SideBySide.Run(routes.Length, i => new RouteFindings(
            meter.Measure(routes[i]),
            routes[i].LeavesRegion,
            routes[i].LeavesWorkspace
        ));
        var inReach = findings.Sum(each => each.Ground.Unfinished - each.Ground.OutOfReach);
        var missed = findings.Sum(each => each.Ground.Missed);
        var allowed = done is null
            ? MostMissed * inReach
            : AllowedInShift(done, inReach, findings.Sum(each => each.Ground.OutOfReach));
        return missed <= Math.Max(allowed, Negligible * problem.TotalArea)
            ? new RouteVerdict([], findings)
            : new RouteVerdict(
                [
                    FormattableString.Invariant(
                        $"The routes cover only {100 * (1 - missed / inReach):F3}% of the ground in reach."
                    ),
                ],
                []
            );
    }

    /// <summary>Whether a robot that has a start can drive a route with no conditions, whatever its region and its coverage.</summary>
    public bool Allows(FleetRobot robot, Route route)
    {
        var start = problem.Chart.ToPosition(robot.Stand);
        if (
            FaultOfTimetable(robot, route, start, problem.Chart.ToPosition(robot.HomeStand), _ => double.NaN)
            is not null
        )
            return false;
        var ways = new WayCheck(course, robot);
        return ways.StretchesOf(route, problem.Chart)
            .All(each => ways.Faults(each.Steps, each.Working, Array.ConvertAll(each.Steps, _ => true)).Count == 0);
    }

    /// <summary>The promise is for the whole shift, so what earlier routes skipped counts against it.</summary>
    private double AllowedInShift(DoneGround done, double inReach, double outOfReach)
    {
        var job = new Surface(Frame.Planar).Area(course.Unfinished(course.Ground.Figure)) - outOfReach;
        return Math.Max(MostMissedInShift * job - done.SkippedArea, AlwaysAllowed * inReach);
    }

    private FleetDuty DutyOf(FleetRobot[] fleet, DoneGround? done)
    {
        var rooms = RoomsDueToFleet(fleet);
        var finished = course.Overlay.ToShapes((done?.Ground ?? new([])).Map(course.ToPlane));
        if (problem.Shift is null || course.Width == 0)
            return new FleetDuty(rooms, finished, null);
        var centres = course.WorkingIn(new Figure([.. rooms.Select(room => course.Rooms.Figure.Polygons[room])]));
        return new FleetDuty(rooms, finished, new WorkRoom(centres, fleet.Min(robot => robot.Vehicle!.Swath)));
    }

    /// <summary>
    /// A balance of time chooses the shares, so it must give each room to robots that get there. Capacities, and limits
    /// of area, can force a robot to hold ground that it cannot reach. In a shift, coverage outranks both.
    /// </summary>
    private int[] RoomsDueToFleet(FleetRobot[] fleet)
    {
        var choosesShares =
            problem.Options.Balance == Balance.Time && fleet.All(robot => double.IsInfinity(robot.MaxArea));
        if (course.Width == 0 || (!choosesShares && problem.Shift is null))
            return [];
        var access = new Access(course);
        var rooms = fleet
            .Where(robot => robot.LostHome is null)
            .Select(robot => access.RoomsFrom(course.ToPlane(robot.Start!.Value), region: null));

        // The first room of each is its own, and one that is kept in its part gets to no other.
        return [.. rooms.SelectMany(each => problem.Options.KeepRobotsInParts ? each.Take(1) : each).Distinct()];
    }

    private (DrivenRoute? Route, List<string> Faults) Drive(
        FleetRobot robot,
        Region region,
        Figure ground,
        FleetDuty duty,
        Func<Condition, double> metAt
    )
    {
        var fault = FaultOfTimetable(
            robot,
            region.Route!,
            region.Start,
            problem.Chart.ToPosition(robot.HomeStand),
            metAt
        );
        if (fault is not null)
            return (null, [fault]);
        var route = new DrivenRoute(problem, course, robot, region.Route!, ground, duty);
        return (route, route.Faults(cancellation));
    }

    private string? FaultOfTimetable(
        FleetRobot robot,
        Route route,
        Position start,
        Position home,
        Func<Condition, double> metAt
    ) =>
        Timetable.FaultOfOrder(route, start, robot.Home is null ? start : home, problem.Options.RouteEnd)
        ?? Timetable.FaultOfFigures(problem, course, route, robot, metAt, cancellation);

    private static RouteVerdict Failed(Region region, List<string> faults) =>
        new([.. faults.Distinct().Select(fault => $"The route of robot {Quoted(region.RobotId)} {fault}.")], []);
}
