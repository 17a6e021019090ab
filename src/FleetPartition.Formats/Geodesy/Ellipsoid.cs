namespace FleetPartition.Formats.Geodesy;

/// <summary>The figure of the earth in a datum. A sphere has an inverse flattening of 0.</summary>
internal sealed record Ellipsoid(double SemiMajorAxis, double InverseFlattening)
{
    public static Ellipsoid Wgs84 { get; } = new(TransverseMercator.SemiMajorAxis, 1 / TransverseMercator.Flattening);

    public double Flattening => InverseFlattening == 0 ? 0 : 1 / InverseFlattening;

    public double EccentricitySquared => Flattening * (2 - Flattening);

    /// <summary>GRS 80 and WGS 84 differ by 1.5e-6 in inverse flattening; other ellipsoids by far more.</summary>
    public bool IsLike(Ellipsoid other) =>
        Math.Abs(SemiMajorAxis - other.SemiMajorAxis) < 0.1
        && Math.Abs(InverseFlattening - other.InverseFlattening) < 1e-4;

    public (double X, double Y, double Z) ToCartesian(Position degrees)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees.Y));
        var (across, along) = Math.SinCos(double.DegreesToRadians(degrees.X));
        var normal = SemiMajorAxis / Math.Sqrt(1 - EccentricitySquared * sin * sin);
        return (normal * cos * along, normal * cos * across, normal * (1 - EccentricitySquared) * sin);
    }

    /// <summary>By Bowring's formula, which is good to a micrometre near the surface.</summary>
    public Position ToDegrees((double X, double Y, double Z) point)
    {
        var fromAxis = double.Hypot(point.X, point.Y);
        var (sin, cos) = Math.SinCos(Math.Atan2(point.Z, fromAxis * (1 - Flattening)));
        var latitude = Math.Atan2(
            point.Z + EccentricitySquared * SemiMajorAxis / (1 - Flattening) * sin * sin * sin,
            fromAxis - EccentricitySquared * SemiMajorAxis * cos * cos * cos
        );
        return new(double.RadiansToDegrees(Math.Atan2(point.Y, point.X)), double.RadiansToDegrees(latitude));
    }

    /// <summary>In metres, along the chord: for points close together.</summary>
    public double Distance(Position one, Position other)
    {
        var from = ToCartesian(one);
        var to = ToCartesian(other);
        return double.Hypot(double.Hypot(to.X - from.X, to.Y - from.Y), to.Z - from.Z);
    }
}
