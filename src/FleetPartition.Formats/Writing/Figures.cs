using FleetPartition.Formats.Reading;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Writing;

/// <summary>The operations on polygons and lines that writers share.</summary>
internal static class Figures
{
    /// <summary>Keeps a right-angled corner square, and bevels sharper ones outside the true arc.</summary>
    private static readonly BufferParameters Mitred = new()
    {
        JoinStyle = JoinStyle.Mitre,
        MitreLimit = 1.5,
        EndCapStyle = EndCapStyle.Square,
        SimplifyFactor = 0,
    };

    public static Coordinate ToCoordinate(this Position point) => new(point.X, point.Y);

    public static Position ToPosition(this Coordinate point) => new(point.X, point.Y);

    public static LineString Line(params Coordinate[] points) => new(points);

    public static IEnumerable<LineString> Segments(this LineString line) =>
        line.Coordinates.Zip(line.Coordinates.Skip(1), (from, to) => Line(from, to));

    public static Polygon ToPolygon(params Coordinate[] corners) => new(new LinearRing([.. corners, corners[0]]));

    public static Polygon Filled(this Polygon polygon) => new(polygon.Shell);

    public static Polygon[] Polygons(this Geometry figure) =>
        [.. PolygonExtracter.GetPolygons(figure).Cast<Polygon>().Where(polygon => !polygon.IsEmpty)];

    /// <summary>Shapes in other coordinates, repaired where they are not valid there.</summary>
    public static MultiPolygon Union(IEnumerable<Shape> shapes, Func<Position, Position> move) =>
        Union(
            shapes
                .Select(shape => shape.Map(move).ToPolygon())
                .Select(polygon => polygon.IsValid ? polygon : GeometryFixer.Fix(polygon))
        );

    public static MultiPolygon Union(IEnumerable<Geometry> figures) =>
        new(OverlayNGRobust.Union([.. figures.SelectMany(Polygons), Polygon.Empty]).Polygons());

    public static MultiPolygon Without(this Geometry figure, Geometry other) =>
        new(OverlayNGRobust.Overlay(figure, other, SpatialFunction.Difference).Polygons());

    public static MultiPolygon Inside(this Geometry figure, Geometry other) =>
        new(OverlayNGRobust.Overlay(figure, other, SpatialFunction.Intersection).Polygons());

    /// <summary>Moves each edge outward, or inward for a negative distance. No point moves by less.</summary>
    public static Geometry Offset(this Geometry figure, double distance) => BufferOp.Buffer(figure, distance, Mitred);
}
