using FleetPartition.Core;

namespace FleetPartition.Generators;

/// <summary>Seeded problems with a separation.</summary>
public static class Traffic
{
    /// <summary>Three seeds in a row give a random map, a building with doors, and a floor of corridors.</summary>
    public static RandomCase Of(int seed) =>
        (seed % 3) switch
        {
            0 => Missions.Mixed(seed / 3).KeptApart(seed),
            1 => Floors.Of(seed).KeptApart(seed),
            _ => Corridors(seed, robots: 2 + new Random(seed).Next(seed % 4 == 0 ? 31 : 8)),
        };

    public static RandomCase KeptApart(this RandomCase plain, int seed)
    {
        var options = plain.Problem.Options;
        var size =
            options.RobotWidth > 0
                ? options.RobotWidth
                : 0.5 * plain.Problem.Robots.Min(robot => robot.Swath ?? options.Swath!.Value);
        var separation = size * new[] { 1, 1, 1.2, 1.7 }[new Random(seed).Next(4)];
        return plain with { Problem = plain.Problem with { Options = options with { Separation = separation } } };
    }

    /// <summary>A grid of corridors in which no two robots can pass each other. Some corridors are closed.</summary>
    public static RandomCase Corridors(int seed, int robots)
    {
        const double Corridor = 1.2;
        const double Pitch = 6;
        var random = new Random(seed);
        var side = 3 + (int)Math.Sqrt(robots) + random.Next(2);
        List<Shape> blocks = [];
        for (var i = 0; i < side; i++)
        for (var j = 0; j < side; j++)
        {
            // Only every second row has closed corridors, so all stay connected.
            var closes = j % 2 == 1 && i + 1 < side && random.Next(3) == 0;
            blocks.Add(
                Shapes.Rectangle(
                    i * Pitch + Corridor,
                    j * Pitch + Corridor,
                    (i + 1) * Pitch + (closes ? 2 * Corridor : 0),
                    (j + 1) * Pitch
                )
            );
        }

        var isRow = random.Next(3) == 0;
        var junctions = Enumerable.Range(0, (side + 1) * (side + 1)).OrderBy(_ => random.Next()).ToArray();
        var inRow = (int)(side * Pitch / 1.5);
        Position StartOf(int robot) =>
            isRow
                ? new(Corridor / 2 + 1.5 * (robot % inRow), Corridor / 2 + Pitch * (robot / inRow))
                : new(
                    Corridor / 2 + Pitch * (junctions[robot] % (side + 1)),
                    Corridor / 2 + Pitch * (junctions[robot] / (side + 1))
                );
        var problem = new Problem
        {
            Workspace = new()
            {
                Areas = [Shapes.Rectangle(0, 0, side * Pitch + Corridor, side * Pitch + Corridor)],
                Obstacles = blocks,
            },
            Robots =
            [
                .. Enumerable.Range(0, robots).Select(robot => new Robot { Id = $"r{robot}", Start = StartOf(robot) }),
            ],
            Options = new()
            {
                Routes = true,
                Swath = Corridor,
                TurnTime = 2,
                RobotWidth = 1,
                Separation = 1,
                StartMode = isRow || random.Next(2) == 0 ? StartMode.Hint : StartMode.Anchored,
                Balance = (Balance)random.Next(2),
            },
        };
        return new RandomCase($"{seed}-corridors-{robots}", MapKind.Grid, Placement.Spread, problem);
    }
}
