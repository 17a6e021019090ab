using System.Text;
using System.Xml.Linq;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Fields2Cover;

/// <summary>
/// Writes the two ways to give Nav2's coverage server a field. It plans one polygon at a time, so each piece has its
/// own files.
/// </summary>
internal static class CoverageGoalWriter
{
    private static readonly XNamespace Gml = "http://www.opengis.net/gml";

    public static IEnumerable<NamedFile> Write(Plan plan)
    {
        var frame =
            plan.Partition.Frame == Frame.Wgs84 ? "EPSG:4326"
            : plan.Placement.Crs is { } crs && CrsNames.EpsgCode(crs) is { } code ? $"EPSG:{code}"
            : "map";
        foreach (var (region, shape, name) in plan.Pieces())
        {
            yield return new(name + ".yaml", Goal(shape, frame));

            // Its GML reader drops holes without a word, and would plan a path through them.
            if (shape.Holes.Count == 0)
                yield return new(name + ".xml", Parcel(region.RobotId, shape, frame));
        }
    }

    /// <summary>A goal of the ComputeCoveragePath action: closed rings, the outline first.</summary>
    private static byte[] Goal(Shape shape, string frame)
    {
        var rings = shape
            .AllRings()
            .Select(ring =>
                "- coordinates:\n"
                + string.Concat(
                    ring.Closed()
                        .Select(point => $"  - {{axis1: {YamlFloat.Of(point.X)}, axis2: {YamlFloat.Of(point.Y)}}}\n")
                )
            );
        return Encoding.UTF8.GetBytes($"frame_id: \"{frame}\"\npolygons:\n{string.Concat(rings)}");
    }

    /// <summary>
    /// <c>f2c::Parser::importFieldGml</c> needs these very names and prefixes, and single spaces between points.
    /// </summary>
    private static ReadOnlyMemory<byte> Parcel(string robotId, Shape shape, string frame)
    {
        var ring = new XElement(
            Gml + "LinearRing",
            new XElement(Gml + "coordinates", XmlOutput.Tuples(shape.Shell.Closed()))
        );
        var polygon = new XElement(
            Gml + "Polygon",
            new XAttribute("srsName", frame),
            new XElement(Gml + "outerBoundaryIs", ring)
        );
        var field = new XElement("Field", new XAttribute("id", "boundary"), new XElement("geometry", polygon));
        return new XElement(
            "GAOS_parcel",
            new XAttribute(XNamespace.Xmlns + "gml", Gml),
            new XAttribute("id", XmlOutput.Legal(robotId)),
            field
        ).ToBytes();
    }
}
