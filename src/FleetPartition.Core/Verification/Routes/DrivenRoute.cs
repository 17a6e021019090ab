using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>One robot's route laid on the course, and the promises about where it goes.</summary>
internal sealed class DrivenRoute
{
    /// <summary>A start against a wall is taken to lead to a room that lies within this many widths.</summary>
    private const double SureExit = 0.9;

    private readonly Course course;
    private readonly Route route;
    private readonly Vec start;
    private readonly Edge[][] legs;
    private readonly Extent driving;

    public DrivenRoute(CleanProblem problem, Course course, Region region, Figure ground, double swath)
    {
        this.course = course;
        route = region.Route!;
        Swath = swath;
        var robot = Array.Find(problem.Fleet, each => each.Id == region.RobotId)!;
        start = course.ToPlane(robot.Dock is null ? problem.Chart.ToVec(region.Start) : robot.Start!.Value);
        Vec[] wayIn = [.. robot.WayIn.Select(course.ToPlane), start];
        Region = course.ExtentOf(ground.Map(course.ToPlane));
        legs =
        [
            .. route
                .Legs.Select(leg => Array.ConvertAll(problem.Chart.ToRing(leg.Path), course.ToPlane))
                .Select(path => path.Zip(path.Skip(1), (from, to) => new Edge(from, to)))
                .Select(
                    (steps, leg) => steps.Where(step => route.Legs[leg].Working || !IsStepOf(wayIn, step)).ToArray()
                ),
        ];
        Work = [.. legs.Where((_, leg) => route.Legs[leg].Working).SelectMany(steps => steps)];
        driving = Region;
        if (course.Width == 0)
            return;
        var within = course.Within(Region.Figure, RoomsInReach());
        driving = course.ExtentOf(within.Driving);
        WorkRoom = within.Working;
    }

    public double Swath { get; }

    public Extent Region { get; }

    /// <summary>The steps of the working legs.</summary>
    public Edge[] Work { get; }

    /// <summary>
    /// Where the robot could work, or null if it has no width and so can work anywhere in its region.
    /// </summary>
    public Figure? WorkRoom { get; }

    /// <summary>Whether the route leaves the region. It is known after <see cref="Faults"/>.</summary>
    public bool LeavesRegion { get; private set; }

    /// <summary>Whether it crosses the gap between two parts of the workspace. The same holds.</summary>
    public bool LeavesWorkspace { get; private set; }

    public List<string> Faults(CancellationToken cancellation)
    {
        List<string> faults = [];
        var startsAtWall = course.Walls.IsNear(Shortened(new Edge(start, start)), Course.Wider * course.Width / 2);
        foreach (var (index, steps) in legs.Index())
        {
            var working = route.Legs[index].Working;
            var leaves = false;
            foreach (var step in steps)
            {
                cancellation.ThrowIfCancellationRequested();
                var isOutside = !Region.Holds(step);
                leaves |= isOutside;
                var isBetweenParts = isOutside && !working && IsBetweenParts(step);
                LeavesWorkspace |= isBetweenParts;
                if (isOutside && !isBetweenParts && !course.Ground.Holds(step))
                    faults.Add("runs into a wall or an obstacle");
                if (course.Width > 0 && !isBetweenParts && ComesNearWall(step, startsAtWall))
                    faults.Add("comes nearer to a wall than half its width");
                if (working && !course.Finished.Figure.IsEmpty && course.Finished.IsEnteredBy(step))
                    faults.Add("works in a finished zone");
            }

            LeavesRegion |= leaves;
            if (leaves && working)
                faults.Add("works outside its region");
            else if (leaves && AreJoined(steps[0].From, steps[^1].To))
                faults.Add("leaves its region without need");
        }

        return faults;
    }

    /// <summary>The way between a dock and the ground has a check of its own, so its steps are left out here.</summary>
    private bool IsStepOf(Vec[] way, Edge step)
    {
        int IndexOf(Vec point) => Array.FindIndex(way, each => each.DistanceTo(point) <= course.Tolerance);
        return IndexOf(step.From) is >= 0 and var from
            && IndexOf(step.To) is >= 0 and var to
            && Math.Abs(from - to) == 1;
    }

    private bool IsBetweenParts(Edge step) =>
        course.Ground.PolygonOf(step.From) is { } one && course.Ground.PolygonOf(step.To) is { } other && one != other;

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

    private Edge Shortened(Edge step) => new(course.Shortened(step.From), course.Shortened(step.To));

    /// <summary>What lies within one width of a start at a wall is excused.</summary>
    private bool ComesNearWall(Edge step, bool startsAtWall)
    {
        bool IsNear(double from, double to) =>
            from < to
            && course.Walls.IsNear(
                Shortened(new Edge(Vec.Lerp(step.From, step.To, from), Vec.Lerp(step.From, step.To, to))),
                course.Width / 2 - course.Tolerance
            );
        var along = step.To - step.From;
        var offset = along.Cross(start - step.From) / along.Length;
        if (!startsAtWall || Math.Abs(offset) >= course.Width)
            return IsNear(0, 1);
        var foot = along.Dot(start - step.From) / along.LengthSquared;
        var half = Math.Sqrt(course.Width * course.Width - offset * offset) / along.Length;
        return IsNear(0, Math.Min(1, foot - half)) || IsNear(Math.Max(0, foot + half), 1);
    }

    /// <summary>The rooms that the route visits, or else the one that it could have.</summary>
    private IEnumerable<int> RoomsInReach()
    {
        var points = legs.SelectMany(steps => steps)
            .Where(step => !IsBetweenParts(step))
            .Select(step => (step.From + step.To) / 2)
            .Prepend(start);
        SortedSet<int> visited = [.. points.Select(course.Rooms.PolygonOf).OfType<int>()];
        if (
            legs.Length > 0
            || visited.Count > 0
            || !course.Walls.IsNear(Shortened(new Edge(start, start)), course.Width / 2)
        )
            return visited;
        var exits =
            from room in course.Rooms.Figure.Polygons.Index()
            where RingMath.SignedArea(room.Item[0]) > course.Width * course.Width
            from edge in Edge.OfRings(room.Item)
            let exit = new Edge(start, Vec.Lerp(edge.From, edge.To, start.NearestAlong(edge.From, edge.To)))
            where exit.Length <= SureExit * course.Width && course.Ground.Holds(exit)
            orderby exit.Length
            select room.Index;
        return exits.Take(1);
    }
}
