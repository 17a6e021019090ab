namespace FleetPartition.Formats.Geodesy;

/// <summary>Puts together the conversion of a coordinate system.</summary>
internal static class Projections
{
    /// <summary>Any longitude and latitude is far less. A projection gives more for a point that it cannot reach.</summary>
    private const double MostDegrees = 1e12;

    /// <summary>
    /// The conversion, or null if the system, its projection or its datum is not known, or the map is beyond its reach.
    /// </summary>
    /// <param name="crs">The system as a file names it.</param>
    /// <param name="near">A point of the map, in the system. It picks the datum shift.</param>
    public static Conversion? Of(string? crs, Position? near = null) =>
        CoordinateSystem.Named(crs) is { } system ? Of(system, near) : null;

    public static Conversion? Of(CoordinateSystem system, Position? near)
    {
        if (system.Datum is not { } datum)
            return null;
        var plane = system.Projection is { } parameters ? PlaneOf(parameters, datum.Ellipsoid, near) : null;
        if (plane is null && !system.IsGeographic)
            return null;
        var unshifted = new Conversion(system, plane, DatumShift.None);
        var place = near is { } point ? unshifted.ToDegrees(point) : system.Projection?.Origin ?? default;
        if (!(Math.Abs(place.X) + Math.Abs(place.Y) < MostDegrees))
            return null;
        return datum.ShiftAt(place) is { } shift ? unshifted with { Shift = shift } : null;
    }

    private static IPlaneProjection? PlaneOf(ProjectionParameters given, Ellipsoid ellipsoid, Position? near)
    {
        try
        {
            return given.Method switch
            {
                ProjectionMethod.TransverseMercator => new Scaled(
                    new TransverseMercator(given.Origin, ellipsoid),
                    given.Scale
                ),
                ProjectionMethod.SouthOrientedMercator => new Scaled(
                    new TransverseMercator(given.Origin, ellipsoid),
                    -given.Scale
                ),
                ProjectionMethod.LambertConformal => Library("lambert_conformal_conic_2sp"),
                ProjectionMethod.Albers => Library("albers"),
                ProjectionMethod.LambertAzimuthal => Library("lambert_azimuthal_equal_area"),
                ProjectionMethod.ObliqueStereographic => Library("oblique_stereographic"),

                // The library's names for these two are the other way round from GDAL's.
                ProjectionMethod.HotineNaturalOrigin => Library("oblique_mercator"),
                ProjectionMethod.HotineCentre => Library("hotine_oblique_mercator"),
                ProjectionMethod.Cassini => Library("cassini_soldner"),
                ProjectionMethod.Polyconic => Library("polyconic"),
                ProjectionMethod.Krovak => Krovak(Library("krovak"), near),
                ProjectionMethod.ModifiedKrovak => Krovak(
                    new ModifiedKrovak(Library("krovak"), given.FalseOrigin),
                    near
                ),
                ProjectionMethod.WebMercator => Mercator(ellipsoid with { InverseFlattening = 0 }),
                _ => Mercator(ellipsoid),
            };
        }
        catch (Exception error) when (LibraryProjection.IsOutOfRange(error))
        {
            return null;
        }

        Scaled Library(string method) => new(new LibraryProjection(method, ellipsoid, given, 1), given.Scale);

        Scaled Mercator(Ellipsoid shape)
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(given.FirstParallel ?? 0));
            var scale = given.Scale * cos / Math.Sqrt(1 - shape.EccentricitySquared * sin * sin);
            var method = shape.Flattening == 0 ? "pseudo-mercator" : "mercator_1sp";
            return new(new LibraryProjection(method, ellipsoid, given, 1), scale);
        }
    }

    /// <summary>
    /// Programs disagree on the signs and the order of this grid's axes, whatever the file says. It was laid out so
    /// that the land lies south-west of its origin, and farther south than west, so any point of the map tells.
    /// </summary>
    private static IPlaneProjection Krovak(IPlaneProjection eastNorth, Position? near)
    {
        var signed = near?.X > 0 ? new Scaled(eastNorth, -1) : eastNorth;
        return near is { } point && Math.Abs(point.X) > Math.Abs(point.Y) ? new Swapped(signed) : signed;
    }

    private sealed class Scaled(IPlaneProjection plane, double scale) : IPlaneProjection
    {
        public Position FromDegrees(Position degrees)
        {
            var point = plane.FromDegrees(degrees);
            return new(point.X * scale, point.Y * scale);
        }

        public Position ToDegrees(Position point) => plane.ToDegrees(new(point.X / scale, point.Y / scale));
    }

    private sealed class Swapped(IPlaneProjection plane) : IPlaneProjection
    {
        public Position FromDegrees(Position degrees)
        {
            var point = plane.FromDegrees(degrees);
            return new(point.Y, point.X);
        }

        public Position ToDegrees(Position point) => plane.ToDegrees(new(point.Y, point.X));
    }
}
