using System.Text.Json;

namespace FleetPartition.Core.Tests;

/// <summary>Short ways to state a problem and get a judged answer.</summary>
internal static class Build
{
    public static Shape Field { get; } = Rectangle(0, 0, 100, 60);

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Position[] Ring(params double[] coordinates) =>
        [.. coordinates.Chunk(2).Select(pair => new Position(pair[0], pair[1]))];

    public static Shape Outlined(params double[] coordinates) => new() { Shell = Ring(coordinates) };

    public static Robot At(string id, double x, double y, double capacity = 1) =>
        new()
        {
            Id = id,
            Start = new(x, y),
            Capacity = capacity,
        };

    public static Robot[] Free(int count) => [.. Enumerable.Range(0, count).Select(i => new Robot { Id = $"r{i}" })];

    public static Problem On(Shape area, params Robot[] robots) => On([area], robots);

    public static Problem On(Shape[] areas, params Robot[] robots) =>
        new()
        {
            Workspace = new Workspace { Areas = areas },
            Robots = robots,
        };

    public static Problem With(this Problem problem, PartitionOptions options) => problem with { Options = options };

    public static Problem By(this Problem problem, Method method) =>
        problem.With(problem.Options with { Method = method });

    public static Problem Around(this Problem problem, params Shape[] obstacles) =>
        problem with
        {
            Workspace = problem.Workspace with { Obstacles = obstacles },
        };

    public static Problem Zoned(this Problem problem, params (Shape Shape, double Effort)[] zones) =>
        problem with
        {
            Workspace = problem.Workspace with
            {
                Zones = [.. zones.Select(zone => new Zone { Shapes = [zone.Shape], Effort = zone.Effort })],
            },
        };

    public static Problem OnGlobe(this Problem problem) =>
        problem with
        {
            Workspace = problem.Workspace with { Frame = Frame.Wgs84 },
        };

    public static Partition Solve(this Problem problem) => Partitioner.Partition(problem, null, Token);

    /// <summary>Solves a problem whose shapes are valid, and has the oracle judge the answer.</summary>
    public static Partition Judged(this Problem problem, string name = "the answer")
    {
        var answer = problem.Solve();
        var faults = new Oracle(problem).Faults(answer).ToArray();
        Assert.True(faults.Length == 0, $"{name}: {string.Join("; ", faults)}");
        return answer;
    }

    /// <summary>The same with every oracle that applies, such as that of routes.</summary>
    public static Partition Driven(this Problem problem, string name = "the answer")
    {
        var answer = problem.Solve();
        var faults = Oracles.Faults(problem, answer).ToArray();
        Assert.True(faults.Length == 0, $"{name}: {string.Join("; ", faults)}");
        return answer;
    }

    public static InvalidProblemException Refused(this Problem problem, string reason, string field)
    {
        var refusal = Assert.Throws<InvalidProblemException>(() => Partitioner.Validate(problem, Token));
        Assert.Equal((reason, field), (refusal.Reason, refusal.Field));
        return refusal;
    }

    public static Notice Notice(this Partition answer, string code) =>
        Assert.Single(answer.Notices, notice => notice.Code == code);

    public static IEnumerable<Position> Vertices(this Partition answer) =>
        answer.Regions.SelectMany(region => region.Shapes).SelectMany(shape => shape.Rings()).SelectMany(ring => ring);

    public static string Bytes(this object value) => JsonSerializer.Serialize(value);
}
