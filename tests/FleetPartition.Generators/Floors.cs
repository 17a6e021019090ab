using FleetPartition.Core;

namespace FleetPartition.Generators;

/// <summary>Buildings of rooms with thin walls, whose doors are shut, too narrow, snug or wide, for robots with routes.</summary>
public static class Floors
{
    private const double Width = 1;

    /// <summary>In widths.</summary>
    private static readonly double[] Doors = [0, 0.5, 1, 1.005, 1.5, 3, 3, 3];

    /// <summary>All options are drawn together.</summary>
    public static RandomCase Of(int seed)
    {
        var random = new Random(seed);
        List<Shape> areas = [];
        List<Shape> obstacles = [];
        List<Position> middles = [];
        for (var building = random.Next(4) == 0 ? 2 : 1; building > 0; building--)
            AddBuilding(new Position(45 * areas.Count, random.Next(10)), random, areas, obstacles, middles);
        if (areas.Count > 1 && random.Next(2) == 0)
            obstacles.Add(Shapes.Rectangle(40, -5 + random.Next(12), 42, 10 + random.Next(20)));

        var (sin, cos) = random.Next(2) == 0 ? (0, 1) : Math.SinCos(2 * Math.PI * random.NextDouble());
        Position Turned(Position point) => new(point.X * cos - point.Y * sin, point.X * sin + point.Y * cos);
        Position Near(Position middle) =>
            new(middle.X + random.NextDouble() - 0.5, middle.Y + random.NextDouble() - 0.5);
        var swath = Width * (0.8 + 3 * random.NextDouble() * random.NextDouble());
        var freeRobots = random.Next(4) == 0;
        var problem = new Problem
        {
            Workspace = new()
            {
                Areas = [.. areas.Select(area => area.Map(Turned))],
                Obstacles = [.. obstacles.Select(obstacle => obstacle.Map(Turned))],
            },
            Robots =
            [
                .. Enumerable
                    .Range(0, random.Next(1, 6))
                    .Select(i => new Robot
                    {
                        Id = $"r{i}",
                        Start =
                            freeRobots && random.Next(2) == 0
                                ? null
                                : Turned(Near(middles[random.Next(middles.Count)])),
                        Swath = random.Next(3) == 0 ? 1.5 * swath : null,
                    }),
            ],
            Options = new()
            {
                Routes = true,
                RobotWidth = Width,
                Swath = swath,
                TurnTime = 2 * random.Next(4),
                Balance = random.Next(2) == 0 ? Balance.Time : Balance.Work,
                StartMode = random.Next(3) == 0 ? StartMode.Hint : StartMode.Anchored,
                RouteEnd = random.Next(4) == 0 ? RouteEnd.Anywhere : RouteEnd.Start,
                SweepAngle = random.Next(6) == 0 ? 180 * random.NextDouble() : null,
                SafetyMargin = random.Next(6) == 0 ? 0.3 : 0,
                Endurance = random.Next(4) == 0 ? 700 : null,
                KeepRobotsInParts = random.Next(8) == 0,
            },
        };
        return new RandomCase($"{seed}-floor", MapKind.Maze, Placement.Spread, problem);
    }

    private static void AddBuilding(
        Position corner,
        Random random,
        List<Shape> areas,
        List<Shape> obstacles,
        List<Position> middles
    )
    {
        double[] Lines(double first) =>
            [
                .. Enumerable
                    .Range(0, random.Next(2, 5))
                    .Select(i => first + 10 * i + (i == 0 ? 0 : 5 * random.NextDouble() - 2.5)),
            ];
        var (xs, ys) = (Lines(corner.X), Lines(corner.Y));
        var half = (0.05 + 0.5 * random.NextDouble() * random.NextDouble()) / 2;
        areas.Add(Shapes.Rectangle(xs[0], ys[0], xs[^1], ys[^1]));
        IEnumerable<(double From, double To)> Wall(double from, double to)
        {
            var (door, at) = (
                Width * Doors[random.Next(Doors.Length)],
                from + 1 + (to - from - 5) * random.NextDouble()
            );
            return door == 0 ? [(from - half, to + half)] : [(from - half, at), (at + door, to + half)];
        }

        for (var i = 1; i < xs.Length; i++)
        {
            for (var j = 1; j < ys.Length; j++)
            {
                var middle = new Position((xs[i - 1] + xs[i]) / 2, (ys[j - 1] + ys[j]) / 2);
                middles.Add(middle);
                var (x, y) = (xs[i], ys[j]);
                if (i + 1 < xs.Length)
                    obstacles.AddRange(
                        Wall(ys[j - 1], y).Select(wall => Shapes.Rectangle(x - half, wall.From, x + half, wall.To))
                    );
                if (j + 1 < ys.Length)
                    obstacles.AddRange(
                        Wall(xs[i - 1], x).Select(wall => Shapes.Rectangle(wall.From, y - half, wall.To, y + half))
                    );
                if (random.Next(3) == 0)
                    obstacles.Add(
                        Shapes.Disc(
                            new(middle.X + 1.6, middle.Y + 1),
                            0.05 + 0.6 * random.NextDouble(),
                            random.Next(3, 12)
                        )
                    );
            }
        }
    }
}
