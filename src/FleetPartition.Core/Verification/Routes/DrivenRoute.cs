using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>One robot's route laid on the course, and the promises about where it goes.</summary>
internal sealed class DrivenRoute
{
    private readonly Course course;
    private readonly Route route;
    private readonly Vec start;
    private readonly Vec? dock;
    private readonly Edge[][] legs;
    private readonly Extent driving;

    /// <param name="problem">The problem.</param>
    /// <param name="course">Its ground.</param>
    /// <param name="robot">The robot, with its start as used.</param>
    /// <param name="route">Its route.</param>
    /// <param name="ground">Its region, in the chart's coordinates.</param>
    /// <param name="ofFleet">Rooms whose ground must be covered whoever holds it, as some robot gets to them.</param>
    public DrivenRoute(CleanProblem problem, Course course, FleetRobot robot, Route route, Figure ground, int[] ofFleet)
    {
        this.course = course;
        this.route = route;
        Swath = robot.Vehicle!.Swath;
        start = course.ToPlane(robot.Start!.Value);
        dock = robot.Dock is { } point ? course.ToPlane(point) : null;
        Region = course.ExtentOf(ground.Map(course.ToPlane));
        Unfinished = course.Unfinished(Region.Figure);
        legs =
        [
            .. route.Legs.Select(leg =>
                Edge.OfPath(Array.ConvertAll(problem.Chart.ToRing(leg.Path), course.ToPlane)).ToArray()
            ),
        ];
        Work =
        [
            .. legs.Where((_, leg) => route.Legs[leg].Working)
                .SelectMany(steps => steps)
                .Where(step => step.From != step.To),
        ];
        driving = Region;
        if (course.Width == 0)
            return;

        var own = new Access(course).RoomsFrom(start, problem.Options.Balance == Balance.Time ? null : Region.Figure);
        var within = course.Within(Region.Figure, own);
        driving = course.ExtentOf(within.Driving);
        WorkRooms = [new WorkRoom(within.Working, Swath)];
        if (ofFleet.Except(own).ToArray() is { Length: > 0 } ofOthers)
            WorkRooms.Add(
                new(course.Within(Region.Figure, ofOthers).Working, problem.Fleet.Min(each => each.Vehicle!.Swath))
            );
    }

    public double Swath { get; }

    public Extent Region { get; }

    /// <summary>The region less the finished zones.</summary>
    public Figure Unfinished { get; }

    /// <summary>The steps of the working legs.</summary>
    public Edge[] Work { get; }

    /// <summary>Where work is due in its region, or null if robots have no width and so can work anywhere.</summary>
    public List<WorkRoom>? WorkRooms { get; }

    /// <summary>Whether the route leaves the region. It is known after <see cref="Faults"/>.</summary>
    public bool LeavesRegion { get; private set; }

    /// <summary>Whether it crosses the gap between two parts of the workspace. The same holds.</summary>
    public bool LeavesWorkspace { get; private set; }

    public List<string> Faults(CancellationToken cancellation)
    {
        List<string> faults = [];
        foreach (var (index, steps) in legs.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var working = route.Legs[index].Working;
            var isOutside = Array.ConvertAll(steps, step => !Region.Holds(step));
            string?[] atWalls = [.. steps.Zip(isOutside, FaultAtWalls)];
            foreach (var way in working ? [] : WaysOffGround(steps, atWalls))
            {
                var fromDock = IsDock(steps[way][0].From) || IsDock(steps[way][^1].To);
                var crosses = JoinsAreas(steps[way]);
                if (!fromDock && !crosses)
                    continue;
                LeavesWorkspace |= crosses;
                atWalls.AsSpan(way).Fill(FaultOffGround(steps[way], fromDock));
                if (!crosses)
                    isOutside.AsSpan(way).Clear();
            }

            faults.AddRange(atWalls.OfType<string>());
            if (working && steps.Any(course.Finished.IsEnteredBy))
                faults.Add("works in a finished zone");
            var leaves = isOutside.Contains(true);
            LeavesRegion |= leaves;
            if (leaves && working)
                faults.Add("works outside its region");
            else if (leaves && AreJoined(OnGround(steps[0].From), OnGround(steps[^1].To)))
                faults.Add("leaves its region without need");
        }

        return faults;
    }

    private string? FaultAtWalls(Edge step, bool isOutsideRegion) =>
        isOutsideRegion && !course.Ground.Holds(step) ? "runs into a wall or an obstacle"
        : course.Width > 0 && ComesNearWall(step) ? "comes nearer to a wall than half its width"
        : null;

    /// <summary>The runs of steps that do not keep clear of the walls. With no width, each ends on the ground.</summary>
    private List<Range> WaysOffGround(Edge[] steps, string?[] atWalls)
    {
        List<Range> ways = [];
        for (var i = 0; i < steps.Length; i++)
        {
            if (atWalls[i] is null)
                continue;
            var goesOn = i > 0 && atWalls[i - 1] is not null && (course.Width > 0 || !IsOnGround(steps[i].From));
            if (goesOn)
                ways[^1] = ways[^1].Start..(i + 1);
            else
                ways.Add(i..(i + 1));
        }

        return ways;
    }

    /// <summary>A robot with no width flies between any parts. One with a width crosses only between separate areas.</summary>
    private bool JoinsAreas(Edge[] way) =>
        way.Select(step => step.To)
            .Prepend(way[0].From)
            .Where(IsOnGround)
            .DistinctBy(point => course.Width > 0 ? course.AreaOf(point) : course.Ground.PolygonOf(point))
            .Count() > 1;

    /// <summary>A dock that is nearer to an obstacle than the clearance allows its own distance.</summary>
    private string? FaultOffGround(Edge[] way, bool fromDock)
    {
        if (course.Width == 0 && !fromDock)
            return null;
        var wanted = course.Width / 2 + course.SafetyMargin;
        var least = 2 * Margins.OffGround * (fromDock ? course.DistanceToObstacle(dock!.Value, wanted) : wanted);
        return way.Any(step => course.IsNearObstacle(step, least)) ? "crosses an obstacle or comes too near one" : null;
    }

    private bool IsDock(Vec point) => dock?.DistanceTo(point) <= course.Tolerance;

    private bool IsOnGround(Vec point) => course.Ground.PolygonOf(point) is not null;

    private Vec OnGround(Vec point) => IsDock(point) ? start : point;

    /// <summary>
    /// A point at which two pieces touch belongs to either, so with several pieces only inner points count.
    /// </summary>
    private bool AreJoined(Vec one, Vec other) =>
        driving.PolygonOf(one) is { } polygon
        && polygon == driving.PolygonOf(other)
        && (
            (course.Width == 0 && driving.Figure.Polygons.Length == 1)
            || (driving.Surrounds(one) && driving.Surrounds(other))
        );

    /// <summary>What lies within one width of a start at a wall is excused.</summary>
    private bool ComesNearWall(Edge step)
    {
        bool IsNear(double from, double to) =>
            from < to
            && course.IsNearWall(
                new Edge(Vec.Lerp(step.From, step.To, from), Vec.Lerp(step.From, step.To, to)),
                Margins.LeastClearance * course.Width
            );
        if (!IsNear(0, 1))
            return false;
        var exit = Margins.LongestExit * course.Width;
        var along = step.To - step.From;
        var offset = along.Cross(start - step.From) / along.Length;
        if (Math.Abs(offset) >= exit || !course.IsNearWall(new Edge(start, start), Margins.SureRadius * course.Width))
            return true;
        var foot = along.Dot(start - step.From) / along.LengthSquared;
        var half = Math.Sqrt(exit * exit - offset * offset) / along.Length;
        return IsNear(0, Math.Min(1, foot - half)) || IsNear(Math.Max(0, foot + half), 1);
    }
}
