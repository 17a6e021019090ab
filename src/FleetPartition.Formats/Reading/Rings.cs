using NetTopologySuite.Geometries;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Reading;

/// <summary>Files repeat a ring's first point at its end; the model does not.</summary>
internal static class Rings
{
    /// <summary>The first ring is the shell.</summary>
    public static Shape ToShape(IReadOnlyList<IReadOnlyList<Position>> rings) =>
        new() { Shell = Open(rings[0]), Holes = [.. rings.Skip(1).Select(Open)] };

    public static IReadOnlyList<Position> Open(IReadOnlyList<Position> ring) =>
        ring.Count > 1 && ring[0] == ring[^1] ? ring.Take(ring.Count - 1).ToArray() : ring;

    public static IEnumerable<Position> Closed(this IReadOnlyList<Position> ring) =>
        ring.Count > 0 && ring[0] != ring[^1] ? ring.Append(ring[0]) : ring;

    public static IEnumerable<IReadOnlyList<Position>> AllRings(this Shape shape) => shape.Holes.Prepend(shape.Shell);

    public static Shape Map(this Shape shape, Func<Position, Position> move) =>
        new()
        {
            Shell = [.. shape.Shell.Select(move)],
            Holes = [.. shape.Holes.Select(hole => hole.Select(move).ToArray())],
        };

    /// <summary>Positive if the ring runs counter-clockwise.</summary>
    public static double SignedArea(this IReadOnlyList<Position> ring)
    {
        var twice = 0.0;
        for (var i = 2; i < ring.Count; i++)
            twice += Cross(ring[0], ring[i - 1], ring[i]);
        return twice / 2;
    }

    /// <summary>Positive if a, b, c turn left.</summary>
    public static double Cross(Position a, Position b, Position c) =>
        (b.X - a.X) * (c.Y - a.Y) - (b.Y - a.Y) * (c.X - a.X);

    public static double DistanceToSegment(Position point, Position a, Position b)
    {
        var dx = b.X - a.X;
        var dy = b.Y - a.Y;
        var along = a == b ? 0 : Math.Clamp(((point.X - a.X) * dx + (point.Y - a.Y) * dy) / (dx * dx + dy * dy), 0, 1);
        var x = a.X + along * dx - point.X;
        var y = a.Y + along * dy - point.Y;
        return Math.Sqrt(x * x + y * y);
    }

    public static Envelope Bounds(this IEnumerable<Position> points)
    {
        var bounds = new Envelope();
        foreach (var point in points)
            bounds.ExpandToInclude(point.X, point.Y);
        return bounds;
    }

    /// <summary>The middle of the bounds, or the origin if there is no point.</summary>
    public static Position Middle(this IEnumerable<Position> points) =>
        points.Bounds().Centre is { } centre ? new(centre.X, centre.Y) : default;

    /// <summary>The shape for NetTopologySuite, valid or not. A ring of under three points is left out.</summary>
    public static Polygon ToPolygon(this Shape shape) =>
        shape.Shell.Count < 3
            ? Polygon.Empty
            : new(ToRing(shape.Shell), [.. shape.Holes.Where(hole => hole.Count >= 3).Select(ToRing)]);

    public static Shape ToShape(Polygon polygon) =>
        ToShape([
            .. polygon
                .Holes.Prepend(polygon.Shell)
                .Select(ring => Array.ConvertAll(ring.Coordinates, point => new Position(point.X, point.Y))),
        ]);

    private static LinearRing ToRing(IReadOnlyList<Position> ring) =>
        new([.. ring.Append(ring[0]).Select(point => new Coordinate(point.X, point.Y))]);
}
