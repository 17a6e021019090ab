namespace FleetPartition.Formats.Geodesy;

/// <summary>The way between a system's coordinates, east first, and longitude and latitude in WGS 84.</summary>
/// <remarks>A point that the projection cannot reach gives coordinates that are not finite.</remarks>
/// <param name="System">The system.</param>
/// <param name="Plane">Its projection, or null if it is geographic.</param>
/// <param name="Shift">One shift serves a whole map, so that no edge is broken.</param>
internal sealed record Conversion(CoordinateSystem System, IPlaneProjection? Plane, DatumShift Shift)
{
    /// <summary>Short enough for the scale to be the same along it, in metres.</summary>
    private const double Step = 10;

    /// <summary>The metres in a unit, unless that changes across the world, as it does on a Mercator map.</summary>
    public double? MetresPerUnit =>
        System.Projection?.Method is null or ProjectionMethod.Mercator or ProjectionMethod.WebMercator
            ? null
            : System.Unit;

    /// <summary>Whether the coordinates are those of WGS 84 already.</summary>
    public bool ChangesNothing => Plane is null && System.Unit == 1 && Datum.PrimeMeridian == 0 && Shift.IsNone;

    private Datum Datum => System.Datum!;

    /// <summary>Modified Krovak adds its own, since that changes sign with the axes.</summary>
    private Position FalseOrigin =>
        System.Projection is { Method: not ProjectionMethod.ModifiedKrovak } given ? given.FalseOrigin : default;

    public Position ToDegrees(Position point)
    {
        var offset = new Position(point.X * System.Unit - FalseOrigin.X, point.Y * System.Unit - FalseOrigin.Y);
        var own = Plane?.ToDegrees(offset) ?? offset;
        return Shift.ToWgs84(Datum.Ellipsoid, own with { X = own.X + Datum.PrimeMeridian });
    }

    public Position FromDegrees(Position degrees)
    {
        var shifted = Shift.FromWgs84(Datum.Ellipsoid, degrees);
        var longitude = shifted.X - Datum.PrimeMeridian;
        var turns = Math.Round((longitude - (System.Projection?.Origin.X ?? longitude)) / 360);
        var own = shifted with { X = longitude - 360 * turns };
        var offset = Plane?.FromDegrees(own) ?? own;
        return new((offset.X + FalseOrigin.X) / System.Unit, (offset.Y + FalseOrigin.Y) / System.Unit);
    }

    /// <summary>The metres on the ground in one unit of a projected system, as the mean of east and north.</summary>
    public double GroundScaleAt(Position point)
    {
        var step = Step / System.Unit;
        var here = ToDegrees(point);
        var east = Ellipsoid.Wgs84.Distance(here, ToDegrees(point with { X = point.X + step }));
        var north = Ellipsoid.Wgs84.Distance(here, ToDegrees(point with { Y = point.Y + step }));
        return Math.Sqrt(east * north) / step;
    }
}
