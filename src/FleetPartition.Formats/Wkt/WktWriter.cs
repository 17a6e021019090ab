using System.Text;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Wkt;

/// <summary>
/// Writes the regions as one collection, in the robots' order, with an SRID where the system is known.
/// </summary>
internal static class WktWriter
{
    public static ReadOnlyMemory<byte> Write(Plan plan)
    {
        var srid =
            plan.Partition.Frame == Frame.Wgs84 ? 4326
            : plan.Placement.Crs is { } crs ? CrsNames.EpsgCode(crs)
            : null;
        var regions = plan.Partition.Regions.Select(region =>
            region.Ground is [var only]
                ? "POLYGON " + Polygon(only)
                : "MULTIPOLYGON " + List(region.Ground.Select(Polygon))
        );
        return Encoding.ASCII.GetBytes(
            $"{(srid is null ? "" : $"SRID={srid};")}GEOMETRYCOLLECTION (\n{string.Join(",\n", regions)})\n"
        );
    }

    private static string Polygon(Shape shape) =>
        List(
            shape.AllRings().Select(ring => List(ring.Closed().Select(point => $"{point.X.Exact()} {point.Y.Exact()}")))
        );

    private static string List(IEnumerable<string> items) => $"({string.Join(", ", items)})";
}
