using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>What the routes of a fleet must cover, beyond what each robot reaches of its own region.</summary>
/// <param name="Rooms">Rooms whose ground must be covered whoever holds it, as some robot gets to them.</param>
/// <param name="Done">What a shift has finished, on the course.</param>
/// <param name="OfShift">In a shift of robots with a width, where work is due. No region has its own rooms then.</param>
internal sealed record FleetDuty(int[] Rooms, Shapes Done, WorkRoom? OfShift);

/// <summary>One robot's route laid on the course, and the promises about it and its region.</summary>
internal sealed class DrivenRoute
{
    private readonly Course course;

    private readonly WayCheck ways;
    private readonly (bool Working, Edge[] Steps)[] stretches;

    /// <summary>Where transit has to stay if it can. It is null in a shift and with a separation, where it need not.</summary>
    private readonly Extent? driving;

    /// <param name="problem">The problem.</param>
    /// <param name="course">Its ground.</param>
    /// <param name="robot">The robot, with its start as used.</param>
    /// <param name="route">Its route.</param>
    /// <param name="ground">Its region, in the chart's coordinates.</param>
    /// <param name="duty">What the fleet must cover.</param>
    public DrivenRoute(
        CleanProblem problem,
        Course course,
        FleetRobot robot,
        Route route,
        Figure ground,
        FleetDuty duty
    )
    {
        this.course = course;

        Swath = robot.Vehicle!.Swath;
        Region = course.ExtentOf(ground.Map(course.ToPlane));
        Unfinished = course.Less(course.Unfinished(Region.Figure), duty.Done);
        ways = new WayCheck(course, robot);
        stretches = ways.StretchesOf(route, problem.Chart);
        Work =
        [
            .. stretches.Where(each => each.Working).SelectMany(each => each.Steps).Where(step => step.From != step.To),
        ];
        var keepsToRegion = problem is { Shift: null, Options.Separation: 0 };
        driving = keepsToRegion ? Region : null;
        WorkRooms = duty.OfShift is { } ofShift ? [ofShift] : null;
        if (course.Width == 0 || problem.Shift is not null)
            return;

        var start = course.ToPlane(robot.Start!.Value);
        var own = new Access(course).RoomsFrom(start, problem.Options.Balance == Balance.Time ? null : Region.Figure);
        var within = course.Within(Region.Figure, own);
        driving = keepsToRegion ? course.ExtentOf(within.Driving) : null;
        WorkRooms = [new WorkRoom(within.Working, Swath)];
        if (duty.Rooms.Except(own).ToArray() is { Length: > 0 } ofOthers)
            WorkRooms.Add(
                new(course.Within(Region.Figure, ofOthers).Working, problem.Fleet.Min(each => each.Vehicle!.Swath))
            );
    }

    public double Swath { get; }

    public Extent Region { get; }

    /// <summary>The region less all that is finished.</summary>
    public Figure Unfinished { get; }

    /// <summary>The steps of the working legs.</summary>
    public Edge[] Work { get; }

    /// <summary>Where work is due in its region, or null if robots have no width and so can work anywhere.</summary>
    public List<WorkRoom>? WorkRooms { get; }

    /// <summary>Whether the route leaves the region. It is known after <see cref="Faults"/>.</summary>
    public bool LeavesRegion { get; private set; }

    /// <summary>Whether it crosses the gap between two parts of the workspace. The same holds.</summary>
    public bool LeavesWorkspace => ways.LeavesWorkspace;

    public List<string> Faults(CancellationToken cancellation)
    {
        List<string> faults = [];
        foreach (var (working, steps) in stretches)
        {
            cancellation.ThrowIfCancellationRequested();

            var isOutside = Array.ConvertAll(steps, step => !Region.Holds(step));
            faults.AddRange(ways.Faults(steps, working, isOutside));
            var leaves = isOutside.Contains(true);
            LeavesRegion |= leaves;
            if (leaves && working)
                faults.Add("works outside its region");
            else if (leaves && AreJoined(ways.OnGround(steps[0].From), ways.OnGround(steps[^1].To)))
                faults.Add("leaves its region without need");
        }

        return faults;
    }

    /// <summary>
    /// A point at which two pieces touch belongs to either, so with several pieces only inner points count.
    /// </summary>
    private bool AreJoined(Vec one, Vec other) =>
        driving?.PolygonOf(one) is { } polygon
        && polygon == driving.PolygonOf(other)
        && (
            (course.Width == 0 && driving.Figure.Polygons.Length == 1)
            || (driving.Surrounds(one) && driving.Surrounds(other))
        );
}
