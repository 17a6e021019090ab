using System.Text.RegularExpressions;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Geodesy;

/// <summary>
/// The projected systems that can be turned into longitude and latitude with no datum shift: UTM and its national kin.
/// </summary>
internal static partial class Projections
{
    private const double UtmScale = 0.9996;

    /// <summary>
    /// GRS 80 and WGS 84 differ by 1.5e-6 in inverse flattening; the ellipsoids of older datums by far more.
    /// </summary>
    private const double SameEllipsoid = 1e-4;

    /// <summary>The projection, or null if the system is any other.</summary>
    public static TransverseMercator? Of(string? crs) =>
        crs is null ? null
        : CrsNames.IsWkt(crs) ? FromWkt(crs)
        : CrsNames.EpsgCode(crs) switch
        {
            (>= 32601 and <= 32660) or (>= 25828 and <= 25837) or (>= 26901 and <= 26923) => Utm(
                CrsNames.EpsgCode(crs)!.Value % 100,
                south: false
            ),
            (>= 32701 and <= 32760) or (>= 28348 and <= 28358) or (>= 7846 and <= 7859) => Utm(
                CrsNames.EpsgCode(crs)!.Value % 100,
                south: true
            ),
            3006 => Utm(33, south: false),
            3067 => Utm(35, south: false),
            2180 => new(new(19, 0), 0.9993, new(500_000, -5_300_000)),
            2193 => new(new(173, 0), UtmScale, new(1_600_000, 10_000_000)),
            _ => null,
        };

    private static TransverseMercator Utm(int zone, bool south) =>
        new(new(6 * zone - 183, 0), UtmScale, new(500_000, south ? 10_000_000 : 0));

    private static TransverseMercator? FromWkt(string wkt)
    {
        var entries = Entry()
            .Matches(wkt)
            .Select(match =>
                (
                    Kind: match.Groups[1].Value.ToUpperInvariant(),
                    Name: match.Groups[2].Value.ToLowerInvariant(),
                    First: Numbers.Parse(match.Groups[3].Value),
                    Second: Numbers.Parse(match.Groups[4].Value)
                )
            )
            .ToList();
        var isPlain =
            entries.Exists(entry => entry is { Kind: "PROJECTION", Name: "transverse_mercator" or "gauss_kruger" })
            && entries.Exists(entry =>
                entry is { Kind: "SPHEROID", First: TransverseMercator.SemiMajorAxis, Second: { } inverse }
                && Math.Abs(inverse - 1 / TransverseMercator.Flattening) < SameEllipsoid
            )
            && entries.Exists(entry => entry is { Kind: "PRIMEM", First: 0 })
            && !ShiftedDatum().IsMatch(wkt);
        return
            isPlain
            && entries.FindLast(entry => entry.Kind == "UNIT").First is > 0 and var unit
            && Parameter("central_meridian") is { } meridian
            && Parameter("scale_factor") is > 0 and var scale
            ? new(
                new(meridian, Parameter("latitude_of_origin") ?? 0),
                scale,
                new(Parameter("false_easting") ?? 0, Parameter("false_northing") ?? 0),
                unit
            )
            : null;

        double? Parameter(string name) => entries.Find(entry => entry.Kind == "PARAMETER" && entry.Name == name).First;
    }

    [GeneratedRegex("""\b([A-Za-z]{4,10})\["([^"]{0,200})"(?:,\s*([-+.\deE]+))?(?:,\s*([-+.\deE]+))?""")]
    private static partial Regex Entry();

    // The Greek and Israeli grids use the same ellipsoid, but lie tens to hundreds of metres from WGS 84.
    [GeneratedRegex(@"GGRS|Greek|Israel|TOWGS84\[[-0.,\s]*[1-9]", RegexOptions.IgnoreCase)]
    private static partial Regex ShiftedDatum();
}
