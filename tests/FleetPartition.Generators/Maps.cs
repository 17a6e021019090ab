using FleetPartition.Core;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Simplify;

namespace FleetPartition.Generators;

public enum MapKind
{
    Convex,
    Star,
    Maze,
    Racks,
    Grid,
}

/// <summary>Random valid polygons with a connected interior, about 100 across and near the origin.</summary>
public static class Maps
{
    private const double Size = 100;

    private static readonly Position Middle = new(Size / 2, Size / 2);

    public static Shape Of(MapKind kind, Random random) =>
        kind switch
        {
            MapKind.Convex => Convex(random),
            MapKind.Star => Star(random),
            MapKind.Maze => Maze(random, random.Next(2, 7), random.Next(2, 7)),
            MapKind.Racks => Racks(random),
            _ => Grid(random),
        };

    /// <summary>
    /// A lake with a wavy shore and round islands, for benchmarks. Half the vertices are on the shore if there are
    /// islands.
    /// </summary>
    public static Shape Lake(int vertices, int islands, Random random)
    {
        const double Radius = 5000;
        var perIsland = islands == 0 ? 0 : Math.Max(4, vertices / 2 / islands);
        var onShore = vertices - islands * perIsland;
        var side = (int)Math.Ceiling(Math.Sqrt(islands));
        var pitch = 1.1 * Radius / Math.Max(1, side);
        return new Shape
        {
            Shell =
            [
                .. Enumerable
                    .Range(0, onShore)
                    .Select(i => 2 * Math.PI * i / onShore)
                    .Select(angle =>
                        Shapes.Around(
                            default,
                            Radius
                                * (
                                    1
                                    + 0.1 * Math.Sin(5 * angle)
                                    + 0.03 * Math.Sin(37 * angle)
                                    + 4 * random.NextDouble() / onShore
                                ),
                            angle
                        )
                    ),
            ],
            Holes =
            [
                .. Enumerable
                    .Range(0, islands)
                    .Select(i =>
                        Spiky(
                            new Position(
                                (i % side - side / 2.0 + 0.3 + 0.4 * random.NextDouble()) * pitch,
                                (i / side - side / 2.0 + 0.3 + 0.4 * random.NextDouble()) * pitch
                            ),
                            0.25 * pitch,
                            Math.Max(0.5, 1 - 5.0 / perIsland),
                            perIsland,
                            random
                        )
                    ),
            ],
        };
    }

    /// <summary>The corridors of a random spanning tree of cells, with a few more walls knocked through.</summary>
    public static Shape Maze(Random random, int columns, int rows)
    {
        var open = new bool[2 * columns - 1, 2 * rows - 1];
        var groups = Enumerable.Range(0, columns * rows).ToArray();
        (int X, int Y)[] doors = [.. Squares(open).Where(square => (square.X + square.Y) % 2 == 1)];
        random.Shuffle(doors);
        foreach (var (x, y) in doors)
        {
            var one = groups[x / 2 + columns * (y / 2)];
            var other = groups[(x + 1) / 2 + columns * ((y + 1) / 2)];
            open[x, y] = one != other || random.Next(8) == 0;
            groups.AsSpan().Replace(one, other);
        }

        foreach (var (x, y) in Squares(open).Where(square => square.X % 2 == 0 && square.Y % 2 == 0))
            open[x, y] = true;
        return LargestRoom(open, random);
    }

    private static Shape Convex(Random random)
    {
        if (random.Next(4) == 0)
            return Shapes.Rectangle(0, 0, Size, random.Next(1, 11) * Size / 10);
        var corners = random.Next(3, 24);
        var flatness = 0.2 + 0.8 * random.NextDouble();
        var shell = Spiky(default, Size / 2, 1, corners, random)
            .Select(point => new Position(Middle.X + point.X, Middle.Y + point.Y * flatness))
            .ToArray();
        return new Shape
        {
            Shell =
                random.Next(3) > 0
                    ? shell
                    :
                    [
                        .. shell.SelectMany(
                            (point, i) => new[] { point, Between(point, shell[(i + 1) % corners], 1.0 / 3) }
                        ),
                    ],
        };
    }

    private static Shape Star(Random random) =>
        new()
        {
            Shell = Spiky(Middle, Size / 2, 0.3, random.Next(8, 50), random),
            Holes = random.Next(2) == 0 ? [] : [Spiky(Middle, Size / 10, 0.3, random.Next(5, 12), random)],
        };

    private static Shape Racks(Random random)
    {
        var columns = random.Next(1, 8);
        var rows = random.Next(1, 4);
        var width = Size / columns;
        var length = 0.6 * Size / rows;
        var fill = 0.3 + 0.1 * random.Next(5);
        return Shapes.Rectangle(0, 0, Size, 0.8 * Size) with
        {
            Holes =
            [
                .. Enumerable
                    .Range(0, columns * rows)
                    .Select(i =>
                    {
                        var x = (i % columns + 0.5) * width;
                        var y = 0.15 * Size + i / columns * length;
                        return Shapes.Rectangle(x - fill * width / 2, y, x + fill * width / 2, y + 0.8 * length).Shell;
                    }),
            ],
        };
    }

    /// <summary>Random squares of a grid, so that holes touch each other and the shell at corners.</summary>
    private static Shape Grid(Random random)
    {
        var open = new bool[random.Next(3, 12), random.Next(3, 12)];
        foreach (var (x, y) in Squares(open))
            open[x, y] = x + y == 0 || random.NextDouble() < 0.76;
        return LargestRoom(open, random);
    }

    private static Shape LargestRoom(bool[,] open, Random random)
    {
        var squares = Squares(open)
            .Where(square => open[square.X, square.Y])
            .Select(square => Shapes.Rectangle(square.X, square.Y, square.X + 1, square.Y + 1));
        Geometry room = OverlayNGRobust
            .Union((Geometry)squares.ToGeometry())
            .Polygons()
            .MaxBy(polygon => polygon.Area)!;
        if (random.Next(2) == 0)
            room = DouglasPeuckerSimplifier.Simplify(room, 0);
        var step = Math.Floor(Size / Math.Max(open.GetLength(0), open.GetLength(1)));
        return room.Polygons()[0].ToShape().Map(point => new Position(point.X * step, point.Y * step));
    }

    private static IEnumerable<(int X, int Y)> Squares(bool[,] grid) =>
        Enumerable.Range(0, grid.Length).Select(i => (i % grid.GetLength(0), i / grid.GetLength(0)));

    private static Position[] Spiky(Position centre, double radius, double leastOfRadius, int corners, Random random) =>
        [
            .. Enumerable
                .Range(0, corners)
                .Select(i =>
                    Shapes.Around(
                        centre,
                        radius * double.Lerp(leastOfRadius, 1, random.NextDouble()),
                        2 * Math.PI * (i + 0.8 * random.NextDouble()) / corners
                    )
                ),
        ];

    internal static Position Between(Position a, Position b, double along) =>
        new(a.X + (b.X - a.X) * along, a.Y + (b.Y - a.Y) * along);
}
