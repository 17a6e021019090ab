using FleetPartition.Formats.Geodesy;

namespace FleetPartition.Formats.Reading;

/// <summary>The length on the ground of the unit in which a problem's lengths are given.</summary>
/// <param name="Metres">Its length in metres.</param>
/// <param name="IsKnown">False for a planar map that does not say, which is taken to be in metres.</param>
internal sealed record MapUnit(double Metres, bool IsKnown)
{
    /// <summary>National grids and UTM stay within this part of true scale.</summary>
    private const double Tolerance = 0.01;

    public static MapUnit Metre { get; } = new(1, true);

    public bool IsMetre => Math.Abs(Metres - 1) < Tolerance;

    public static MapUnit Of(Frame frame, MapPlacement placement, IEnumerable<Position> points)
    {
        if (frame == Frame.Wgs84 || placement.Grid is not null)
            return Metre;
        if (CoordinateSystem.Named(placement.Crs) is not { IsGeographic: false } system)
            return new(1, false);
        var middle = points.Middle();

        // The scale does not depend on where the datum lies.
        var unshifted = system with
        {
            Datum = system.Datum is { } datum ? datum with { Shifts = [DatumShift.None] } : null,
        };
        var scale = Projections.Of(unshifted, middle)?.GroundScaleAt(middle);
        return new(scale is > 0 and < double.PositiveInfinity ? scale.Value : system.Unit, true);
    }

    /// <summary>What to say of figures that were given with no unit, or null if they are in metres.</summary>
    public Notice? NoticeOfBare(string figures) =>
        IsMetre
            ? null
            : new()
            {
                Code = "LENGTHS_IN_MAP_UNITS",
                Message =
                    $"The map's unit is {Metres:G4} m on the ground, and was used for {figures}. "
                    + $"For a size on the ground, write it as 5m, 16ft or 2ha.",
            };

    /// <summary>What to say of figures that were given with a unit, or null if the map's is known.</summary>
    public Notice? NoticeOfMeasured(string figures) =>
        IsKnown
            ? null
            : new()
            {
                Code = "MAP_READ_AS_METRES",
                Message = $"The map does not say what its unit is. For {figures}, it was taken to be a metre.",
            };
}
