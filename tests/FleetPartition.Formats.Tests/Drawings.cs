namespace FleetPartition.Formats.Tests;

/// <summary>Small maps as text. A unit is a thousandth of a degree, from 5° E and 0° N.</summary>
internal static class Drawings
{
    public static readonly double[] Field = Square(0, 0, 10);
    public static readonly double[] Pond = Square(2, 2, 2);

    /// <summary>It sticks out of the field, and covers one unit of it.</summary>
    public static readonly double[] Barn = Square(9, 9, 2);

    public static double[] Square(double x, double y, double side) =>
        [x, y, x + side, y, x + side, y + side, x, y + side, x, y];

    public static double AreaOf(ImportedMap map) => Math.Round(Ground(map).Area * 1e6, 6);

    public static string Said(ImportedMap map) => string.Join('\n', map.Notices.Select(notice => notice.Message));

    /// <summary>Each point as <c>{0}</c> and <c>{1}</c> of a format.</summary>
    public static string Points(double[] points, string format, string separator) =>
        string.Join(
            separator,
            points.Chunk(2).Select(point => string.Format(null, format, 5 + point[0] / 1000, point[1] / 1000))
        );

    public static string Polygon(double[] ring, string properties = "") =>
        Feature("Polygon", $"[[{Points(ring, "[{0},{1}]", ",")}]]", properties);

    public static string Line(double[] line, string properties = "") =>
        Feature("LineString", $"[{Points(line, "[{0},{1}]", ",")}]", properties);

    public static string Pin(string properties = "") => Feature("Point", "[5.001,0.001]", properties);

    public static string Unplaced(string properties) =>
        $$"""{"type":"Feature","id":"f1","geometry":null,"properties":{{Properties(properties)}} }""";

    public static NamedFile Collection(params string[] features) => Layer("map", features);

    public static NamedFile Layer(string name, params string[] features) =>
        Text(name + ".geojson", $$"""{"type":"FeatureCollection","features":[{{string.Join(',', features)}}]}""");

    public static string Placemark(string name, double[] ring) =>
        $"<Placemark><name>{name}</name><Polygon><outerBoundaryIs><LinearRing><coordinates>"
        + $"{Points(ring, "{0},{1}", " ")}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>";

    public static string Folder(string name, params string[] content) =>
        $"<Folder><name>{name}</name>{string.Concat(content)}</Folder>";

    public static NamedFile KmlFile(string name, params string[] content) =>
        Text(name, $"<kml><Document><name>Obstacle test</name>{string.Concat(content)}</Document></kml>");

    private static string Feature(string type, string coordinates, string properties) =>
        $$"""{"type":"Feature","properties":{{Properties(properties)}},"geometry":{"type":"{{type}}","coordinates":{{coordinates}} } }""";

    private static string Properties(string members) => "{" + members.Replace('\'', '"') + "}";
}
