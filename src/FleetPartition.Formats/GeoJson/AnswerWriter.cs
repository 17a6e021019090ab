using System.Text.Json;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.GeoJson;

/// <summary>Writes a whole partition: one feature a robot, and the rest as foreign members.</summary>
internal static class AnswerWriter
{
    public static ReadOnlyMemory<byte> Write(Plan plan) =>
        JsonOutput.Object(json =>
        {
            var partition = plan.Partition;
            json.WriteHeader(partition.Frame, plan.Placement);
            json.WriteNumber("area", partition.Area);
            json.WriteNumber("border_length", partition.BorderLength);
            json.WriteNumber("worst_share_error", partition.WorstShareError);
            if (partition.MarginArea > 0)
                json.WriteNumber("margin_area", partition.MarginArea);
            if (partition.RouteSummary is { } summary)
                json.WriteRouteSummary(summary);
            json.WriteNotices(partition.Notices);
            json.WriteStartArray("features");
            foreach (var (region, robot) in partition.Regions.Zip(plan.Problem.Robots))
                json.WriteFeature(
                    () => WriteProperties(json, region, robot),
                    () => json.WriteGeometry("geometry", region.Shapes)
                );
            json.WriteEndArray();
            if (partition.HandOvers.Count > 0)
                json.WriteObjects("hand_overs", partition.HandOvers, handOver => WriteHandOver(json, handOver));
            if (partition.PartsLeftOut.Count > 0)
                json.WriteGeometry("parts_left_out", partition.PartsLeftOut);
        });

    private static void WriteProperties(Utf8JsonWriter json, Region region, Robot robot)
    {
        json.WriteString("robot_id", region.RobotId);
        json.WriteCapacity(robot);
        json.WritePosition("start", region.Start);
        if (region.Home is { } home)
            json.WritePosition("home", home);
        json.WriteNumber("area", region.Area);
        json.WriteNumber("work", region.Work);
        json.WriteNumber("share", region.Share);
        json.WriteNumber("perimeter", region.Perimeter);
        json.WriteNumber("compactness", region.Compactness);
        json.WriteObjects("neighbours", region.Neighbours, neighbour =>
        {
            json.WriteString("robot_id", neighbour.RobotId);
            json.WriteNumber("border_length", neighbour.BorderLength);
        });
        if (region.ReachableShare is { } reachable)
            json.WriteNumber("reachable_share", reachable);
        if (region.Outline is { } outline)
            json.WriteGeometry("outline", outline);
        if (region.Approach is { } approach)
        {
            json.WriteStartObject("approach");
            json.WritePosition("entry", approach.Entry);
            json.WritePositions("path", approach.Path);
            json.WriteNumber("length", approach.Length);
            json.WriteEndObject();
        }
        if (region.Coverage is { } coverage)
            WriteCoverage(json, coverage);
        if (region.Route is { } route)
        {
            json.WriteMachine(robot);
            json.WriteRoute(route);
        }
    }

    private static void WriteCoverage(Utf8JsonWriter json, Coverage coverage)
    {
        json.WriteStartObject("coverage");
        json.WriteNumber("sweep_angle", coverage.SweepAngle);
        json.WriteObjects("cells", coverage.Cells, cell =>
        {
            json.WritePositions("corners", cell.Corners);
            json.WriteStartArray("neighbours");
            foreach (var index in cell.Neighbours)
                json.WriteNumberValue(index);
            json.WriteEndArray();
        });
        json.WriteEndObject();
    }

    private static void WriteHandOver(Utf8JsonWriter json, HandOver handOver)
    {
        json.WriteString("from_robot_id", handOver.FromRobotId);
        json.WriteString("to_robot_id", handOver.ToRobotId);
        json.WriteNumber("work", handOver.Work);
        json.WriteGeometry("geometry", handOver.Shapes);
    }
}
