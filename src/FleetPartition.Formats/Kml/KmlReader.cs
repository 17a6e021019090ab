using System.Text.RegularExpressions;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Kml;

/// <summary>Reads the placemarks of a KML file: polygons as ground, pins as robots.</summary>
internal static partial class KmlReader
{
    public static bool Recognises(Element root) => root.Is("kml") || root.Find("Placemark").Any();

    public static MapContents Read(MapContents map, Element root)
    {
        map.Frame = Frame.Wgs84;
        var sorter = new FeatureSorter(map);
        foreach (var placemark in root.Find("Placemark"))
            sorter.Add(ReadPlacemark(map, placemark));
        if (root.Find("NetworkLink").Any())
            map.Note("FEATURES_IGNORED", "The file links to other KML files, which were not read.");
        if (XmlInput.DeclaredCodePage(map.File) is null)
            GuessedLetters.Check(map);
        return sorter.Finish();
    }

    private static Feature ReadPlacemark(MapContents map, Element placemark)
    {
        var feature = new Feature($"the placemark at line {placemark.Line}", Attributes(placemark).GetValueOrDefault);
        foreach (
            var geometry in placemark.Find(element =>
                element.Is("Polygon") || element.Is("LineString") || element.Is("LinearRing") || element.Is("Point")
            )
        )
        {
            if (geometry.Is("Polygon"))
                feature.Polygons.Add(ReadPolygon(map, geometry));
            else if (geometry.Is("Point"))
                feature.Points.AddRange(Coordinates(map, geometry).Take(1));
            else
                feature.Lines.Add(Coordinates(map, geometry));
        }

        // A pin grouped with a polygon only carries its label.
        if (feature.Polygons.Count > 0)
            feature.Points.Clear();
        return feature;
    }

    private static Dictionary<string, string> Attributes(Element placemark)
    {
        var attributes = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var data in placemark.Find(element => element.Is("Data") || element.Is("SimpleData")))
            attributes[data.Attribute("name") ?? ""] = (data.Child("value") ?? data).Text;
        if (placemark.Child("name")?.Text is not { } name)
            return attributes;

        // Google Earth has no way to enter attributes, so a name may give the role.
        attributes.TryAdd("name", name);
        if (ObstacleName().IsMatch(name) && placemark.Child("Point") is null && !attributes.ContainsKey("robot_id"))
            attributes.TryAdd("role", "obstacle");
        return attributes;
    }

    private static Shape ReadPolygon(MapContents map, Element polygon)
    {
        if (polygon.Find("outerBoundaryIs").ToList() is not [var outer])
            throw map.File.Malformed(polygon.Line, "a Polygon needs exactly one outerBoundaryIs.");
        var holes = polygon.Find("innerBoundaryIs").SelectMany(inner => inner.Children);
        return Rings.ToShape([.. holes.Prepend(outer).Select(ring => Coordinates(map, ring))]);
    }

    private static List<Position> Coordinates(MapContents map, Element geometry) =>
        geometry.Find("coordinates").FirstOrDefault() is { } coordinates
            ? CoordinateTuples.Parse(map, coordinates.Line, coordinates.Text)
            : throw map.File.Malformed(geometry.Line, $"the {geometry.Name} has no coordinates.");

    [GeneratedRegex("^(obstacle|exclusion|keep[- ]?out|no[- ]?go|no[- ]?fly)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex ObstacleName();
}
