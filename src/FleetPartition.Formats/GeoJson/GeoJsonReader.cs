using System.Text.Json;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.GeoJson;

/// <summary>Reads a geometry, a feature, a collection, or a bare list of them.</summary>
internal sealed class GeoJsonReader(MapContents map)
{
    private readonly FeatureSorter sorter = new(map);
    private int features;

    public static MapContents Read(MapContents map, JsonElement root)
    {
        var reader = new GeoJsonReader(map);
        map.Frame = root.Member("frame").AsText()?.Trim().ToLowerInvariant() switch
        {
            null => null,
            "planar" => Frame.Planar,
            "wgs84" => Frame.Wgs84,
            var other => throw map.File.Malformed(
                $"its frame is {Refusal.Quote(other)}. A frame is \"planar\" or \"wgs84\"."
            ),
        };
        map.Grid = PlacementMembers.Read(root).Grid;
        reader.ReadObject(root);
        GuessedLetters.Check(reader.sorter.Finish());
        return map;
    }

    private static string? TypeOf(JsonElement element) => element.Member("type").AsText()?.Trim().ToLowerInvariant();

    private void ReadObject(JsonElement element)
    {
        ReadCrs(element);
        var members = element.ValueKind == JsonValueKind.Array ? element : element.Member("features");
        if (members.ValueKind == JsonValueKind.Array)
        {
            foreach (var member in members.EnumerateArray())
                ReadObject(member);
            return;
        }

        var properties = element.Member("properties");
        var isFeature = TypeOf(element) == "feature" || element.Member("geometry").Exists();
        var geometry = isFeature ? element.Member("geometry") : element;
        var feature = new Feature($"feature {++features}", name => properties.Member(name).AsText() ?? OwnId(name))
        {
            Start = properties.Member("start").AsPosition(),
        };
        if (!geometry.Exists())
        {
            sorter.AddUnplaced(feature);
            return;
        }
        ReadGeometry(geometry, feature);
        sorter.Add(feature);

        // Editors number their features, so a feature's own id counts only if its properties give no name.
        string? OwnId(string name) =>
            name == "id" && !FeatureSorter.IdNames.Any(other => properties.Member(other).Exists())
                ? element.Member("id").AsText()
                : null;
    }

    private void ReadCrs(JsonElement element)
    {
        if (PlacementMembers.ReadCrs(element) is { } crs)
            map.NameCrs(crs);
    }

    private void ReadGeometry(JsonElement geometry, Feature feature)
    {
        ReadCrs(geometry);
        var coordinates = geometry.Member("coordinates");
        switch (TypeOf(geometry))
        {
            case "point":
                feature.Points.Add(ReadPosition(coordinates, feature));
                break;
            case "multipoint":
                feature.Points.AddRange(ReadLine(coordinates, feature));
                break;
            case "linestring":
                feature.Lines.Add(ReadLine(coordinates, feature));
                break;
            case "multilinestring":
                feature.Lines.AddRange(List(coordinates, feature).Select(line => ReadLine(line, feature)));
                break;
            case "polygon":
                ReadPolygon(coordinates, feature);
                break;
            case "multipolygon":
                foreach (var polygon in List(coordinates, feature))
                    ReadPolygon(polygon, feature);
                break;
            case "geometrycollection":
                foreach (var part in List(geometry.Member("geometries"), feature))
                    ReadGeometry(part, feature);
                break;
            case null:
                throw map.File.Malformed($"{feature.Where} has no geometry \"type\", so it is not GeoJSON.");
            case "featurecollection":
                throw map.File.Malformed("the FeatureCollection has no list of \"features\".");
            default:
                throw map.File.Malformed(
                    $"{feature.Where} has the type {Refusal.Quote(geometry.Member("type").AsText()!)}, "
                        + $"which is not a GeoJSON geometry."
                );
        }
    }

    private void ReadPolygon(JsonElement coordinates, Feature feature)
    {
        var rings = List(coordinates, feature).Select(ring => ReadLine(ring, feature)).ToList();
        if (rings.Count > 0)
            feature.Polygons.Add(Rings.ToShape(rings));
    }

    private Position[] ReadLine(JsonElement coordinates, Feature feature)
    {
        var items = List(coordinates, feature);
        map.CountVertices(coordinates.GetArrayLength());
        var line = new Position[coordinates.GetArrayLength()];
        var next = 0;
        foreach (var item in items)
            line[next++] = ReadPosition(item, feature);
        return line;
    }

    private Position ReadPosition(JsonElement position, Feature feature) =>
        position.AsPosition()
        ?? throw map.File.Malformed(
            $"{feature.Where} has {Shown(position)} where a position of two finite numbers belongs."
        );

    private JsonElement.ArrayEnumerator List(JsonElement list, Feature feature) =>
        list.ValueKind == JsonValueKind.Array
            ? list.EnumerateArray()
            : throw map.File.Malformed($"{feature.Where} has {Shown(list)} where a list of coordinates belongs.");

    private static string Shown(JsonElement element) =>
        element.Exists()
            ? Refusal.Quote(string.Concat(element.GetRawText().Where(sign => !char.IsWhiteSpace(sign))))
            : "nothing";
}
