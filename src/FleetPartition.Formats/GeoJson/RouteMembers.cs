using System.Text.Json;

namespace FleetPartition.Formats.GeoJson;

/// <summary>Writes routes, and the figures of the machines that drive them.</summary>
internal static class RouteMembers
{
    public static void WriteMachine(this Utf8JsonWriter json, Robot robot)
    {
        foreach (var figure in MachineFigure.All.Where(figure => figure.IsForRoutes))
            WriteIfGiven(json, figure.Name, figure.Of(robot));
    }

    public static void WriteCapacity(this Utf8JsonWriter json, Robot robot)
    {
        json.WriteNumber("capacity", robot.Capacity);
        foreach (var figure in MachineFigure.All.Where(figure => !figure.IsForRoutes))
            WriteIfGiven(json, figure.Name, figure.Of(robot));
    }

    public static void WriteRoute(this Utf8JsonWriter json, Route route)
    {
        json.WriteStartObject("route");
        json.WriteNumber("time", route.Time);
        json.WriteNumber("length", route.Length);
        json.WriteNumber("turns", route.Turns);
        json.WriteNumber("covered_share", route.CoveredShare);
        json.WriteNumber("swath", route.Swath);
        WriteIfGiven(json, "endurance_left", route.EnduranceLeft);
        if (route.Changed is { } changed)
            json.WriteBoolean("changed", changed);
        json.WriteObjects("sorties", route.Sorties, sortie =>
        {
            json.WriteNumber("first_leg", sortie.FirstLeg);
            json.WriteNumber("leg_count", sortie.LegCount);
            json.WriteNumber("length", sortie.Length);
            json.WriteNumber("time", sortie.Time);
        });
        json.WriteObjects("legs", route.Legs, leg =>
        {
            json.WriteBoolean("working", leg.Working);
            json.WriteNumber("start_time", leg.StartTime);
            json.WriteNumber("time", leg.Time);
            json.WriteConditions(leg);
            json.WritePositions("path", leg.Path);
        });
        json.WriteEndObject();
    }

    public static void WriteConditions(this Utf8JsonWriter json, Leg leg)
    {
        if (leg.After.Count == 0)
            return;
        json.WriteObjects("after", leg.After, condition =>
        {
            json.WriteString("robot_id", condition.RobotId);
            json.WriteNumber("legs", condition.Legs);
        });
    }

    /// <summary>The JSON of a leg's conditions, for a column of text. It is empty if there are none.</summary>
    public static string ConditionsAsText(this Leg leg) =>
        leg.After.Count == 0
            ? ""
            : JsonSerializer.Serialize(leg.After.Select(each => new { robot_id = each.RobotId, legs = each.Legs }));

    public static void WriteRouteSummary(this Utf8JsonWriter json, RouteSummary summary)
    {
        json.WriteStartObject("route_summary");
        json.WriteNumber("finish_time", summary.FinishTime);
        json.WriteNumber("floor_time", summary.FloorTime);
        json.WriteNumber("uncovered_area", summary.UncoveredArea);
        json.WriteNumber("done_share", summary.DoneShare);
        if (summary.ForgivenArea > 0)
            json.WriteNumber("forgiven_area", summary.ForgivenArea);
        if (summary.SkippedArea > 0)
            json.WriteNumber("skipped_area", summary.SkippedArea);
        if (summary.StoppedRobots.Count > 0)
            json.WriteObjects("stopped_robots", summary.StoppedRobots, robot =>
            {
                json.WriteString("robot_id", robot.RobotId);
                json.WritePosition("place", robot.Place);
            });
        if (summary.Finished.Count > 0)
            json.WriteGeometry("finished", summary.Finished);
        if (summary.OutOfReach.Count > 0)
            json.WriteGeometry("out_of_reach", summary.OutOfReach);
        json.WriteEndObject();
    }

    /// <summary>JSON has no NaN. Text reads back as one, so a figure that could not be read is still refused.</summary>
    private static void WriteIfGiven(Utf8JsonWriter json, string name, double? figure)
    {
        if (figure is not { } number)
            return;
        if (double.IsFinite(number))
            json.WriteNumber(name, number);
        else
            json.WriteString(name, "not a number");
    }
}
