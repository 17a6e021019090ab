using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>The promises about walls, obstacles and finished zones, for the legs of one robot.</summary>
internal sealed class WayCheck
{
    private readonly Course course;
    private readonly Station[] stations;

    /// <summary>The way out of a closed place, with both its ends. It is empty if the robot stands in none.</summary>
    private readonly Vec[] wayOut;

    /// <param name="course">The ground.</param>
    /// <param name="robot">The robot, with its start as used.</param>
    public WayCheck(Course course, FleetRobot robot)
    {
        this.course = course;
        Station At(Vec point, Vec stand) => new(course.ToPlane(point), stand == point ? null : course.ToPlane(stand));
        var start = robot.Start!.Value;
        var first = At(start, robot.IsLedOut ? start : robot.Stand);
        stations = robot.Home is { } home ? [first, At(home.Start, home.Stand)] : [first];
        wayOut = robot.IsLedOut ? [.. robot.WayIn.Append(start).Select(course.ToPlane)] : [];
    }

    /// <summary>Whether a leg that was checked crosses the gap between two parts of the workspace.</summary>
    public bool LeavesWorkspace { get; private set; }

    /// <summary>
    /// The route's stretches of work and of transit. A wait may cut one into several legs. The way out of a closed place is
    /// left out, since it cannot keep clear of that.
    /// </summary>
    public (bool Working, Edge[] Steps)[] StretchesOf(Route route, Chart chart)
    {
        List<(bool Working, List<Edge> Steps)> stretches = [];
        foreach (var sortie in route.Sorties)
        foreach (var (index, leg) in route.Legs.Skip(sortie.FirstLeg).Take(sortie.LegCount).Index())
        {
            if (index == 0 || stretches[^1].Working != leg.Working)
                stretches.Add((leg.Working, []));
            stretches[^1].Steps.AddRange(Edge.OfPath(Array.ConvertAll(chart.ToRing(leg.Path), course.ToPlane)));
        }

        if (wayOut.Length > 0 && stretches is [(false, var first), ..])
            RemoveWayOut(first);
        return [.. stretches.Select(each => (each.Working, each.Steps.ToArray()))];
    }

    private void RemoveWayOut(List<Edge> steps)
    {
        var (index, left) = (0, Edge.OfPath(wayOut).Sum(step => step.Length) - course.Tolerance);
        for (; index < steps.Count && steps[index].Length < left; index++)
            left -= steps[index].Length;
        if (index == steps.Count || wayOut[^1].DistanceToSegment(steps[index].From, steps[index].To) > course.Tolerance)
            return;
        steps[index] = steps[index] with { From = wayOut[^1] };
        steps.RemoveRange(0, steps[index].Length > course.Tolerance ? index : index + 1);
    }

    /// <summary>The faults of one stretch.</summary>
    /// <param name="steps">Its steps.</param>
    /// <param name="working">Whether the robot works on it.</param>
    /// <param name="isOutside">
    /// For each step, whether it may leave the ground. The entries of a way between a dock and the ground are cleared.
    /// </param>
    public List<string> Faults(Edge[] steps, bool working, bool[] isOutside)
    {
        string?[] atWalls = [.. steps.Zip(isOutside, FaultAtWalls)];
        foreach (var way in working ? [] : WaysOffGround(steps, atWalls))
        {
            Vec[] docks = [.. steps[way].Select(step => step.To).Prepend(steps[way][0].From).Where(IsDock)];
            var crosses = JoinsAreas(steps[way]);
            if (docks.Length == 0 && !crosses)
                continue;
            LeavesWorkspace |= crosses;
            atWalls.AsSpan(way).Fill(FaultOffGround(steps[way], docks));
            if (!crosses)
                isOutside.AsSpan(way).Clear();
        }

        List<string> faults = [.. atWalls.OfType<string>()];
        if (working && steps.Any(course.Finished.IsEnteredBy))
            faults.Add("works in a finished zone");
        return faults;
    }

    /// <summary>For a dock, where its way comes onto the ground. Any other point stays.</summary>
    public Vec OnGround(Vec point) => StationAt(point)?.Point ?? point;

    private string? FaultAtWalls(Edge step, bool mayLeaveGround) =>
        mayLeaveGround && !course.Ground.Holds(step) ? "runs into a wall or an obstacle"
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
    private string? FaultOffGround(Edge[] way, Vec[] docks)
    {
        if (course.Width == 0 && docks.Length == 0)
            return null;
        var wanted = course.Width / 2 + course.SafetyMargin;
        var least =
            2 * Margins.OffGround * docks.Select(dock => course.DistanceToObstacle(dock, wanted)).Append(wanted).Min();
        return way.Any(step => course.IsNearObstacle(step, least)) ? "crosses an obstacle or comes too near one" : null;
    }

    private Station? StationAt(Vec point) =>
        Array.Find(stations, station => station.Dock?.DistanceTo(point) <= course.Tolerance);

    private bool IsDock(Vec point) => StationAt(point) is not null;

    private bool IsOnGround(Vec point) => course.Ground.PolygonOf(point) is not null;

    /// <summary>What lies within one width of a start or a home at a wall is excused.</summary>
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

        var exits = stations
            .Select(station => new Edge(station.Point, station.Point))
            .Where(place => course.IsNearWall(place, Margins.SureRadius * course.Width))
            .Select(place => step.Within(place, Margins.LongestExit * course.Width))
            .OfType<(double From, double To)>();
        var excusedTo = 0.0;
        foreach (var (from, to) in exits.Order())
        {
            if (IsNear(excusedTo, from))
                return true;
            excusedTo = Math.Max(excusedTo, to);
        }

        return IsNear(excusedTo, 1);
    }

    /// <summary>A start or a home: its point on the ground, and its dock if it lies off the ground.</summary>
    private sealed record Station(Vec Point, Vec? Dock);
}
