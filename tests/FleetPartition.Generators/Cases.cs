using FleetPartition.Core;

namespace FleetPartition.Generators;

/// <summary>What a random problem has besides a map and robots.</summary>
[Flags]
public enum Extras
{
    None = 0,
    Zones = 1,
    Parts = 2,
    Hints = 4,
    Width = 8,
    Margin = 16,
}

/// <summary>A random problem, and what kind it is.</summary>
public sealed record RandomCase(string Name, MapKind Map, Placement Placement, Problem Problem);

/// <summary>
/// Seeded solvable problems. Any 40 seeds in a row cover every kind of map with every placement of starts.
/// </summary>
public static class Cases
{
    public static RandomCase Of(int seed, Method method, Extras extras = Extras.None)
    {
        var random = new Random(seed);
        var kind = (MapKind)(seed % 5);
        var placement = (Placement)(seed / 5 % 8);
        Shape[] maps =
        [
            .. Enumerable
                .Range(0, extras.HasFlag(Extras.Parts) ? random.Next(2, 5) : 1)
                .Select(i => Beside(Maps.Of(kind, random), i, random)),
        ];
        var starts = Array.ConvertAll(maps, map => new Starts(map, random));
        var count = random.Next(10) == 0 ? random.Next(1, 33) : random.Next(2, 9);
        var placed = Array.ConvertAll(starts, each => each.Of(placement, count));
        var capacities = random.Next(4);
        var (where, frame, move) = Location(random);
        var problem = new Problem
        {
            Workspace = new Workspace
            {
                Frame = frame,
                Areas = [.. maps.Select(map => map.Map(move))],
                Zones = extras.HasFlag(Extras.Zones)
                    ?
                    [
                        .. Enumerable
                            .Range(0, random.Next(1, 6))
                            .Select(_ => RandomZone(starts[random.Next(starts.Length)].Inside(), random, move)),
                    ]
                    : [],
            },
            Robots =
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(i => new Robot
                    {
                        Id = $"r{i}",
                        Start = placed[random.Next(placed.Length)][i] is { } start ? move(start) : null,
                        Capacity = capacities switch
                        {
                            0 => 1 + 2 * random.NextDouble(),
                            1 => Math.Pow(10, random.Next(4)),
                            _ => 1,
                        },
                    }),
            ],
            Options = new PartitionOptions
            {
                Method = method,
                StartMode = extras.HasFlag(Extras.Hints) ? StartMode.Hint : StartMode.Anchored,
                RobotWidth = extras.HasFlag(Extras.Width) ? 0.2 + 2 * random.NextDouble() : 0,
                SafetyMargin = extras.HasFlag(Extras.Margin) ? 0.05 + 0.3 * random.NextDouble() : 0,
                StartTolerance = extras.HasFlag(Extras.Margin) ? 1000 : null,
            },
        };
        return new RandomCase($"{seed}-{kind}-{placement}-{where}".ToLowerInvariant(), kind, placement, problem);
    }

    /// <summary>Equal robots on one map.</summary>
    public static Problem On(Shape map, Placement placement, int robots, Random random) =>
        new()
        {
            Workspace = new Workspace { Areas = [map] },
            Robots =
            [
                .. new Starts(map, random)
                    .Of(placement, robots)
                    .Select((start, i) => new Robot { Id = $"r{i}", Start = start }),
            ],
        };

    public static PreviousRegion[] AsPrevious(this Partition plan) =>
        [.. plan.Regions.Select(region => new PreviousRegion { RobotId = region.RobotId, Shapes = region.Shapes })];

    private static Shape Beside(Shape map, int index, Random random)
    {
        var scale = index == 0 ? 1 : 1.0 / (1 << random.Next(3));
        return map.Map(point => new Position(point.X * scale + 110 * index, point.Y * scale));
    }

    private static Zone RandomZone(Position centre, Random random, Func<Position, Position> move)
    {
        double[] efforts = [0, 0, 0.5, 1, 2, 10];
        var effort = efforts[random.Next(efforts.Length)];

        // Finished ground stays too small to cover a map.
        var radius = (effort == 0 ? 1 : 4) * (1 + 4 * random.NextDouble());
        var shape =
            random.Next(2) == 0
                ? Shapes.Disc(centre, radius, random.Next(3, 30))
                : Shapes.Rectangle(
                    Math.Floor(centre.X - radius),
                    Math.Floor(centre.Y - radius),
                    Math.Ceiling(centre.X + radius),
                    Math.Ceiling(centre.Y + radius)
                );
        return new Zone { Shapes = [shape.Map(move)], Effort = effort };
    }

    private static (string Name, Frame Frame, Func<Position, Position> Move) Location(Random random)
    {
        var (sin, cos) = random.Next(2) == 0 ? (0, 1) : Math.SinCos(2 * Math.PI * random.NextDouble());
        var east = 500_000 + 1000 * random.NextDouble();
        var north = 6_000_000 + 1000 * random.NextDouble();
        var longitude = -150 + 300 * random.NextDouble();
        var latitude = -65 + 130 * random.NextDouble();
        var degrees = Math.Pow(10, -5 + 3.5 * random.NextDouble() * random.Next(2));
        return random.Next(4) switch
        {
            0 => ("utm", Frame.Planar, point => Place(point, east, north, 1)),
            1 => ("wgs84", Frame.Wgs84, point => Place(point, longitude, latitude, degrees)),
            _ => ("plane", Frame.Planar, point => Place(point, 0, 0, 1)),
        };

        Position Place(Position point, double x, double y, double scale) =>
            new(x + (point.X * cos - point.Y * sin) * scale, y + (point.X * sin + point.Y * cos) * scale);
    }
}
