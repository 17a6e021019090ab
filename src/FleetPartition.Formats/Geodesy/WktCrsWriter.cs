using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Geodesy;

/// <summary>Writes a coordinate system of the tables in WKT 1, with the names that GDAL gives its parts.</summary>
internal static class WktCrsWriter
{
    /// <summary>The WKT, or null if the system's projection is not known here or has no name in WKT 1.</summary>
    public static string? Write(int code)
    {
        if (CoordinateSystem.WithCode(code) is not { Datum: { } datum } system)
            return null;
        var authority = $"AUTHORITY[\"{AuthorityOf(code)}\",\"{code}\"]";
        var (axis, inverseFlattening) = datum.Ellipsoid;
        var geographic =
            $"GEOGCS[\"{datum.Name}\",DATUM[\"{datum.Name}\","
            + $"SPHEROID[\"{datum.Name}\",{axis.Exact()},{inverseFlattening.Exact()}]],"
            + $"PRIMEM[\"{(datum.PrimeMeridian == 0 ? "Greenwich" : "unnamed")}\",{datum.PrimeMeridian.Exact()}],"
            + "UNIT[\"degree\",0.0174532925199433]";
        if (system.IsGeographic)
            return $"{geographic},{authority}]";
        if (system.Projection is not { Method: not ProjectionMethod.ModifiedKrovak } projection)
            return null;

        var parameters = ParametersOf(projection, system.Unit)
            .Where(parameter => parameter.Value is not null)
            .Select(parameter => $"PARAMETER[\"{parameter.Name}\",{parameter.Value!.Value.Exact()}],");
        return $"PROJCS[\"{system.Name}\",{geographic}],PROJECTION[\"{MethodOf(projection)}\"],{string.Concat(parameters)}"
            + $"UNIT[\"{(system.Unit == 1 ? "metre" : "unnamed")}\",{system.Unit.Exact()}],{authority}]";
    }

    /// <summary>The EPSG's codes end at 32767.</summary>
    public static string AuthorityOf(int code) => code <= short.MaxValue ? "EPSG" : "ESRI";

    private static string MethodOf(ProjectionParameters projection) =>
        projection.Method switch
        {
            ProjectionMethod.TransverseMercator => "Transverse_Mercator",
            ProjectionMethod.SouthOrientedMercator => "Transverse_Mercator_South_Orientated",
            ProjectionMethod.LambertConformal when projection.FirstParallel is null => "Lambert_Conformal_Conic_1SP",
            ProjectionMethod.LambertConformal => "Lambert_Conformal_Conic_2SP",
            ProjectionMethod.Albers => "Albers_Conic_Equal_Area",
            ProjectionMethod.LambertAzimuthal => "Lambert_Azimuthal_Equal_Area",
            ProjectionMethod.ObliqueStereographic => "Oblique_Stereographic",
            ProjectionMethod.HotineNaturalOrigin => "Hotine_Oblique_Mercator",
            ProjectionMethod.HotineCentre => "Hotine_Oblique_Mercator_Azimuth_Center",
            ProjectionMethod.Krovak => "Krovak",
            ProjectionMethod.Cassini => "Cassini_Soldner",
            ProjectionMethod.Polyconic => "Polyconic",
            ProjectionMethod.WebMercator => "Popular_Visualisation_Pseudo_Mercator",
            _ => projection.FirstParallel is null ? "Mercator_1SP" : "Mercator_2SP",
        };

    private static (string Name, double? Value)[] ParametersOf(ProjectionParameters projection, double unit)
    {
        var isKrovak = projection.Method == ProjectionMethod.Krovak;
        var hasCentre =
            projection.Azimuth is not null
            || projection.Method is ProjectionMethod.Albers or ProjectionMethod.LambertAzimuthal;
        var isScaled =
            projection.Scale != 1
            || projection.Azimuth is not null
            || (
                projection.FirstParallel is null
                && projection.Method
                    is not (
                        ProjectionMethod.Cassini
                        or ProjectionMethod.Polyconic
                        or ProjectionMethod.LambertAzimuthal
                        or ProjectionMethod.WebMercator
                    )
            );
        return
        [
            (hasCentre ? "latitude_of_center" : "latitude_of_origin", projection.Origin.Y),
            (hasCentre ? "longitude_of_center" : "central_meridian", projection.Origin.X),
            (isKrovak ? "pseudo_standard_parallel_1" : "standard_parallel_1", projection.FirstParallel),
            ("standard_parallel_2", projection.SecondParallel),
            ("azimuth", projection.Azimuth),
            ("rectified_grid_angle", projection.GridAngle),
            ("scale_factor", isScaled ? projection.Scale : null),
            ("false_easting", projection.FalseOrigin.X / unit),
            ("false_northing", projection.FalseOrigin.Y / unit),
        ];
    }
}
