using System.Text.Json;
using FleetPartition.Formats.GeoJson;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.GroundStation;

/// <summary>Writes QGroundControl plans with the region as the geofence and the start as home.</summary>
/// <remarks>
/// An autopilot keeps a vehicle inside all of its inclusion fences at once, so each piece of a region has its own plan.
/// </remarks>
internal static class QgcPlanWriter
{
    private const int GenericAutopilot = 0;
    private const int ReturnToLaunch = 20;
    private const int MissionFrame = 2;

    public static IEnumerable<NamedFile> Write(Plan plan)
    {
        var toDegrees = plan.ToDegrees("A QGroundControl plan");
        return plan.Pieces()
            .Select(piece => new NamedFile(
                piece.Name + ".plan",
                JsonOutput.Object(
                    json =>
                    {
                        json.WriteString("fileType", "Plan");
                        json.WriteNumber("version", 1);
                        json.WriteString("groundStation", "FleetPartition");
                        WriteMission(json, toDegrees(piece.Region.Start));
                        WriteFence(json, piece.Shape.Map(toDegrees));
                        json.WriteStartObject("rallyPoints");
                        json.WriteNumber("version", 2);
                        WriteNumbers(json, "points");
                        json.WriteEndObject();
                    },
                    indented: true
                )
            ));
    }

    private static void WriteMission(Utf8JsonWriter json, Position home)
    {
        json.WriteStartObject("mission");
        json.WriteNumber("version", 2);
        json.WriteNumber("firmwareType", GenericAutopilot);
        json.WriteNumber("vehicleType", 0);
        json.WriteNumber("globalPlanAltitudeMode", 1);
        json.WriteNumber("cruiseSpeed", 15);
        json.WriteNumber("hoverSpeed", 5);
        WriteNumbers(json, "plannedHomePosition", home.Y, home.X, 0);

        // The format asks for one item at least, and this one needs no altitude.
        json.WriteObjects("items", [ReturnToLaunch], command =>
        {
            json.WriteString("type", "SimpleItem");
            json.WriteNumber("command", command);
            json.WriteNumber("frame", MissionFrame);
            json.WriteNumber("doJumpId", 1);
            json.WriteBoolean("autoContinue", true);
            WriteNumbers(json, "params", new double[7]);
        });
        json.WriteEndObject();
    }

    private static void WriteFence(Utf8JsonWriter json, Shape shape)
    {
        json.WriteStartObject("geoFence");
        json.WriteNumber("version", 2);
        WriteNumbers(json, "circles");
        json.WriteObjects("polygons", shape.AllRings().Index(), ring =>
        {
            json.WriteNumber("version", 1);
            json.WriteBoolean("inclusion", ring.Index == 0);

            // The format winds every polygon clockwise.
            json.WritePositions(
                "polygon",
                (ring.Index == 0 ? ring.Item.Reverse() : ring.Item).Select(point => new Position(point.Y, point.X))
            );
        });
        json.WriteEndObject();
    }

    private static void WriteNumbers(Utf8JsonWriter json, string name, params double[] numbers)
    {
        json.WriteStartArray(name);
        foreach (var number in numbers)
            json.WriteNumberValue(number);
        json.WriteEndArray();
    }
}
