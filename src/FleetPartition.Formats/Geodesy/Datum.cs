namespace FleetPartition.Formats.Geodesy;

/// <summary>What a system's longitudes and latitudes are measured on.</summary>
/// <param name="Name">Its name for people.</param>
/// <param name="Ellipsoid">Its ellipsoid.</param>
/// <param name="PrimeMeridian">In degrees east of Greenwich.</param>
/// <param name="Shifts">The known ways to WGS 84, in PROJ's order.</param>
internal sealed record Datum(string Name, Ellipsoid Ellipsoid, double PrimeMeridian, IReadOnlyList<DatumShift> Shifts)
{
    public static Datum Wgs84 { get; } = new("WGS 84", Ellipsoid.Wgs84, 0, []);

    /// <summary>
    /// The most accurate shift that holds at a place, or else the nearest. With none listed, a datum on the ellipsoid
    /// of WGS 84 is a modern one, within a few metres of it; any other cannot be converted.
    /// </summary>
    public DatumShift? ShiftAt(Position degrees) =>
        Shifts.OrderBy(shift => shift.DistanceTo(degrees)).ThenBy(shift => shift.Accuracy).FirstOrDefault() switch
        {
            null => Ellipsoid.IsLike(Ellipsoid.Wgs84) ? DatumShift.None : null,
            var nearest when nearest.DistanceTo(degrees) > 0 => nearest with { Accuracy = null },
            var best => best,
        };
}
