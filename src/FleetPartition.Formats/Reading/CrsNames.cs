using System.Globalization;
using FleetPartition.Formats.Geodesy;

namespace FleetPartition.Formats.Reading;

/// <summary>Makes sense of the ways that files name a coordinate system: a code, a URN, a URL or WKT.</summary>
internal static class CrsNames
{
    /// <summary>The names that German surveys give their UTM zones in GML.</summary>
    private const string GermanUtm = "urn:adv:crs:ETRS89_UTM";

    private const int Etrs89UtmCodes = 25800;

    /// <summary>
    /// Whether GML puts north first. A URN or an OGC URL means the EPSG's own order; a bare code means east first.
    /// </summary>
    public static bool IsNorthFirst(string crs) =>
        EpsgCode(crs) is { } code
        && (
            crs.StartsWith("urn:", StringComparison.OrdinalIgnoreCase)
            || crs.Contains("/def/crs", StringComparison.OrdinalIgnoreCase)
        )
        && CoordinateSystem.WithCode(code) is { IsNorthFirst: true };

    /// <summary>The code in a name, or the first code in the name of a system with heights.</summary>
    public static int? EpsgCode(string crs)
    {
        if (crs.StartsWith(GermanUtm, StringComparison.OrdinalIgnoreCase))
            return Etrs89UtmCodes + LastNumber(crs.Split('*')[0]);
        var first = crs.Split(',', '+', '&')
            .FirstOrDefault(part =>
                part.Contains("EPSG", StringComparison.OrdinalIgnoreCase)
                || part.Contains("ESRI:", StringComparison.OrdinalIgnoreCase)
            );
        return first is null || IsWkt(crs) ? null : LastNumber(first);
    }

    public static bool IsWkt(string crs) => crs.Contains('[');

    /// <summary>A short name for people.</summary>
    public static string Title(string crs) =>
        EpsgCode(crs) is { } code ? $"EPSG:{code}"
        : IsWkt(crs) && crs.Split('"') is [_, var name, ..] ? name
        : crs;

    public static bool IsGeographic(string crs) => CoordinateSystem.Named(crs) is { IsGeographic: true };

    private static int? LastNumber(string text)
    {
        var name = text.AsSpan().Trim();
        var digits = name[(name.LastIndexOfAnyExceptInRange('0', '9') + 1)..];
        return int.TryParse(digits, CultureInfo.InvariantCulture, out var number) ? number : null;
    }
}
