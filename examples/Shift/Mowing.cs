using FleetPartition.Core;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Position = FleetPartition.Core.Position;

namespace Shift;

/// <summary>Stands in for the coverage that real robots would report.</summary>
internal static class Mowing
{
    /// <summary>The part of a region within a distance of its robot's start.</summary>
    public static Zone Done(Region region, double distance)
    {
        var ground = new MultiPolygon([
            .. region.Shapes.Select(shape => new Polygon(ToRing(shape.Shell), [.. shape.Holes.Select(ToRing)])),
        ]);
        var mown = PolygonExtracter
            .GetPolygons(new Point(region.Start.X, region.Start.Y).Buffer(distance).Intersection(ground))
            .Cast<Polygon>();
        return new Zone
        {
            Effort = 0,
            Shapes =
            [
                .. mown.Select(polygon => new Shape
                {
                    Shell = ToPoints(polygon.Shell),
                    Holes = [.. polygon.Holes.Select(ToPoints)],
                }),
            ],
        };
    }

    private static LinearRing ToRing(IReadOnlyList<Position> points) =>
        new([.. points.Append(points[0]).Select(point => new Coordinate(point.X, point.Y))]);

    private static Position[] ToPoints(LinearRing ring) =>
        [.. ring.Coordinates.Select(point => new Position(point.X, point.Y))];
}
