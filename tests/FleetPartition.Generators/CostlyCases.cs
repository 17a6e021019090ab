using FleetPartition.Core;

namespace FleetPartition.Generators;

public enum CostlyKind
{
    LongAndThin,
    CrowdOnOnePad,
    Orchard,
    WindingMaze,
    CrossingZones,
}

/// <summary>Small problems of the kinds that could cost far more than their size suggests.</summary>
public static class CostlyCases
{
    /// <param name="kind">The kind.</param>
    /// <param name="size">About the number of robots, rows, bends or zones.</param>
    /// <param name="random">The other choices.</param>
    public static Problem Of(CostlyKind kind, int size, Random random) =>
        kind switch
        {
            CostlyKind.LongAndThin => On(
                Shapes.Rectangle(0, 0, Math.Pow(10, 3 + 2 * random.NextDouble()), 1),
                size,
                i => new(0.5 * (i + 1), 0.2 + 0.6 * random.Next(3) / 2)
            ),
            CostlyKind.CrowdOnOnePad => Cases.On(
                Maps.Of((MapKind)random.Next(5), random),
                Placement.SharedStart,
                size,
                random
            ),
            CostlyKind.Orchard => On(Orchard(size), 5, i =>
                new(4 * size * (i + 0.1 + 0.8 * random.NextDouble()) / 5, 0.7)
            ),
            CostlyKind.WindingMaze => On(Serpentine(size), size, i => new(1 + 0.5 * i, 1)),
            _ => WithCrossingZones(
                Cases.On(Shapes.Rectangle(0, 0, 100, 100), Placement.Spread, 6, random),
                size,
                random
            ),
        };

    private static Problem On(Shape map, int robots, Func<int, Position> start) =>
        new()
        {
            Workspace = new() { Areas = [map] },
            Robots = [.. Enumerable.Range(0, robots).Select(i => new Robot { Id = $"r{i}", Start = start(i) })],
        };

    private static Shape Orchard(int rows) =>
        Shapes.Rectangle(0, 0, 4 * rows, 4 * rows) with
        {
            Holes =
            [
                .. Enumerable
                    .Range(0, rows * rows)
                    .Select(i => Shapes.Disc(new(4 * (i % rows) + 2, 4 * (i / rows) + 2), 0.5, 4).Shell),
            ],
        };

    /// <summary>A corridor 2 wide that runs to and fro.</summary>
    private static Shape Serpentine(int bends)
    {
        var walls = Enumerable
            .Range(0, bends)
            .Select(i => Shapes.Rectangle(i % 2 == 0 ? -1 : 2, 3 * i + 2, i % 2 == 0 ? 98 : 101, 3 * i + 3));
        return Shapes
            .Rectangle(0, 0, 100, 3 * bends + 2)
            .ToPolygon()
            .Difference(walls.ToGeometry())
            .Polygons()[0]
            .ToShape();
    }

    private static Problem WithCrossingZones(Problem problem, int count, Random random)
    {
        Zone Strip(int i)
        {
            var low = 100.0 * i / count;
            var high = low + 100.0 / count;
            var shape = i % 2 == 0 ? Shapes.Rectangle(-1, low, 101, high) : Shapes.Rectangle(low, -1, high, 101);
            return new() { Shapes = [shape], Effort = 0.5 * random.Next(6) };
        }

        return problem with
        {
            Workspace = problem.Workspace with { Zones = [.. Enumerable.Range(0, count).Select(Strip)] },
        };
    }
}
