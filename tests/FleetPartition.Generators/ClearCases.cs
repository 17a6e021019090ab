using FleetPartition.Core;
using NetTopologySuite.Geometries;

namespace FleetPartition.Generators;

/// <summary>Problems with a robot width that have a plan in which every robot can drive.</summary>
/// <remarks>
/// The plan is drawn first, and the capacities are its areas. An obstacle is added only if the oracle still passes that
/// plan.
/// </remarks>
public static class ClearCases
{
    private const double Length = 100;

    public static (string Name, Problem Problem) Of(int seed)
    {
        var random = new Random(seed);
        var width = 0.5 + 1.7 * random.NextDouble();
        var depth = 40 + 40 * random.NextDouble();
        var (kind, (regions, starts)) = (seed % 4) switch
        {
            0 => ("dock-row", DockRow(depth, width, random)),
            1 => ("blocks", Blocks(depth, width, random)),
            2 => ("nested", Nested(depth, width, random)),
            _ => ("one-pad", OnePad(depth, random)),
        };

        Geometry ground = Shapes.Rectangle(0, 0, Length, depth).ToPolygon();
        for (var tries = seed / 4 % 3 * 6; tries > 0; tries--)
        {
            var smaller = ground.Difference(Obstacle(depth, width, random));
            if (smaller is Polygon && IsClear(smaller, regions, starts, width))
                ground = smaller;
        }

        // The drawn plan itself can be too tight.
        if (!IsClear(ground, regions, starts, width))
            return Of(seed + 12_000_000);

        var problem = new Problem
        {
            Workspace = new() { Areas = [((Polygon)ground).ToShape()] },
            Robots =
            [
                .. regions.Select(
                    (region, i) =>
                        new Robot
                        {
                            Id = $"r{i}",
                            Start = starts[i],
                            Capacity = region.ToPolygon().Intersection(ground).Area,
                        }
                ),
            ],
            Options = new() { RobotWidth = width },
        };
        return ($"{seed}-{kind}", problem);
    }

    private static bool IsClear(Geometry ground, Shape[] regions, Position[] starts, double width)
    {
        // The drawn plan has a tenth to spare, so that it is not the only clear one. It must be clear for the true
        // width too, since a door that only the narrower robot fits gives it more ground to reach.
        WidthOracle[] oracles = [new(ground, 1.1 * width), new(ground, width)];
        var points = Array.ConvertAll(starts, start => start.ToPoint());
        return points.All(ground.Covers)
            && regions
                .Zip(points)
                .All(each =>
                    each.First.ToPolygon().Intersection(ground) is Polygon region
                    && oracles.All(oracle => oracle.CanDrive(region, each.Second, points))
                );
    }

    /// <summary>Docks along the west wall. Their lanes leave side by side, and then fan out.</summary>
    private static (Shape[], Position[]) DockRow(double depth, double width, Random random)
    {
        var pitch = width * (1.2 + random.NextDouble());
        var count = Math.Min(random.Next(3, 17), (int)(0.8 * depth / pitch));
        var first = (depth - count * pitch) * (0.3 + 0.4 * random.NextDouble());
        Position[] Border(int i) =>
            i == 0 || i == count
                ? [new(0, depth * i / count), new(Length, depth * i / count)]
                :
                [
                    new(0, first + i * pitch),
                    new(3 * width, first + i * pitch),
                    new(0.6 * Length, depth * i / count),
                    new(Length, depth * i / count),
                ];
        var robots = Enumerable.Range(0, count);
        return (
            [.. robots.Select(i => new Shape { Shell = [.. Border(i), .. Enumerable.Reverse(Border(i + 1))] })],
            [.. robots.Select(i => new Position(width, first + (i + 0.5) * pitch))]
        );
    }

    private static (Shape[], Position[]) Blocks(double depth, double width, Random random)
    {
        var columns = random.Next(2, 5);
        var rows = random.Next(1, 4);
        var size = new Position(Length / columns, depth / rows);
        Position[] corners =
        [
            .. Enumerable
                .Range(0, columns * rows)
                .Select(i => new Position(i % columns * size.X, i / columns * size.Y)),
        ];
        double Inside(double low, double extent) => low + width + (extent - 2 * width) * random.NextDouble();
        return (
            Array.ConvertAll(corners, corner =>
                Shapes.Rectangle(corner.X, corner.Y, corner.X + size.X, corner.Y + size.Y)
            ),
            Array.ConvertAll(corners, corner => new Position(Inside(corner.X, size.X), Inside(corner.Y, size.Y)))
        );
    }

    /// <summary>
    /// Docks in the south-west corner. Each robot has a lane along the south wall, past the blocks of those before it.
    /// </summary>
    private static (Shape[], Position[]) Nested(double depth, double width, Random random)
    {
        var count = random.Next(2, 7);
        var pitch = width * (1.3 + random.NextDouble());
        Shape Region(int i)
        {
            var west = Length * i / count;
            var east = Length * (i + 1) / count;
            var south = pitch * (count - 1 - i);
            return i == 0
                ? Shapes.Rectangle(0, south, east, depth)
                : new()
                {
                    Shell =
                    [
                        new(0, south),
                        new(east, south),
                        new(east, depth),
                        new(west, depth),
                        new(west, south + pitch),
                        new(0, south + pitch),
                    ],
                };
        }

        var robots = Enumerable.Range(0, count);
        return ([.. robots.Select(Region)], [.. robots.Select(i => new Position(width, pitch * (count - 0.5 - i)))]);
    }

    /// <summary>All robots on one start, with a wedge each.</summary>
    private static (Shape[], Position[]) OnePad(double depth, Random random)
    {
        var count = random.Next(3, 8);
        var pad = new Position(Length * (0.3 + 0.4 * random.NextDouble()), depth * (0.3 + 0.4 * random.NextDouble()));
        var turn = random.NextDouble();
        Position Far(int i) => Shapes.Around(pad, 10 * Length, Math.Tau * (turn + i) / count);
        var robots = Enumerable.Range(0, count);
        return ([.. robots.Select(i => new Shape { Shell = [pad, Far(i), Far(i + 1)] })], [.. robots.Select(_ => pad)]);
    }

    /// <summary>A post, a building, or a wall that ends a crack short of the workspace's edge.</summary>
    private static Polygon Obstacle(double depth, double width, Random random)
    {
        var x = Length * random.NextDouble();
        var y = depth * random.NextDouble();
        var shape = random.Next(3) switch
        {
            0 => Shapes.Disc(new(x, y), width * (0.3 + random.NextDouble()), 8),
            1 => Shapes.Rectangle(x, y, x + 2 + 12 * random.NextDouble(), y + 2 + 12 * random.NextDouble()),
            _ => Shapes.Rectangle(x, width * (0.1 + 0.7 * random.NextDouble()), x + 1, 3 + 0.9 * y),
        };
        return shape.ToPolygon();
    }
}
