using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Cleaning;

/// <summary>The refusals that need no geometry.</summary>
internal static class FieldChecks
{
    /// <summary>Shares are exact to 1e-9, so a smaller one cannot be told from none.</summary>
    public const double SmallestShare = 1e-9;

    /// <summary>Beyond this, neighbouring doubles are more than an eighth of a unit apart.</summary>
    public const double LargestCoordinate = 1e15;

    /// <summary>
    /// Beyond this, the rounding of a zone's edge weighs more than the share tolerance of ordinary ground.
    /// </summary>
    private const double LargestEffort = 1e6;

    public static void Check(Problem problem)
    {
        var frame = problem.Workspace.Frame;
        CheckDefined(frame, "workspace.frame");
        CheckOptions(problem.Options);
        if (problem.Robots.Count > 0 || problem.Options.MaxArea is null)
            CheckRobots(problem.Robots, frame);
        CheckMethodHonours(problem);
        CheckShapes(problem.Workspace.Areas, "workspace.areas", frame);
        CheckShapes(problem.Workspace.Obstacles, "workspace.obstacles", frame);
        foreach (var (i, zone) in problem.Workspace.Zones.Index())
        {
            if (zone.Effort is not (>= 0 and <= LargestEffort))
                throw Refusal(
                    "INVALID_EFFORT",
                    $"workspace.zones[{i}].effort",
                    $"Zone {i} has the effort {zone.Effort}. An effort is a number from 0 to {LargestEffort}."
                );
            CheckShapes(zone.Shapes, $"workspace.zones[{i}].polygons", frame);
        }

        foreach (var (i, previous) in problem.PreviousRegions.Index())
        {
            if (string.IsNullOrEmpty(previous.RobotId))
                throw Refusal(
                    "MISSING_ROBOT_ID",
                    $"previous_regions[{i}].robot_id",
                    $"Previous region {i} names no robot."
                );
            CheckShapes(previous.Shapes, $"previous_regions[{i}].polygons", frame);
        }
    }

    public static void CheckCorridors(Workspace workspace)
    {
        foreach (var (i, corridor) in workspace.Corridors.Index())
        {
            var field = $"workspace.corridors[{i}]";
            if (corridor.Width is not (> 0 and <= LargestCoordinate))
                throw Refusal(
                    "INVALID_CORRIDOR",
                    $"{field}.width",
                    $"Corridor {i} has the width {corridor.Width}. It must be above 0, and at most {LargestCoordinate}."
                );
            CheckPoints(corridor.Line, $"{field}.line", $"A point of corridor {i}", workspace.Frame);
            if (corridor.Line.All(point => point == corridor.Line[0]))
                throw Refusal("INVALID_CORRIDOR", $"{field}.line", $"The line of corridor {i} has no length.");
        }
    }

    /// <summary>
    /// Each robot's part of the fleet's capacity. Scaling first keeps huge capacities from overflowing the sum.
    /// </summary>
    public static double[] Shares(IReadOnlyList<Robot> robots)
    {
        var largest = robots.Max(robot => robot.Capacity);
        var total = robots.Sum(robot => robot.Capacity / largest);
        return [.. robots.Select(robot => robot.Capacity / largest / total)];
    }

    private static void CheckOptions(PartitionOptions options)
    {
        CheckDefined(options.Method, "options.method");
        CheckDefined(options.Search, "options.search");
        CheckDefined(options.StartMode, "options.start_mode");
        CheckDefined(options.RouteEnd, "options.route_end");
        CheckDefined(options.Balance, "options.balance");
        if (options.SweepAngle is { } angle && !double.IsFinite(angle))
            throw Refusal(
                "INVALID_OPTION",
                "options.sweep_angle",
                $"The sweep angle is {angle}. It must be a finite number of degrees."
            );
        CheckLength(options.StartTolerance ?? 0, "options.start_tolerance", "start tolerance");
        CheckLength(options.RobotWidth, "options.robot_width", "robot width");
        CheckLength(options.SafetyMargin, "options.safety_margin", "safety margin");
        CheckLength(options.Overlap, "options.overlap", "overlap");
        CheckLength(options.Gap, "options.gap", "gap");
        CheckLength(options.Separation, "options.separation", "separation");
        if (options is { Separation: > 0, Routes: false })
            throw Refusal(
                "UNSUPPORTED_OPTION",
                "options.separation",
                $"A separation needs the option routes, since it is kept by their legs."
            );
        CheckLength(options.ForgivenGap ?? 0, "options.forgiven_gap", "forgiven gap");
        CheckMaxArea(options.MaxArea, "options.max_area", null);
        if (options is { Overlap: > 0, Gap: > 0 })
            throw Refusal("INVALID_OPTION", "options.gap", $"Give an overlap or a gap between neighbours, not both.");
    }

    private static void CheckDefined<T>(T value, string field)
        where T : struct, Enum
    {
        if (!Enum.IsDefined(value))
            throw Refusal("INVALID_OPTION", field, $"{value} is not a value of {field}.");
    }

    private static void CheckLength(double length, string field, string name)
    {
        if (length is not (>= 0 and <= LargestCoordinate))
            throw Refusal(
                "INVALID_OPTION",
                field,
                $"The {name} is {length}. It must be a length from 0 to {LargestCoordinate}."
            );
    }

    private static void CheckMaxArea(double? area, string field, string? robotId)
    {
        if (area is null or (> 0 and < double.PositiveInfinity))
            return;
        var whose = robotId is null ? "the fleet" : $"robot {Quoted(robotId)}";
        throw Refusal(
            "INVALID_MAX_AREA",
            field,
            $"The max_area of {whose} is not an area above 0. Leave it out for no limit.",
            robotId
        );
    }

    private static void CheckMethodHonours(Problem problem)
    {
        if (problem.Options.Method != Method.HertLumelsky)
            return;
        var (field, name) = problem switch
        {
            { Workspace.Zones.Count: > 0 } => ("workspace.zones", "effort zones"),
            { Workspace.Tracks.Count: > 0 } => ("workspace.tracks", "tracks"),
            { PreviousRegions.Count: > 0 } => ("previous_regions", "a previous plan"),
            { PreviousPlan: not null } => ("previous_plan", "a previous plan"),
            { Options.StartMode: StartMode.Hint } => ("options.start_mode", "starts as hints"),
            { Options.RobotWidth: > 0 } => ("options.robot_width", "a robot width"),
            _ => (null, null),
        };
        if (field is not null)
            throw Refusal(
                "UNSUPPORTED_OPTION",
                field,
                $"The hert-lumelsky method cannot honour {name} ({field}). Use the compact method."
            );
    }

    private static void CheckRobots(IReadOnlyList<Robot> robots, Frame frame)
    {
        if (robots.Count == 0)
            throw Refusal("NO_ROBOTS", "robots", $"There is no robot to divide the workspace between.");
        var ids = new HashSet<string>(StringComparer.Ordinal);
        for (var i = 0; i < robots.Count; i++)
        {
            var robot = robots[i];
            if (string.IsNullOrEmpty(robot.Id))
                throw Refusal("MISSING_ROBOT_ID", $"robots[{i}].id", $"Robot {i} has no id.");
            if (!ids.Add(robot.Id))
                throw Refusal(
                    "DUPLICATE_ROBOT_ID",
                    $"robots[{i}].id",
                    $"The robot id {Quoted(robot.Id)} is used twice. Ids must be unique.",
                    robot.Id
                );
            if (!double.IsFinite(robot.Capacity) || robot.Capacity <= 0)
                throw Refusal(
                    "INVALID_CAPACITY",
                    $"robots[{i}].capacity",
                    $"Robot {Quoted(robot.Id)} has the capacity {robot.Capacity}. "
                        + $"A capacity must be a finite number above zero.",
                    robot.Id
                );
            CheckMaxArea(robot.MaxArea, $"robots[{i}].max_area", robot.Id);
            if (robot.Start is { } start && !IsUsable(start, frame))
                throw Unusable(start, $"robots[{i}].start", $"The start of robot {Quoted(robot.Id)}", frame, robot.Id);
            if (robot.Home is { } home && !IsUsable(home, frame))
                throw Unusable(home, $"robots[{i}].home", $"The home of robot {Quoted(robot.Id)}", frame, robot.Id);
        }

        var tiny = Array.FindIndex(Shares(robots), share => share < SmallestShare);
        if (tiny >= 0)
            throw Refusal(
                "INVALID_CAPACITY",
                $"robots[{tiny}].capacity",
                $"The capacity of robot {Quoted(robots[tiny].Id)} is under {SmallestShare} of the fleet's, "
                    + $"which is the smallest share there is.",
                robots[tiny].Id
            );
    }

    public static void CheckPoints(IReadOnlyList<Position> points, string field, string subject, Frame frame)
    {
        foreach (var (k, point) in points.Index())
            if (!IsUsable(point, frame))
                throw Unusable(point, $"{field}[{k}]", subject, frame, null);
    }

    public static void CheckShapes(IReadOnlyList<Shape> shapes, string field, Frame frame)
    {
        for (var i = 0; i < shapes.Count; i++)
        {
            for (var ring = 0; ring <= shapes[i].Holes.Count; ring++)
            {
                var points = ring == 0 ? shapes[i].Shell : shapes[i].Holes[ring - 1];
                for (var k = 0; k < points.Count; k++)
                    if (!IsUsable(points[k], frame))
                        throw Unusable(
                            points[k],
                            $"{ShapeReader.RingField(field, i, ring)}.points[{k}]",
                            $"A point of {field}[{i}]",
                            frame,
                            null
                        );
            }
        }
    }

    private static bool IsUsable(Position point, Frame frame) =>
        frame == Frame.Wgs84
            ? Math.Abs(point.X) <= 360 && Math.Abs(point.Y) <= 90
            : Math.Abs(point.X) <= LargestCoordinate && Math.Abs(point.Y) <= LargestCoordinate;

    private static InvalidProblemException Unusable(
        Position point,
        string field,
        string subject,
        Frame frame,
        string? robotId
    )
    {
        if (frame == Frame.Planar || !double.IsFinite(point.X) || !double.IsFinite(point.Y))
            return Refusal(
                "INVALID_COORDINATE",
                field,
                $"{subject} is {Place(point)}. Coordinates must be finite, and within {LargestCoordinate} of zero.",
                robotId
            );
        return Math.Abs(point.Y) > 90
            ? Refusal(
                "LATITUDE_OUT_OF_RANGE",
                field,
                $"{subject} has the latitude {point.Y}, which is beyond 90. "
                    + $"Are the axes swapped? Longitude comes first. If these are not degrees, use the planar frame.",
                robotId,
                point
            )
            : Refusal(
                "LONGITUDE_OUT_OF_RANGE",
                field,
                $"{subject} has the longitude {point.X}, which is beyond 360. "
                    + $"If these are not degrees, use the planar frame.",
                robotId,
                point
            );
    }
}
