using FleetPartition.Formats.GeoJson;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Routes;

/// <summary>Writes the routes as GeoJSON: a line for each leg, in the order of driving.</summary>
internal static class RouteLinesWriter
{
    public static ReadOnlyMemory<byte> Write(Plan plan) =>
        JsonOutput.Object(json =>
        {
            json.WriteHeader(plan.Partition.Frame, plan.Placement);
            json.WriteStartArray("features");
            foreach (var each in NumberedLeg.AllOf(plan))
                json.WriteFeature(
                    () =>
                    {
                        json.WriteString("robot_id", each.RobotId);
                        json.WriteNumber("sortie", each.Sortie);
                        json.WriteNumber("leg", each.Index);
                        json.WriteBoolean("working", each.Leg.Working);
                        json.WriteNumber("start_time", each.Leg.StartTime);
                        json.WriteNumber("time", each.Leg.Time);
                        json.WriteConditions(each.Leg);
                    },
                    () =>
                    {
                        json.WriteStartObject("geometry");
                        json.WriteString("type", "LineString");
                        json.WritePositions("coordinates", each.Leg.Path);
                        json.WriteEndObject();
                    }
                );
            json.WriteEndArray();
        });
}
