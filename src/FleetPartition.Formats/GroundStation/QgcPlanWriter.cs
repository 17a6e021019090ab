using System.Text.Json;
using FleetPartition.Formats.GeoJson;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.GroundStation;

/// <summary>
/// Writes QGroundControl plans: one for each mission, or one for each fence where there is no mission.
/// </summary>
internal static class QgcPlanWriter
{
    private const int GenericAutopilot = 0;
    private const int GenericVehicle = 0;
    private const int Quadrotor = 2;
    private const int RoverOrBoat = 10;

    /// <summary>QGroundControl's own defaults. It uses them only to estimate a mission's time.</summary>
    private const double CruiseSpeed = 15;
    private const double HoverSpeed = 5;

    public static IEnumerable<NamedFile> Write(Plan plan)
    {
        var names = new FileNames();
        return VehiclePlanner
            .Of(plan, "A QGroundControl plan")
            .SelectMany(vehicle =>
                vehicle.Missions.Count == 0
                    // The format asks for one item at least, and this one needs no altitude.
                    ? [File(plan, names.For(vehicle.RobotId, vehicle.Suffix), vehicle, [MissionItem.ReturnToLaunch])]
                    : vehicle.Missions.Select(
                        (items, i) =>
                            File(plan, names.ForSortie(vehicle.RobotId, i, vehicle.Missions.Count), vehicle, items)
                    )
            )
            .ToList();
    }

    private static NamedFile File(Plan plan, string name, VehiclePlan vehicle, MissionItem[] items) =>
        new(
            name + ".plan",
            JsonOutput.Object(
                json =>
                {
                    json.WriteString("fileType", "Plan");
                    json.WriteNumber("version", 1);
                    json.WriteString("groundStation", "FleetPartition");
                    WriteMission(json, plan, vehicle, items);
                    WriteFence(json, vehicle.Fence);
                    json.WriteStartObject("rallyPoints");
                    json.WriteNumber("version", 2);
                    WriteNumbers(json, "points");
                    json.WriteEndObject();
                },
                indented: true
            )
        );

    private static void WriteMission(Utf8JsonWriter json, Plan plan, VehiclePlan vehicle, MissionItem[] items)
    {
        json.WriteStartObject("mission");
        json.WriteNumber("version", 2);
        json.WriteNumber("firmwareType", GenericAutopilot);
        json.WriteNumber(
            "vehicleType",
            plan.Options.Altitude switch
            {
                null => GenericVehicle,
                0 => RoverOrBoat,
                _ => Quadrotor,
            }
        );
        json.WriteNumber("globalPlanAltitudeMode", 1);
        json.WriteNumber("cruiseSpeed", vehicle.Speed ?? CruiseSpeed);
        json.WriteNumber("hoverSpeed", vehicle.Speed ?? HoverSpeed);
        WriteNumbers(json, "plannedHomePosition", vehicle.Home.Y, vehicle.Home.X, 0);
        json.WriteObjects("items", items.Index(), each =>
        {
            json.WriteString("type", "SimpleItem");
            json.WriteNumber("command", (int)each.Item.Command);
            json.WriteNumber("frame", (int)each.Item.Frame);
            json.WriteNumber("doJumpId", each.Index + 1);
            json.WriteBoolean("autoContinue", true);
            WriteNumbers(json, "params", each.Item.Parameters);
        });
        json.WriteEndObject();
    }

    private static void WriteFence(Utf8JsonWriter json, Position[][] rings)
    {
        json.WriteStartObject("geoFence");
        json.WriteNumber("version", 2);
        WriteNumbers(json, "circles");
        json.WriteObjects("polygons", rings.Index(), ring =>
        {
            json.WriteNumber("version", 1);
            json.WriteBoolean("inclusion", ring.Index == 0);
            json.WritePositions("polygon", ring.Item.Select(point => new Position(point.Y, point.X)));
        });
        json.WriteEndObject();
    }

    private static void WriteNumbers(Utf8JsonWriter json, string name, params double?[] numbers)
    {
        json.WriteStartArray(name);
        foreach (var number in numbers)
        {
            if (number is { } known)
                json.WriteNumberValue(known);
            else
                json.WriteNullValue();
        }
        json.WriteEndArray();
    }
}
