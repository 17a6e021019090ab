using System.Numerics;

namespace FleetPartition.Formats.Geodesy;

/// <summary>
/// The transverse Mercator projection at unit scale, in metres from its natural origin. It uses Krüger's series to the
/// third order, which is good to a millimetre within a zone and, unlike ProjNET's series, well beyond one.
/// </summary>
internal sealed class TransverseMercator : IPlaneProjection
{
    /// <summary>Of WGS 84.</summary>
    public const double SemiMajorAxis = 6378137;

    /// <summary>Of WGS 84.</summary>
    public const double Flattening = 1 / 298.257223563;

    private readonly double meridian;
    private readonly double radius;
    private readonly double eccentricity;
    private readonly double[] alpha;
    private readonly double[] beta;
    private readonly double[] delta;
    private readonly Complex originOnPlane;

    public TransverseMercator(Position origin, Ellipsoid ellipsoid)
    {
        var n = ellipsoid.Flattening / (2 - ellipsoid.Flattening);
        var n2 = n * n;
        var n3 = n2 * n;
        meridian = origin.X;
        radius = ellipsoid.SemiMajorAxis / (1 + n) * (1 + n2 / 4 + n2 * n2 / 64);
        eccentricity = Math.Sqrt(ellipsoid.EccentricitySquared);
        alpha = [n / 2 - 2 * n2 / 3 + 5 * n3 / 16, 13 * n2 / 48 - 3 * n3 / 5, 61 * n3 / 240];
        beta = [n / 2 - 2 * n2 / 3 + 37 * n3 / 96, n2 / 48 + n3 / 15, 17 * n3 / 480];
        delta = [2 * n - 2 * n2 / 3 - 2 * n3, 7 * n2 / 3 - 8 * n3 / 5, 56 * n3 / 15];
        originOnPlane = Forward(0, origin.Y);
    }

    public Position FromDegrees(Position degrees)
    {
        var plane = Forward(degrees.X - meridian, degrees.Y) - originOnPlane;
        return new(radius * plane.Imaginary, radius * plane.Real);
    }

    public Position ToDegrees(Position point)
    {
        var plane = new Complex(point.Y, point.X) / radius + originOnPlane;
        var sphere = plane - Series(beta, plane);
        var conformal = Math.Asin(Math.Sin(sphere.Real) / Math.Cosh(sphere.Imaginary));
        var longitude = Math.Atan2(Math.Sinh(sphere.Imaginary), Math.Cos(sphere.Real));
        return new(
            meridian + double.RadiansToDegrees(longitude),
            double.RadiansToDegrees(conformal + Series(delta, conformal).Real)
        );
    }

    /// <summary>Northing + i easting, in rectifying radii.</summary>
    private Complex Forward(double longitude, double latitude)
    {
        var sine = Math.Sin(double.DegreesToRadians(latitude));
        var tangent = Math.Sinh(Math.Atanh(sine) - eccentricity * Math.Atanh(eccentricity * sine));
        var (across, along) = Math.SinCos(double.DegreesToRadians(longitude));
        var sphere = new Complex(Math.Atan2(tangent, along), Math.Atanh(across / double.Hypot(1, tangent)));
        return sphere + Series(alpha, sphere);
    }

    private static Complex Series(double[] terms, Complex angle) =>
        terms[0] * Complex.Sin(2 * angle) + terms[1] * Complex.Sin(4 * angle) + terms[2] * Complex.Sin(6 * angle);
}
