using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.GeoJson;

/// <summary>The pieces that GeoJSON outputs share. Numbers are written so that they read back bit for bit.</summary>
internal static class JsonOutput
{
    public static ReadOnlyMemory<byte> Object(Action<Utf8JsonWriter> writeMembers, bool indented = false)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (
            var json = new Utf8JsonWriter(
                buffer,
                new()
                {
                    Indented = indented,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.Default,
                }
            )
        )
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }
        buffer.Write("\n"u8);
        return buffer.WrittenMemory;
    }

    public static void WriteHeader(this Utf8JsonWriter json, Frame frame, MapPlacement placement)
    {
        json.WriteString("type", "FeatureCollection");
        json.WriteString("frame", frame == Frame.Wgs84 ? "wgs84" : "planar");
        PlacementMembers.Write(json, placement);
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> writeMembers
    )
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    public static void WriteFeature(this Utf8JsonWriter json, Action writeProperties, Action writeGeometry)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        json.WriteStartObject("properties");
        writeProperties();
        json.WriteEndObject();
        writeGeometry();
        json.WriteEndObject();
    }

    public static void WriteGeometry(this Utf8JsonWriter json, string name, IReadOnlyList<Shape> shapes)
    {
        var single = shapes.Count == 1;
        json.WriteStartObject(name);
        json.WriteString("type", single ? "Polygon" : "MultiPolygon");
        json.WriteStartArray("coordinates");
        foreach (var shape in shapes)
        {
            if (!single)
                json.WriteStartArray();
            foreach (var ring in shape.AllRings())
                json.WritePositions(null, ring.Closed());
            if (!single)
                json.WriteEndArray();
        }
        json.WriteEndArray();
        json.WriteEndObject();
    }

    public static void WritePositions(this Utf8JsonWriter json, string? name, IEnumerable<Position> positions)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (var position in positions)
            json.WritePosition(null, position);
        json.WriteEndArray();
    }

    public static void WritePosition(this Utf8JsonWriter json, string? name, Position position)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        json.WriteNumberValue(position.X);
        json.WriteNumberValue(position.Y);
        json.WriteEndArray();
    }

    public static void WriteNotices(this Utf8JsonWriter json, IEnumerable<Notice> notices) =>
        json.WriteObjects("notices", notices, notice =>
        {
            json.WriteString("code", notice.Code);
            json.WriteString("message", notice.Message);
            json.WriteStartArray("robot_ids");
            foreach (var id in notice.RobotIds)
                json.WriteStringValue(id);
            json.WriteEndArray();
            if (notice.Place is { } place)
                json.WritePosition("place", place);
        });
}
