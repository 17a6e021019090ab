using System.Text.Json;

namespace FleetPartition.Formats.Reading;

/// <summary>The formats that are known but not read, and how to convert each.</summary>
internal static class ForeignFormats
{
    public const string ConvertWithGdal = "Convert it with QGIS, or with: ogr2ogr map.gpkg FILE";

    private const string Unpack = "Unpack it, or make a zip archive of it.";
    private const string SaveAsXlsx = "Save it as .xlsx or CSV.";
    private const string Trace = "Draw the ground on it in QGIS, and save that as a GeoPackage.";
    private const string ExportFromCad = "Export it as DXF, and convert that with QGIS or ogr2ogr.";
    private const string ExportGpx = "Export it as GPX, or convert it with GPSBabel.";
    private const string SaveRosMap = "Save an occupancy map with map_saver, and give its YAML file.";

    public static bool IsBinary(ReadOnlySpan<byte> bytes) => ByContent(bytes) is not null;

    /// <summary>The refusal of a file in such a format, or null.</summary>
    public static InvalidProblemException? RefusalOf(NamedFile file) =>
        (ByContent(file.Content.Span) ?? ByExtension(file)) is var (name, advice) ? Refuse(file, name, advice) : null;

    /// <summary>Whether a file may hold ground or obstacles, unlike a picture or a report beside a map.</summary>
    public static bool HoldsFeatures(NamedFile file) =>
        (ByContent(file.Content.Span) ?? ByExtension(file))
            is (_, ConvertWithGdal or ExportFromCad or ExportGpx or Unpack);

    public static void RefuseXml(NamedFile file, Element root)
    {
        var (name, advice) = root.Name.ToLowerInvariant() switch
        {
            "osm" => ("OpenStreetMap XML", ConvertWithGdal),
            "landxml" => ("LandXML", ExportFromCad),
            "svg" => ("an SVG picture", "It has no coordinates on the ground. Give the map that it was drawn from."),
            "rss" or "feed" => ("GeoRSS", ConvertWithGdal),
            "qgis" => ("a QGIS project", "It only refers to its layers. Export those as a GeoPackage."),
            "trainingcenterdatabase" => ("Garmin TCX", ExportGpx),
            "html" => ("a web page", "If it was downloaded, fetch the raw file."),
            _ => (null, ""),
        };
        if (name is not null)
            throw Refuse(file, name, advice);
    }

    public static void RefuseJson(NamedFile file, JsonElement root)
    {
        if (root.Member("type").AsText() == "Topology")
            throw Refuse(file, "TopoJSON", ConvertWithGdal);
        if (root.Member("geometryType").AsText() is ['e', 's', 'r', 'i', ..] || root.Member("rings").Exists())
            throw Refuse(file, "Esri JSON", ConvertWithGdal);
        if (root.Member("osm3s").Exists())
            throw Refuse(file, "Overpass JSON", "Export it from Overpass Turbo as GeoJSON.");
    }

    public static InvalidProblemException Refuse(NamedFile file, string name, string advice) =>
        file.Refuse("UNKNOWN_FORMAT", $"it is {name}, which is not read. {advice}");

    private static (string Name, string Advice)? ByContent(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("fgb\x03"u8) ? ("FlatGeobuf", ConvertWithGdal)
        : bytes.StartsWith("PAR1"u8) ? ("Parquet", ConvertWithGdal)
        : bytes.StartsWith("# @VGMT"u8) ? ("a GMT vector file", ConvertWithGdal)
        : bytes.StartsWith("AC10"u8) ? ("AutoCAD DWG", ExportFromCad)
        : bytes.StartsWith("%PDF"u8) ? ("a PDF", Trace)
        : bytes.StartsWith("II*\0"u8) || bytes.StartsWith("MM\0*"u8) ? ("a TIFF image", Trace)
        : bytes is [0xFF, 0xD8, 0xFF, ..] ? ("a JPEG image", Trace)
        : bytes is [0x1F, 0x8B, ..] ? ("a gzip archive", Unpack)
        : bytes is [(byte)'7', (byte)'z', 0xBC, ..] ? ("a 7-Zip archive", Unpack)
        : bytes.StartsWith("Rar!"u8) ? ("a RAR archive", Unpack)
        : bytes is [0xD0, 0xCF, 0x11, 0xE0, ..] ? ("an old or locked Office file, such as .xls", SaveAsXlsx)
        : null;

    private static (string Name, string Advice)? ByExtension(NamedFile file) =>
        file.Extension switch
        {
            ".dxf" => ("AutoCAD DXF", ConvertWithGdal),
            ".dgn" => ("MicroStation DGN", ConvertWithGdal),
            ".tab" or ".mif" or ".mid" => ("a MapInfo file", ConvertWithGdal),
            ".gdbtable" or ".gdb" => ("an Esri file geodatabase", ConvertWithGdal),
            ".pbf" or ".mvt" or ".pmtiles" => ("OpenStreetMap PBF or vector tiles", ConvertWithGdal),
            ".ods" => ("an OpenDocument spreadsheet", SaveAsXlsx),
            ".fit" => ("Garmin FIT", ExportGpx),
            ".nmea" => ("an NMEA log", ExportGpx),
            ".tar" => ("a tar archive", Unpack),
            ".bag" or ".mcap" or ".pbstream" or ".posegraph" => ("a ROS recording or pose graph", SaveRosMap),
            ".pcd" or ".ply" or ".las" or ".laz" => ("a point cloud", SaveRosMap),
            _ => null,
        };
}
