using System.Numerics;

namespace FleetPartition.Formats.Geodesy;

/// <summary>
/// The transverse Mercator projection of the WGS 84 ellipsoid, by Krüger's series to the third order: good to a
/// millimetre within a zone.
/// </summary>
/// <param name="Origin">The longitude and latitude of the natural origin.</param>
/// <param name="Scale">The scale along the central meridian.</param>
/// <param name="FalseOrigin">The coordinates given to the natural origin.</param>
/// <param name="MetresPerUnit">The length of the unit of the coordinates.</param>
internal sealed record TransverseMercator(
    Position Origin,
    double Scale = 1,
    Position FalseOrigin = default,
    double MetresPerUnit = 1
)
{
    public const double SemiMajorAxis = 6378137;
    public const double Flattening = 1 / 298.257223563;

    private const double N = Flattening / (2 - Flattening);
    private const double N2 = N * N;
    private const double N3 = N2 * N;
    private const double RectifyingRadius = SemiMajorAxis / (1 + N) * (1 + N2 / 4 + N2 * N2 / 64);

    private static readonly double Eccentricity = Math.Sqrt(Flattening * (2 - Flattening));
    private static readonly double[] Alpha =
    [
        N / 2 - 2 * N2 / 3 + 5 * N3 / 16,
        13 * N2 / 48 - 3 * N3 / 5,
        61 * N3 / 240,
    ];
    private static readonly double[] Beta = [N / 2 - 2 * N2 / 3 + 37 * N3 / 96, N2 / 48 + N3 / 15, 17 * N3 / 480];
    private static readonly double[] Delta = [2 * N - 2 * N2 / 3 - 2 * N3, 7 * N2 / 3 - 8 * N3 / 5, 56 * N3 / 15];

    private double Radius => Scale * RectifyingRadius / MetresPerUnit;

    public Position FromDegrees(Position degrees)
    {
        var plane = Forward(degrees.X - Origin.X, degrees.Y) - Forward(0, Origin.Y);
        return new(FalseOrigin.X + Radius * plane.Imaginary, FalseOrigin.Y + Radius * plane.Real);
    }

    public Position ToDegrees(Position point)
    {
        var plane = new Complex(point.Y - FalseOrigin.Y, point.X - FalseOrigin.X) / Radius + Forward(0, Origin.Y);
        var sphere = plane - Series(Beta, plane);
        var conformal = Math.Asin(Math.Sin(sphere.Real) / Math.Cosh(sphere.Imaginary));
        var longitude = Math.Atan2(Math.Sinh(sphere.Imaginary), Math.Cos(sphere.Real));
        return new(
            Origin.X + double.RadiansToDegrees(longitude),
            double.RadiansToDegrees(conformal + Series(Delta, conformal).Real)
        );
    }

    /// <summary>Northing + i easting, in rectifying radii.</summary>
    private static Complex Forward(double longitude, double latitude)
    {
        var sine = Math.Sin(double.DegreesToRadians(latitude));
        var tangent = Math.Sinh(Math.Atanh(sine) - Eccentricity * Math.Atanh(Eccentricity * sine));
        var (across, along) = Math.SinCos(double.DegreesToRadians(longitude));
        var sphere = new Complex(Math.Atan2(tangent, along), Math.Atanh(across / double.Hypot(1, tangent)));
        return sphere + Series(Alpha, sphere);
    }

    private static Complex Series(double[] terms, Complex angle) =>
        terms[0] * Complex.Sin(2 * angle) + terms[1] * Complex.Sin(4 * angle) + terms[2] * Complex.Sin(6 * angle);
}
