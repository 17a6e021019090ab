using FleetPartition.Core;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace FleetPartition.Generators;

public enum Placement
{
    Spread,
    DockRow,
    Cluster,
    SharedStart,
    OnBoundary,
    OnVertices,
    Free,
    Mixed,
}

/// <summary>Random starts on one polygon.</summary>
public sealed class Starts(Shape map, Random random)
{
    private readonly IndexedPointInAreaLocator locator = new(map.ToPolygon());
    private readonly Envelope bounds = map.ToPolygon().EnvelopeInternal;
    private readonly IReadOnlyList<Position>[] rings = [.. map.Rings()];

    public Position?[] Of(Placement placement, int count)
    {
        var centre = Inside();
        var spread = bounds.MaxExtent * Math.Pow(10, -1.5 - 2 * random.NextDouble());
        var shared = random.Next(3) switch
        {
            0 => centre,
            1 => OnBoundary(),
            _ => OnVertex(),
        };
        var dock = Enumerable
            .Range(0, map.Shell.Count)
            .Select(i => (From: map.Shell[i], To: map.Shell[(i + 1) % map.Shell.Count]))
            .MaxBy(wall => wall.From.ToPoint().Distance(wall.To.ToPoint()));
        var standOff = random.Next(2) * 0.02;
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    One(placement == Placement.Mixed ? (Placement)random.Next((int)Placement.Mixed) : placement, i)
                ),
        ];

        Position? One(Placement kind, int i) =>
            kind switch
            {
                Placement.Spread => Inside(),
                Placement.DockRow => OffWall(
                    Maps.Between(dock.From, dock.To, 0.2 + 0.6 * (i + 0.5) / count),
                    dock.From,
                    dock.To,
                    standOff
                ),
                Placement.Cluster => FirstInside(() =>
                    Shapes.Around(centre, spread * random.NextDouble(), 2 * Math.PI * random.NextDouble())
                ),
                Placement.SharedStart => shared,
                Placement.OnBoundary => OnBoundary(),
                Placement.OnVertices => OnVertex(),
                _ => null,
            };
    }

    public Position Inside() =>
        FirstInside(() =>
            new Position(
                bounds.MinX + bounds.Width * random.NextDouble(),
                bounds.MinY + bounds.Height * random.NextDouble()
            )
        );

    private Position OffWall(Position point, Position from, Position to, double standOff)
    {
        Position[] sides =
        [
            .. new[] { standOff, -standOff }.Select(side => new Position(
                point.X - (to.Y - from.Y) * side,
                point.Y + (to.X - from.X) * side
            )),
        ];
        return sides.FirstOrDefault(IsInside, point);
    }

    private Position OnVertex()
    {
        var ring = rings[random.Next(rings.Length)];
        return ring[random.Next(ring.Count)];
    }

    private Position OnBoundary()
    {
        var ring = rings[random.Next(2) == 0 ? 0 : random.Next(rings.Length)];
        var i = random.Next(ring.Count);
        return Maps.Between(ring[i], ring[(i + 1) % ring.Count], random.Next(3) == 0 ? 0.5 : random.NextDouble());
    }

    private Position FirstInside(Func<Position> draw)
    {
        while (true)
        {
            var point = draw();
            if (IsInside(point))
                return point;
        }
    }

    private bool IsInside(Position point) => locator.Locate(new Coordinate(point.X, point.Y)) == Location.Interior;
}
