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
    /// <summary>In metres. Rounding by less harms no field.</summary>
    private const double MostRounding = 0.01;

    /// <summary>A field that fills this part of its convex hull counts as convex.</summary>
    private const double LeastConvexity = 0.999;

    private const double MetresInDegree = 111_320;

    private static readonly XNamespace Gml = "http://www.opengis.net/gml";

    public static IEnumerable<NamedFile> Write(Plan plan)
    {
        var frame =
            plan.Partition.Frame == Frame.Wgs84 ? "EPSG:4326"
            : plan.Placement.Crs is { } crs && CrsNames.EpsgCode(crs) is { } code ? $"EPSG:{code}"
            : "map";
        var headland = CoverageGoal.HeadlandOf(plan);
        var angles = plan.Partition.Regions.ToDictionary(region => region.RobotId, region => AngleOf(plan, region));
        List<NamedFile> files = [];
        List<string> notConvex = [];
        foreach (var (region, shape, name) in plan.Pieces())
        {
            files.Add(new(name + ".yaml", CoverageGoal.Of(shape, frame, headland, angles[region.RobotId])));

            // Its GML reader drops holes without a word, and would plan a path through them.
            if (shape.Holes.Count == 0)
                files.Add(new(name + ".xml", Parcel(region.RobotId, shape, frame)));
            var polygon = shape.ToPolygon();
            if (polygon.Area < LeastConvexity * polygon.ConvexHull().Area || shape.Holes.Count > 0)
                notConvex.Add(region.RobotId);
        }

        plan.Note("FIELD_NOT_CONVEX", notConvex, names =>
            $"The regions of {names} are not convex. The coverage server may link passes outside them, and covers "
            + "only one of the pieces that the headland leaves. The format nav2-cells has convex fields."
        );
        NoteRounding(plan, plan.Partition.Frame == Frame.Wgs84 ? MetresInDegree : plan.Metres);
        return files;
    }

    private static double AngleOf(Plan plan, Region region) =>
        plan.Problem.Options.SweepAngle
        ?? (
            region.Coverage ?? CoverageGoal.CoverageOf(region.Shapes, plan.Partition.Frame, plan.Cancellation)
        ).SweepAngle;

    private static void NoteRounding(Plan plan, double metresInUnit)
    {
        var rounding =
            metresInUnit * plan.Outlines.Max(point => double.Hypot(point.X - (float)point.X, point.Y - (float)point.Y));
        if (rounding > MostRounding)
            plan.Note(
                "GOAL_ROUNDED",
                $"A goal's 32-bit floats move these fields' corners by up to {rounding:G2} m. "
                    + "Use the GML, or the format nav2-cells, which has a local origin."
            );
    }

    /// <summary>
    /// <c>f2c::Parser::importFieldGml</c> needs these very names and prefixes, and single spaces between points.
    /// GDAL reads only what is in a feature member, which that parser passes over. So the field is there twice.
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
            field,
            new XElement(Gml + "featureMember", new XElement(field))
        ).ToBytes();
    }
}
