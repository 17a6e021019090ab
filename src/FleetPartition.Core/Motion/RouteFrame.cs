using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>An affine frame in the unit of the swath, in which no length is shorter than it truly is.</summary>
/// <remarks>
/// On the globe it takes a degree at its longest within the workspace, so passes never lie too far apart.
/// </remarks>
internal sealed class RouteFrame
{
    /// <summary>Above the rounding of a computed crossing, and far below any length that matters to a robot.</summary>
    private const double ToleranceOfSize = 1e-11;

    private readonly Vec origin;
    private readonly Vec longest;

    public RouteFrame(Box bounds, Surface surface, double chartTolerance)
    {
        Surface = surface;
        origin = bounds.ExactOrigin;
        var nearEquator = surface.UnitsAt(Math.Clamp(0, bounds.MinY, bounds.MaxY));
        var nearPole = surface.UnitsAt(Math.Max(-bounds.MinY, bounds.MaxY));
        longest = new Vec(nearEquator.X, nearPole.Y);
        Shrink = new Vec(nearPole.X / longest.X, nearEquator.Y / longest.Y);
        Tolerance = Math.Max(2 * chartTolerance, ToleranceOfSize * bounds.Size) * longest.Y;
    }

    /// <summary>What true lengths are measured on, in the chart's coordinates.</summary>
    public Surface Surface { get; }

    /// <summary>The least true length of one unit of x and one of y.</summary>
    public Vec Shrink { get; }

    /// <summary>The most by which a length of the frame exceeds the true one, as a factor.</summary>
    public double Distortion => 1 / Math.Min(Shrink.X, Shrink.Y);

    /// <summary>Points this close together are one point.</summary>
    public double Tolerance { get; }

    public Vec FromChart(Vec point) => new((point.X - origin.X) * longest.X, (point.Y - origin.Y) * longest.Y);

    /// <summary>A point of the frame in units in which no length is longer than it truly is.</summary>
    public Vec Shortened(Vec point) => new(point.X * Shrink.X, point.Y * Shrink.Y);

    public Vec Lengthened(Vec point) => new(point.X / Shrink.X, point.Y / Shrink.Y);

    public Vec ToChart(Vec point) => new(point.X / longest.X + origin.X, point.Y / longest.Y + origin.Y);

    /// <summary>The frame's direction for a true angle, where a unit of the chart has the given lengths.</summary>
    public Vec Direction(double degrees, Vec units)
    {
        var (sin, cos) = double.SinCosPi(degrees % 180 / 180);
        return new Vec(cos * longest.X / units.X, sin * longest.Y / units.Y).Unit;
    }

    /// <summary>The true angle of a direction of the frame, from 0 up to 180 degrees.</summary>
    public double Degrees(Vec direction, Vec units) =>
        (double.Atan2Pi(direction.Y * units.Y / longest.Y, direction.X * units.X / longest.X) + 1) * 180 % 180;
}
