using System.Text.Json;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.GeoJson;

/// <summary>A placement as the <c>crs</c> member of the 2008 GeoJSON specification, and our own <c>grid</c>.</summary>
internal static class PlacementMembers
{
    public static MapPlacement Read(JsonElement root) =>
        new() { Crs = ReadCrs(root), Grid = ReadGrid(root.Member("grid")) };

    public static string? ReadCrs(JsonElement element)
    {
        var crs = element.Member("crs");
        var properties = crs.Member("properties");
        return crs.ValueKind == JsonValueKind.String ? crs.GetString()
            : properties.Member("code").AsText() is { } code ? $"EPSG:{code}"
            : properties.Member("name").AsText()
                ?? properties.Member("urn").AsText()
                ?? properties.Member("href").AsText();
    }

    public static void Write(Utf8JsonWriter json, MapPlacement placement)
    {
        if (placement.Crs is { } crs)
        {
            json.WriteStartObject("crs");
            json.WriteString("type", "name");
            json.WriteStartObject("properties");
            json.WriteString("name", crs);
            json.WriteEndObject();
            json.WriteEndObject();
        }
        if (placement.Grid is { } grid)
        {
            json.WriteStartObject("grid");
            json.WriteNumber("width", grid.Width);
            json.WriteNumber("height", grid.Height);
            json.WriteNumber("resolution", grid.Resolution);
            json.WritePosition("origin", grid.Origin);
            json.WriteNumber("yaw", grid.Yaw);
            json.WriteEndObject();
        }
    }

    // Foreign members are free, so a "grid" of another shape is somebody else's.
    private static MapGrid? ReadGrid(JsonElement grid) =>
        grid.Member("width").AsNumber() is >= 1 and var width
        && grid.Member("height").AsNumber() is >= 1 and var height
        && width * height <= Limits.Pixels
        && grid.Member("resolution").AsNumber() is > 0 and var resolution
        && grid.Member("origin").AsPosition() is { } origin
            ? new((int)width, (int)height, resolution, origin, grid.Member("yaw").AsNumber() ?? 0)
            : null;
}
