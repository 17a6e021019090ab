using NetTopologySuite.Geometries;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Geodesy;

/// <summary>A Helmert transformation from a datum to WGS 84.</summary>
/// <param name="Parameters">
/// As in TOWGS84: three translations in metres, three rotations of the position vector in arc seconds, and the change
/// of scale in parts per million.
/// </param>
/// <param name="Area">Where it holds, in degrees. Across longitude 180, the eastern edge is beyond 180.</param>
/// <param name="Accuracy">In metres, if it is known.</param>
internal sealed record DatumShift(double[] Parameters, Envelope Area, double? Accuracy)
{
    public const int ParameterCount = 7;

    public static DatumShift None { get; } = Everywhere([]);

    public bool IsNone => Array.TrueForAll(Parameters, parameter => parameter == 0);

    public static DatumShift Everywhere(IEnumerable<double> parameters) =>
        new([.. parameters.Concat(new double[ParameterCount]).Take(ParameterCount)], new(-180, 180, -90, 90), null);

    /// <summary>How many degrees a point lies outside the area.</summary>
    public double DistanceTo(Position point) =>
        Math.Min(
            Area.Distance(new(new Coordinate(point.X, point.Y))),
            Area.Distance(new(new Coordinate(point.X + 360, point.Y)))
        );

    public Position ToWgs84(Ellipsoid ellipsoid, Position degrees) => Apply(ellipsoid, Ellipsoid.Wgs84, 1, degrees);

    public Position FromWgs84(Ellipsoid ellipsoid, Position degrees)
    {
        if (IsNone)
            return degrees;

        // Reversing the signs, and dropping the height, is off by centimetres. One correction takes that out.
        var guess = Apply(Ellipsoid.Wgs84, ellipsoid, -1, degrees);
        var back = ToWgs84(ellipsoid, guess);
        return new(guess.X + degrees.X - back.X, guess.Y + degrees.Y - back.Y);
    }

    private Position Apply(Ellipsoid from, Ellipsoid to, int sign, Position degrees)
    {
        if (IsNone)
            return degrees;
        var (x, y, z) = from.ToCartesian(degrees);
        var radians = sign * double.DegreesToRadians(1.0 / 3600);
        var aboutX = radians * Parameters[3];
        var aboutY = radians * Parameters[4];
        var aboutZ = radians * Parameters[5];
        var scale = 1 + sign * Parameters[6] * 1e-6;
        var moved = to.ToDegrees(
            (
                sign * Parameters[0] + scale * (x - aboutZ * y + aboutY * z),
                sign * Parameters[1] + scale * (aboutZ * x + y - aboutX * z),
                sign * Parameters[2] + scale * (-aboutY * x + aboutX * y + z)
            )
        );
        return moved with { X = degrees.X + Math.IEEERemainder(moved.X - degrees.X, 360) };
    }
}
