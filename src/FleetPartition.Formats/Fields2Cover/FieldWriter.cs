using FleetPartition.Formats.GeoJson;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Fields2Cover;

/// <summary>
/// Writes what <c>f2c::Parser::importJson</c> loads: one feature a field, each a plain Polygon with a <c>Name</c>.
/// </summary>
internal static class FieldWriter
{
    public static IEnumerable<NamedFile> Write(Plan plan) =>
        plan.Partition.Regions.Zip(plan.FileStems(), (region, name) => new NamedFile(
                name + ".json",
                JsonOutput.Object(json =>
                {
                    json.WriteHeader(plan.Partition.Frame, plan.Placement with { Grid = null });
                    json.WriteStartArray("features");
                    foreach (var shape in region.Ground)
                        json.WriteFeature(
                            () => json.WriteString("Name", region.RobotId),
                            () => json.WriteGeometry("geometry", [shape])
                        );
                    json.WriteEndArray();
                })
            ));
}
