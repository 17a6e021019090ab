using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Cleaning;

/// <summary>The refusals of tracks, progress and an answer as the plan in force that need no geometry.</summary>
internal static class ShiftChecks
{
    public static void Check(Problem problem)
    {
        foreach (var (i, track) in problem.Workspace.Tracks.Index())
            CheckTrack(track, i, problem.Workspace.Frame);
        if (problem.PreviousPlan is { } plan)
            CheckPlan(plan, problem);
        if (problem.Progress.Count > 0)
            CheckProgress(problem);
    }

    private static void CheckTrack(Track track, int index, Frame frame)
    {
        var field = $"workspace.tracks[{index}]";
        if (track.Width is not (> 0 and <= FieldChecks.LargestCoordinate))
            throw Refusal(
                "INVALID_TRACK",
                $"{field}.width",
                $"Track {index} has the width {track.Width}. It must be above 0, and at most {FieldChecks.LargestCoordinate}."
            );
        if (track.Line.Count == 0)
            throw Refusal("INVALID_TRACK", $"{field}.line", $"Track {index} has no points.");
        FieldChecks.CheckPoints(track.Line, $"{field}.line", $"A point of track {index}", frame);
    }

    private static void CheckPlan(Partition plan, Problem problem)
    {
        var frame = problem.Workspace.Frame;
        if (problem.PreviousRegions.Count > 0)
            throw Refusal(
                "TWO_PREVIOUS_PLANS",
                "previous_plan",
                $"Give the plan in force as regions or as an answer, not both."
            );
        if (plan.Frame != frame)
            throw Refusal(
                "PREVIOUS_PLAN_IN_OTHER_FRAME",
                "previous_plan.frame",
                $"The plan in force is in another frame than this problem."
            );
        foreach (var (i, region) in plan.Regions.Index())
        {
            var field = $"previous_plan.regions[{i}]";
            if (string.IsNullOrEmpty(region.RobotId))
                throw Refusal(
                    "MISSING_ROBOT_ID",
                    $"{field}.robot_id",
                    $"Region {i} of the plan in force names no robot."
                );
            FieldChecks.CheckShapes(region.Shapes, $"{field}.polygons", frame);
        }

        // Only a shift reads more than the regions.
        if (Shift.IsAskedFor(problem))
            CheckRoutes(plan, frame);
    }

    private static void CheckRoutes(Partition plan, Frame frame)
    {
        var ids = new HashSet<string>(StringComparer.Ordinal);
        foreach (var (i, region) in plan.Regions.Index())
        {
            var field = $"previous_plan.regions[{i}]";
            if (region.Route is not { } route)
                continue;
            var points = route
                .Legs.SelectMany(leg => leg.Path)
                .Append(region.Start)
                .Append(region.Home ?? region.Start);
            FieldChecks.CheckPoints(
                [.. points],
                $"{field}.route.points",
                "A point of a route in the plan in force",
                frame
            );
            if ((ids.Add(region.RobotId) ? FaultOf(route, region.Start) : "is there twice") is { } fault)
                throw Refusal(
                    "INVALID_PREVIOUS_PLAN",
                    $"{field}.route",
                    $"In the plan in force, the route of robot {Quoted(region.RobotId)} {fault}. Send the answer as it came.",
                    region.RobotId
                );
        }

        if (plan.RouteSummary is not { } summary)
            return;
        FieldChecks.CheckShapes(summary.Finished, "previous_plan.route_summary.finished", frame);
        FieldChecks.CheckPoints(
            [.. summary.StoppedRobots.Select(robot => robot.Place)],
            "previous_plan.route_summary.stopped_robots",
            "The place of a stopped robot",
            frame
        );
        if (!AreFigures(summary.SkippedArea, summary.ForgivenArea))
            throw Refusal(
                "INVALID_PREVIOUS_PLAN",
                "previous_plan.route_summary",
                $"An area in the summary of the plan in force is negative or no number. Send the answer as it came."
            );
    }

    private static string? FaultOf(Route route, Position start)
    {
        var legs = route.Legs;
        if (legs.Any(leg => leg.Path.Count < 2))
            return "has a leg of under two points";
        if (legs.Select(leg => leg.Path[^1]).Prepend(start).Zip(legs).Any(pair => pair.First != pair.Second.Path[0]))
            return "has a leg that does not begin where the robot is";
        var next = 0L;
        foreach (var sortie in route.Sorties)
            next = sortie.FirstLeg == next && sortie.LegCount > 0 ? next + sortie.LegCount : long.MinValue;
        if (next != legs.Count)
            return "has sorties that do not match its legs";
        var areFigures =
            AreFigures(route.Swath, route.Time, route.EnduranceLeft ?? 0)
            && legs.All(leg => AreFigures(leg.StartTime, leg.Time));
        return areFigures ? null : "has a swath or a time that is negative or no number";
    }

    private static bool AreFigures(params double[] figures) =>
        Array.TrueForAll(figures, figure => figure is >= 0 and < double.PositiveInfinity);

    private static void CheckProgress(Problem problem)
    {
        if (!problem.Options.Routes)
            throw Refusal(
                "UNSUPPORTED_OPTION",
                "progress",
                $"Progress needs the option routes, since its answer is what to drive next."
            );
        var routed = problem
            .PreviousPlan?.Regions.Where(region => region.Route is not null)
            .Select(region => region.RobotId);
        var known = new HashSet<string>(routed ?? [], StringComparer.Ordinal);
        if (known.Count == 0)
            throw Refusal(
                "PREVIOUS_PLAN_HAS_NO_ROUTES",
                "previous_plan",
                $"Progress is a length along a route, so it needs a whole answer with routes as the plan in force. "
                    + $"{(problem.PreviousPlan is null && problem.PreviousRegions.Count == 0 ? "None was given" : "This one has only regions")}."
            );
        HashSet<string> stopped =
        [
            .. (problem.PreviousPlan!.RouteSummary?.StoppedRobots ?? []).Select(robot => robot.RobotId),
        ];
        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach (var (i, (id, length)) in problem.Progress.Select(each => (each.RobotId ?? "", each.Length)).Index())
        {
            if (stopped.Contains(id) && length > 0)
                throw Refusal(
                    "PROGRESS_PAST_END",
                    $"progress[{i}].length",
                    $"Robot {Quoted(id)} has no route in the plan in force, so its progress can only be 0.",
                    id
                );
            if (!known.Contains(id) && !stopped.Contains(id))
                throw Refusal(
                    "UNKNOWN_ROBOT",
                    $"progress[{i}].robot_id",
                    $"There is progress for robot {Quoted(id)}, which has no route in the plan in force.",
                    id
                );
            if (!seen.Add(id))
                throw Refusal(
                    "INVALID_PROGRESS",
                    $"progress[{i}].robot_id",
                    $"The progress of robot {Quoted(id)} is given twice.",
                    id
                );
            if (!AreFigures(length))
                throw Refusal(
                    "INVALID_PROGRESS",
                    $"progress[{i}].length",
                    $"The progress of robot {Quoted(id)} is {length}. It must be a length of 0 or more.",
                    id
                );
        }
    }
}
