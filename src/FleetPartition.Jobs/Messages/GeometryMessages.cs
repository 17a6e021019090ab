using FleetPartition.Core;

namespace FleetPartition.Jobs.Messages;

/// <summary>Points, polygons and frames, between the library's model and the API's messages.</summary>
internal static class GeometryMessages
{
    public static Position ToModel(this V1.Point point) => new(point.X, point.Y);

    public static Position[] ToModel(this IEnumerable<V1.Point> points) => [.. points.Select(ToModel)];

    public static Shape[] ToModel(this IEnumerable<V1.Polygon> polygons) =>
        [
            .. polygons.Select(polygon => new Shape
            {
                Shell = polygon.Shell?.Points.ToModel() ?? [],
                Holes = [.. polygon.Holes.Select(hole => hole.Points.ToModel())],
            }),
        ];

    public static Frame ToModel(this V1.Frame frame) =>
        frame switch
        {
            V1.Frame.Unspecified or V1.Frame.Planar => Frame.Planar,
            V1.Frame.Wgs84 => Frame.Wgs84,
            _ => throw UnknownValue("workspace.frame", (int)frame),
        };

    public static V1.Point ToMessage(this Position position) => new() { X = position.X, Y = position.Y };

    public static IEnumerable<V1.Point> ToMessage(this IEnumerable<Position> positions) => positions.Select(ToMessage);

    public static IEnumerable<V1.Polygon> ToMessage(this IEnumerable<Shape> shapes) =>
        shapes.Select(shape => new V1.Polygon { Shell = ToRing(shape.Shell), Holes = { shape.Holes.Select(ToRing) } });

    public static V1.Frame ToMessage(this Frame frame) => frame == Frame.Wgs84 ? V1.Frame.Wgs84 : V1.Frame.Planar;

    /// <summary>A newer client's choice must not be taken silently for the default.</summary>
    public static InvalidProblemException UnknownValue(string field, int value) =>
        new("UNKNOWN_ENUM_VALUE", field, $"The value {value} of {field} is not one that this version knows.");

    private static V1.Ring ToRing(IReadOnlyList<Position> positions) => new() { Points = { positions.ToMessage() } };
}
