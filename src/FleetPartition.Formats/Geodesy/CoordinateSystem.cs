using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Geodesy;

/// <summary>A coordinate system, looked up by its code or read from its WKT.</summary>
/// <param name="Name">Its name for people.</param>
/// <param name="IsGeographic">Whether its coordinates are angles.</param>
/// <param name="Unit">The degrees, or else the metres, in one unit.</param>
/// <param name="Datum">Its datum, or null if it has no place on the globe.</param>
internal sealed record CoordinateSystem(string Name, bool IsGeographic, double Unit, Datum? Datum)
{
    public const int Wgs84Code = 4326;

    private static readonly string[] GeographicNames = ["CRS84", "CRS:84", "CRS83", "WGS84", "WGS 84", "longlat"];

    public static CoordinateSystem Wgs84 { get; } = new("WGS 84", true, 1, Datum.Wgs84) { IsNorthFirst = true };

    /// <summary>Whether the EPSG's own order of the axes puts north first.</summary>
    public bool IsNorthFirst { get; init; }

    /// <summary>Null for a geographic system, and for a projection that is not known here.</summary>
    public ProjectionParameters? Projection { get; init; }

    /// <summary>The system that a file names, or null if it is not known.</summary>
    public static CoordinateSystem? Named(string? crs) =>
        crs is null ? null
        : CrsNames.IsWkt(crs) ? WktCrsReader.Read(crs)
        : CrsNames.EpsgCode(crs) is { } code ? WithCode(code)
        : crs.Contains("CRS27", StringComparison.OrdinalIgnoreCase) ? WithCode(4267)
        : IsNameOfWgs84(crs) ? Wgs84
        : null;

    public static CoordinateSystem? WithCode(int code) => code == Wgs84Code ? Wgs84 : EpsgTables.System(code);

    private static bool IsNameOfWgs84(string crs) =>
        GeographicNames.Any(name => crs.Contains(name, StringComparison.OrdinalIgnoreCase))
        && !crs.Contains("UTM", StringComparison.OrdinalIgnoreCase)
        && !crs.Contains("Mercator", StringComparison.OrdinalIgnoreCase)
        && (!crs.Contains("+proj=", StringComparison.Ordinal) || crs.Contains("longlat", StringComparison.Ordinal));
}
