using System.Text.Json;
using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.GeoJson;

/// <summary>Reads a geometry, a feature, a collection, or a bare list or sequence of them.</summary>
internal sealed class GeoJsonReader(MapContents map)
{
    private int features;

    public static void Read(MapContents map, JsonElement root)
    {
        var reader = new GeoJsonReader(map);
        var first = root.ValueKind == JsonValueKind.Array ? root.Items().FirstOrDefault() : root;
        map.Frame = first.Member("frame").AsText()?.Trim().ToLowerInvariant() switch
        {
            null => null,
            "planar" => Frame.Planar,
            "wgs84" => Frame.Wgs84,
            var other => throw map.File.Malformed(
                $"its frame is {Refusal.Quote(other)}. A frame is \"planar\" or \"wgs84\"."
            ),
        };
        map.Grid = PlacementMembers.Read(root).Grid;
        map.HasUnplacedRobots = true;
        map.HasGuessedLetters = true;
        reader.ReadObject(root);
        if (root.ValueKind == JsonValueKind.Object)
            IgnoredAttributes.NoteMembers(map, root.EnumerateObject().Select(member => member.Name));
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
        var attributes = AttributesOf(properties);
        var feature = new Feature($"feature {++features}", attributes)
        {
            Start = properties.Member("start").AsPosition(),
        };
        if (geometry.Exists())
            ReadGeometry(geometry, feature);

        // Editors number their features, so a robot's own id counts only if its properties give no name.
        if (
            element.Member("id").AsText() is { } id
            && (feature.HasOutline || !FeatureRobots.IdNames.Any(attributes.ContainsKey))
        )
            attributes.TryAdd("id", id);
        map.Add(feature);
    }

    /// <summary>Of two names that differ only in case, the one in lower case counts.</summary>
    private Dictionary<string, string> AttributesOf(JsonElement properties)
    {
        var attributes = Feature.NoAttributes();
        if (properties.ValueKind != JsonValueKind.Object)
            return attributes;
        var groups = properties.EnumerateObject().Where(each => each.Value.ValueKind == JsonValueKind.Object);
        if (properties.GetPropertyCount() + groups.Sum(group => group.Value.GetPropertyCount()) > Limits.Columns)
            throw map.File.TooLarge("properties on one feature", Limits.Columns);
        foreach (var property in properties.EnumerateObject())
        {
            var name = property.Name.Trim();
            if (property.Value.AsText() is { } value && (!attributes.ContainsKey(name) || !name.Any(char.IsUpper)))
                attributes[name] = value;
        }

        // Some programs keep their attributes one level down, as in "tags".
        foreach (var group in groups)
        foreach (var inner in group.Value.EnumerateObject().Where(each => each.Value.ValueKind == JsonValueKind.String))
            attributes.TryAdd($"{group.Name}.{inner.Name}", inner.Value.GetString()!);
        return attributes;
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
        map.CountVertices(Math.Max(1, coordinates.GetArrayLength()));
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
