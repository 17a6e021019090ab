namespace FleetPartition.Formats.Geodesy;

/// <summary>The projections that can be computed. <c>Tables/generate.py</c> uses these names.</summary>
internal enum ProjectionMethod
{
    TransverseMercator,
    SouthOrientedMercator,
    LambertConformal,
    Albers,
    LambertAzimuthal,
    ObliqueStereographic,
    HotineNaturalOrigin,
    HotineCentre,
    Krovak,
    ModifiedKrovak,
    Cassini,
    Polyconic,
    Mercator,
    WebMercator,
}

/// <summary>A projection, with angles in degrees from its datum's prime meridian, and lengths in metres.</summary>
internal sealed record ProjectionParameters(
    ProjectionMethod Method,
    Position Origin,
    double Scale,
    Position FalseOrigin
)
{
    public double? FirstParallel { get; init; }

    public double? SecondParallel { get; init; }

    public double? Azimuth { get; init; }

    /// <summary>The angle from the rectified grid to the skew one, in an oblique Mercator.</summary>
    public double? GridAngle { get; init; }
}
