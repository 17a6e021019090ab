using System.Text.Json;

namespace FleetPartition.Formats.GeoJson;

/// <summary>Writes a problem as the GeoJSON that <see cref="GeoJsonReader"/> reads.</summary>
internal static class CaseWriter
{
    public static ReadOnlyMemory<byte> Write(ImportedMap map) =>
        JsonOutput.Object(json =>
        {
            var workspace = map.Problem.Workspace;
            json.WriteHeader(workspace.Frame, map.Placement);
            json.WriteNotices(map.Notices);
            json.WriteViewMembers(map);
            json.WriteStartArray("features");
            WriteGround(json, "workspace", workspace.Areas);
            if (workspace.Obstacles.Count > 0)
                WriteGround(json, "obstacle", workspace.Obstacles);
            foreach (var zone in workspace.Zones)
                WriteGround(json, "zone", zone.Shapes, () => json.WriteNumber("effort", zone.Effort));
            foreach (var track in workspace.Tracks)
                WriteTrack(json, track);
            foreach (var region in map.Problem.RegionsInForce)
                WriteGround(json, "previous", region.Shapes, () => json.WriteString("robot_id", region.RobotId));
            foreach (var robot in map.Problem.Robots)
                WriteRobot(json, robot);
            json.WriteEndArray();
        });

    private static void WriteGround(
        Utf8JsonWriter json,
        string role,
        IReadOnlyList<Shape> shapes,
        Action? writeMore = null
    ) =>
        json.WriteFeature(
            () =>
            {
                json.WriteString("role", role);
                writeMore?.Invoke();
            },
            () => json.WriteGeometry("geometry", shapes)
        );

    private static void WriteTrack(Utf8JsonWriter json, Track track) =>
        json.WriteFeature(
            () =>
            {
                json.WriteString("role", "track");
                json.WriteNumber("width", track.Width);
            },
            () =>
            {
                json.WriteStartObject("geometry");
                json.WriteString("type", "LineString");
                json.WritePositions("coordinates", track.Line is [var only] ? [only, only] : track.Line);
                json.WriteEndObject();
            }
        );

    private static void WriteRobot(Utf8JsonWriter json, Robot robot) =>
        json.WriteFeature(
            () =>
            {
                json.WriteString("id", robot.Id);
                if (robot.Home is { } home)
                    json.WritePosition("home", home);
                json.WriteCapacity(robot);
                json.WriteMachine(robot);
            },
            () =>
            {
                if (robot.Start is not { } start)
                {
                    json.WriteNull("geometry");
                    return;
                }
                json.WriteStartObject("geometry");
                json.WriteString("type", "Point");
                json.WritePosition("coordinates", start);
                json.WriteEndObject();
            }
        );
}
