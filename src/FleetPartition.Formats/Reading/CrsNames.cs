using System.Globalization;

namespace FleetPartition.Formats.Reading;

/// <summary>Makes sense of the ways that files name a coordinate system: a code, a URN, a URL or WKT.</summary>
internal static class CrsNames
{
    private static readonly string[] GeographicNames = ["CRS84", "CRS:84", "CRS83", "WGS84", "WGS 84", "longlat"];

    /// <summary>
    /// Geographic systems in common use outside the EPSG's block of 4000: NAD83(2011), JGD2011, RDN2008, GDA2020 and
    /// others.
    /// </summary>
    private static readonly int[] LaterGeographicCodes = [6318, 6319, 6365, 6668, 6706, 7843, 7844, 8252, 9057, 9755];

    /// <summary>Projected systems in common use whose first axis points north.</summary>
    private static readonly (int First, int Last)[] NorthFirstCodes =
    [
        (2176, 2180),
        (2193, 2193),
        (2391, 2394),
        (3006, 3018),
        (3034, 3035),
        (3038, 3051),
        (3059, 3059),
        (3301, 3301),
        (3346, 3346),
        (3844, 3844),
        (6669, 6687),
        (31254, 31259),
        (31466, 31469),
    ];

    /// <summary>
    /// Whether GML puts north first. A URN or an OGC URL means the EPSG's own order; a bare code means east first.
    /// </summary>
    public static bool IsNorthFirst(string crs) =>
        EpsgCode(crs) is { } code
        && (
            crs.StartsWith("urn:", StringComparison.OrdinalIgnoreCase)
            || crs.Contains("/def/crs/", StringComparison.OrdinalIgnoreCase)
        )
        && (IsGeographic(crs) || NorthFirstCodes.Any(range => range.First <= code && code <= range.Last));

    public static int? EpsgCode(string crs)
    {
        if (IsWkt(crs) || !crs.Contains("EPSG", StringComparison.OrdinalIgnoreCase))
            return null;
        var name = crs.AsSpan().Trim();
        return int.TryParse(
            name[(name.LastIndexOfAnyExceptInRange('0', '9') + 1)..],
            CultureInfo.InvariantCulture,
            out var code
        )
            ? code
            : null;
    }

    public static bool IsWkt(string crs) => crs.Contains('[');

    /// <summary>A short name for people.</summary>
    public static string Title(string crs) =>
        EpsgCode(crs) is { } code ? $"EPSG:{code}"
        : IsWkt(crs) && crs.Split('"') is [_, var name, ..] ? name
        : crs;

    public static bool IsGeographic(string crs)
    {
        if (IsWkt(crs))
            return !crs.Contains("PROJC", StringComparison.OrdinalIgnoreCase)
                && crs.Contains("GEOGC", StringComparison.OrdinalIgnoreCase);
        return EpsgCode(crs) is { } code
            ? code
                is (>= 4000 and < 4390 and not (4087 or 4088))
                    or 4490
                    or (>= 4600 and < 4766 and not 4647)
                    or 4937
                    or 4979
                || LaterGeographicCodes.Contains(code)
            : GeographicNames.Any(name => crs.Contains(name, StringComparison.OrdinalIgnoreCase))
                && !crs.Contains("UTM", StringComparison.OrdinalIgnoreCase);
    }
}
