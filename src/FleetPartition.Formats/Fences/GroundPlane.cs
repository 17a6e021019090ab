using FleetPartition.Formats.Geodesy;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;
using NetTopologySuite.Geometries;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Fences;

/// <summary>
/// Metres about the middle of a plan. The plane is affine in degrees, so edges stay straight. A degree has the least
/// length that it has on the map, so a distance here is nowhere more than on the ground.
/// </summary>
internal sealed class GroundPlane
{
    /// <summary>At a pole, a degree of longitude has no length.</summary>
    private const double HighestLatitude = 89.99;

    /// <summary>In degrees: short enough for its chord to be its arc.</summary>
    private const double Step = 1e-3;

    private readonly Func<Position, Position> toDegrees;
    private readonly Position origin;
    private readonly Position degree;

    public GroundPlane(Plan plan, string format)
    {
        toDegrees = plan.ToDegrees(format);
        origin = toDegrees(plan.Outlines.Middle());
        var bounds = plan.Outlines.Select(toDegrees).Bounds();
        var highest = Math.Min(Math.Max(-bounds.MinY, bounds.MaxY), HighestLatitude);
        var lowest = Math.Clamp(0, bounds.MinY, bounds.MaxY);
        degree = new(
            Ellipsoid.Wgs84.Distance(new(0, highest), new(Step, highest)) / Step,
            Ellipsoid.Wgs84.Distance(new(0, lowest), new(0, lowest + Step)) / Step
        );
    }

    public Position FromMap(Position point)
    {
        var degrees = toDegrees(point);
        return new(Math.IEEERemainder(degrees.X - origin.X, 360) * degree.X, (degrees.Y - origin.Y) * degree.Y);
    }

    public LineString FromMap(IEnumerable<Position> path) =>
        new([.. path.Select(point => FromMap(point).ToCoordinate())]);

    public Position MapToDegrees(Position point) => toDegrees(point);

    public Position ToDegrees(Coordinate point) =>
        Plan.Wrap(new(origin.X + point.X / degree.X, Math.Clamp(origin.Y + point.Y / degree.Y, -90, 90)));
}
