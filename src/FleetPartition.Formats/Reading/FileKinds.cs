using System.Text;
using System.Text.RegularExpressions;
using FleetPartition.Formats.Csv;
using FleetPartition.Formats.Wkt;

namespace FleetPartition.Formats.Reading;

internal enum FileKind
{
    Unknown,
    Json,
    Xml,
    Wkt,
    Zip,
    Shapefile,
    Image,
    RosYaml,
    Waypoints,
    Poly,
    Database,
    Table,
    Workbook,
}

/// <summary>Tells a format by the start of a file, and by its extension only where that says nothing.</summary>
internal static partial class FileKinds
{
    /// <summary>Enough to see past a licence header.</summary>
    private const int SniffedBytes = 16 << 10;

    public static FileKind Of(NamedFile file)
    {
        switch (file.Content.Span)
        {
            case [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..]:
                return Workbook.IsOne(file) ? FileKind.Workbook
                    : file.Extension == ".ods" ? FileKind.Unknown
                    : FileKind.Zip;
            case var bytes when bytes.StartsWith("SQLite format 3\0"u8):
                return FileKind.Database;
            case var bytes when ForeignFormats.IsBinary(bytes):
                return FileKind.Unknown;
            case [0, 0, 0x27, 0x0A, ..]:
                // The index of a shapefile starts as the shapefile does.
                return file.Extension == ".shx" ? FileKind.Unknown : FileKind.Shapefile;
            case [0x89, (byte)'P', (byte)'N', (byte)'G', ..]
            or [(byte)'P', >= (byte)'1' and <= (byte)'6', 9 or 10 or 13 or 32 or (byte)'#', ..]:
                return FileKind.Image;
        }

        var head = Encoding
            .UTF8.GetString(
                (file with { Content = file.Content[..Math.Min(file.Content.Length, SniffedBytes)] }).Utf8().Span
            )
            .TrimStart();
        return head switch
        {
            ['<', ..] => FileKind.Xml,
            _ when file.Extension is ".yaml" or ".yml" && head.Contains("image", StringComparison.Ordinal) =>
                FileKind.RosYaml,
            ['{' or '[' or JsonInput.RecordSeparator, ..] or ['/', '/' or '*', ..] => FileKind.Json,
            _ when head.StartsWith("QGC", StringComparison.OrdinalIgnoreCase) => FileKind.Waypoints,
            _ when head.StartsWith("#saved by", StringComparison.OrdinalIgnoreCase) => FileKind.Poly,
            _ when WktReader.Recognises(head.TrimStart('"', '\'')) => FileKind.Wkt,
            _ when RosImageKey().IsMatch(head) => FileKind.RosYaml,
            _ when PolyStart().IsMatch(head) => FileKind.Poly,
            _ when !head.Contains('\0') && MapTable.Recognises(head) => FileKind.Table,
            _ => ByExtension(file.Extension),
        };
    }

    private static FileKind ByExtension(string extension) =>
        extension switch
        {
            ".geojson" or ".json" or ".plan" or ".geojsonl" or ".geojsons" => FileKind.Json,
            ".kml" or ".gml" or ".xml" or ".gpx" => FileKind.Xml,
            ".gpkg" => FileKind.Database,
            ".csv" or ".tsv" => FileKind.Table,
            ".xlsx" => FileKind.Workbook,
            ".wkt" => FileKind.Wkt,
            ".zip" or ".kmz" => FileKind.Zip,
            ".shp" => FileKind.Shapefile,
            ".yaml" or ".yml" => FileKind.RosYaml,
            ".waypoints" => FileKind.Waypoints,
            ".poly" or ".fen" => FileKind.Poly,
            _ => FileKind.Unknown,
        };

    [GeneratedRegex(@"(^|[\r\n])[ \t]*image[ \t]*:")]
    private static partial Regex RosImageKey();

    // Only degrees come with this many decimals, and nothing else on the line.
    [GeneratedRegex(@"^-?\d{1,3}[.,]\d{5,}[ \t,;]+-?\d{1,3}[.,]\d{5,}[ \t]*[\r\n]")]
    private static partial Regex PolyStart();
}
