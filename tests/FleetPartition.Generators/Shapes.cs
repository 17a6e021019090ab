using FleetPartition.Core;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace FleetPartition.Generators;

/// <summary>Between the library's shapes and NetTopologySuite's.</summary>
public static class Shapes
{
    public static Shape Rectangle(double x0, double y0, double x1, double y1) =>
        new() { Shell = [new(x0, y0), new(x1, y0), new(x1, y1), new(x0, y1)] };

    public static Shape Disc(Position centre, double radius, int corners = 16) =>
        new()
        {
            Shell = [.. Enumerable.Range(0, corners).Select(i => Around(centre, radius, 2 * Math.PI * i / corners))],
        };

    public static Position Around(Position centre, double radius, double angle) =>
        new(centre.X + radius * Math.Cos(angle), centre.Y + radius * Math.Sin(angle));

    public static IEnumerable<IReadOnlyList<Position>> Rings(this Shape shape) => shape.Holes.Prepend(shape.Shell);

    public static Shape Map(this Shape shape, Func<Position, Position> move) =>
        new()
        {
            Shell = [.. shape.Shell.Select(move)],
            Holes = [.. shape.Holes.Select(hole => hole.Select(move).ToArray())],
        };

    public static Polygon ToPolygon(this Shape shape) => new(ToRing(shape.Shell), [.. shape.Holes.Select(ToRing)]);

    public static MultiPolygon ToGeometry(this IEnumerable<Shape> shapes) => new([.. shapes.Select(ToPolygon)]);

    public static Point ToPoint(this Position position) => new(position.X, position.Y);

    public static Polygon[] Polygons(this Geometry geometry) =>
        [.. PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Where(polygon => !polygon.IsEmpty)];

    public static Shape ToShape(this Polygon polygon) =>
        new() { Shell = ToPositions(polygon.Shell), Holes = [.. polygon.Holes.Select(ToPositions)] };

    private static LinearRing ToRing(IReadOnlyList<Position> ring) =>
        new([.. ring.Append(ring[0]).Select(point => new Coordinate(point.X, point.Y))]);

    private static Position[] ToPositions(LinearRing ring) =>
        [.. ring.Coordinates.SkipLast(1).Select(point => new Position(point.X, point.Y))];
}
