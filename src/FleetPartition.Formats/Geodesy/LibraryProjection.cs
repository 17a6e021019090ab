using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace FleetPartition.Formats.Geodesy;

/// <summary>A projection computed by ProjNET. No other file uses that library.</summary>
/// <remarks>
/// It is given no unit, prime meridian, false origin or datum shift, since its projections differ in which of those
/// they apply.
/// </remarks>
internal sealed class LibraryProjection : IPlaneProjection
{
    private readonly MathTransform forward;
    private readonly MathTransform inverse;

    public LibraryProjection(string method, Ellipsoid ellipsoid, ProjectionParameters given, double scale)
    {
        var azimuth = given.Azimuth ?? 90;
        var firstParallel = given.FirstParallel ?? given.Origin.Y;
        List<ProjectionParameter> parameters =
        [
            new("central_meridian", given.Origin.X),
            new("longitude_of_center", given.Origin.X),
            new("latitude_of_origin", given.Origin.Y),
            new("latitude_of_center", given.Origin.Y),
            new("standard_parallel_1", firstParallel),
            new("pseudo_standard_parallel_1", firstParallel),
            new("standard_parallel_2", given.SecondParallel ?? firstParallel),
            new("azimuth", azimuth),
            new("rectified_grid_angle", given.GridAngle ?? azimuth),
            new("scale_factor", scale),
            new("false_easting", 0),
            new("false_northing", 0),
        ];
        var factory = new CoordinateSystemFactory();
        var shape = factory.CreateFlattenedSphere(
            "ellipsoid",
            ellipsoid.SemiMajorAxis,
            ellipsoid.InverseFlattening,
            LinearUnit.Metre
        );
        var datum = factory.CreateHorizontalDatum("datum", DatumType.HD_Other, shape, null);
        var east = new AxisInfo("east", AxisOrientationEnum.East);
        var north = new AxisInfo("north", AxisOrientationEnum.North);
        var geographic = factory.CreateGeographicCoordinateSystem(
            "geographic",
            AngularUnit.Degrees,
            datum,
            PrimeMeridian.Greenwich,
            east,
            north
        );
        var projection = factory.CreateProjection(method, method, parameters);
        var projected = factory.CreateProjectedCoordinateSystem(
            "projected",
            geographic,
            projection,
            LinearUnit.Metre,
            east,
            north
        );
        var transformations = new CoordinateTransformationFactory();
        forward = transformations.CreateFromCoordinateSystems(geographic, projected).MathTransform;
        inverse = transformations.CreateFromCoordinateSystems(projected, geographic).MathTransform;
    }

    /// <summary>Whether an exception is the library's way to say that parameters or a point are out of range.</summary>
    public static bool IsOutOfRange(Exception error) =>
        error is ArgumentException or ArithmeticException
        || error.GetType() == typeof(Exception)
        || error is System.Reflection.TargetInvocationException;

    public Position FromDegrees(Position degrees) => Apply(forward, degrees);

    public Position ToDegrees(Position point) => Apply(inverse, point);

    private static Position Apply(MathTransform transform, Position point)
    {
        try
        {
            var (x, y) = transform.Transform(point.X, point.Y);
            return new(x, y);
        }
        catch (Exception error) when (IsOutOfRange(error))
        {
            return new(double.NaN, double.NaN);
        }
    }
}
