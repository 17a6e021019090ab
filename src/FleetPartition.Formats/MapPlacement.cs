using System.Text;
using System.Text.Json;
using FleetPartition.Formats.GeoJson;

namespace FleetPartition.Formats;

/// <summary>
/// How a planar map sits in the world, or on its image. A problem does not hold this, but some outputs need it.
/// </summary>
public sealed record MapPlacement
{
    /// <summary>Nothing is known.</summary>
    public static MapPlacement None { get; } = new();

    /// <summary>The projected coordinate system, as a name such as <c>EPSG:32631</c> or as WKT.</summary>
    internal string? Crs { get; init; }

    internal MapGrid? Grid { get; init; }

    /// <summary>Reads what <see cref="ToJson"/> wrote.</summary>
    public static MapPlacement FromJson(string json)
    {
        using var document = JsonDocument.Parse(json);
        return PlacementMembers.Read(document.RootElement);
    }

    /// <summary>A short JSON object, to store beside a job.</summary>
    public string ToJson() =>
        Encoding.UTF8.GetString(JsonOutput.Object(json => PlacementMembers.Write(json, this)).Span).TrimEnd();
}

/// <summary>
/// The cells of an occupancy map. The origin is the outer corner of the bottom left cell; the yaw is in radians.
/// </summary>
internal sealed record MapGrid(int Width, int Height, double Resolution, Position Origin, double Yaw)
{
    public Position ToWorld(double column, double row)
    {
        var (sin, cos) = Math.SinCos(Yaw);
        var x = column * Resolution;
        var y = row * Resolution;
        return new(Origin.X + (x * cos - y * sin), Origin.Y + (x * sin + y * cos));
    }

    public Position ToCells(Position world)
    {
        var (sin, cos) = Math.SinCos(Yaw);
        var x = world.X - Origin.X;
        var y = world.Y - Origin.Y;
        return new((x * cos + y * sin) / Resolution, (y * cos - x * sin) / Resolution);
    }
}
