using FleetPartition.V1;

namespace FleetPartition.Testing;

/// <summary>Problems for the service's tests.</summary>
public static class Problems
{
    public static Polygon Rectangle(double x, double y, double width, double height) =>
        new()
        {
            Shell = new() { Points = { At(x, y), At(x + width, y), At(x + width, y + height), At(x, y + height) } },
        };

    public static Point At(double x, double y) => new() { X = x, Y = y };

    /// <summary>A field with a pond and three robots, different for each seed.</summary>
    public static Problem Field(int seed = 0)
    {
        var random = new Random(seed);
        return new()
        {
            Workspace = new()
            {
                Areas = { Rectangle(0, 0, 90 + random.NextDouble() * 30, 60) },
                Obstacles = { Rectangle(35, 20, 20, 5 + random.NextDouble() * 15) },
            },
            Robots =
            {
                new Robot
                {
                    Id = "a",
                    Start = At(5, 5 + random.NextDouble() * 50),
                    Capacity = 2,
                },
                new Robot { Id = "b", Start = At(80, 5 + random.NextDouble() * 20) },
                new Robot
                {
                    Id = "c",
                    Start = At(70, 35 + random.NextDouble() * 20),
                    Capacity = 1 + random.NextDouble(),
                },
            },
        };
    }

    /// <summary>A square hall with a grid of pillars, and robots scattered in its aisles.</summary>
    public static Problem Hall(int pillarsAcross, int robots, SearchLevel search = SearchLevel.Balanced, int seed = 0)
    {
        var random = new Random(seed);
        var side = 10.0 * pillarsAcross;
        return new()
        {
            Workspace = new()
            {
                Areas = { Rectangle(0, 0, side, side) },
                Obstacles =
                {
                    Enumerable
                        .Range(0, pillarsAcross * pillarsAcross)
                        .Select(i => Rectangle(i % pillarsAcross * 10 + 4, i / pillarsAcross * 10 + 4, 3, 3)),
                },
            },
            Robots =
            {
                Enumerable
                    .Range(0, robots)
                    .Select(i => new Robot
                    {
                        Id = $"r{i}",
                        Start = At(
                            random.Next(pillarsAcross) * 10 + 1 + random.NextDouble() * 2,
                            1 + random.NextDouble() * (side - 2)
                        ),
                    }),
            },
            Options = new() { Search = search },
        };
    }

    /// <summary>Takes far longer than any test waits, so it is running whenever a test needs a running job.</summary>
    public static Problem Endless() => Hall(pillarsAcross: 40, robots: 2000, SearchLevel.Best);

    /// <summary>A regular polygon with two free robots.</summary>
    public static Problem Disc(int vertices) =>
        new()
        {
            Workspace = new()
            {
                Areas =
                {
                    new Polygon
                    {
                        Shell = new()
                        {
                            Points =
                            {
                                Enumerable
                                    .Range(0, vertices)
                                    .Select(i => Math.SinCos(Math.Tau * i / vertices))
                                    .Select(turn => At(1000 * turn.Cos, 1000 * turn.Sin)),
                            },
                        },
                    },
                },
            },
            Robots =
            {
                new Robot { Id = "a" },
                new Robot { Id = "b" },
            },
        };
}
