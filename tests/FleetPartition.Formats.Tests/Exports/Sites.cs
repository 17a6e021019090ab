using FleetPartition.Generators;

namespace FleetPartition.Formats.Tests.Exports;

/// <summary>Problems on the globe, drawn in metres.</summary>
internal static class Sites
{
    private static readonly Position Holland = new(5, 52);

    /// <summary>300 by 200 m, with three robots in a row at the southern edge.</summary>
    public static Problem Meadow(PartitionOptions? options = null, params Shape[] obstacles) =>
        OnGlobe(
            new()
            {
                Workspace = new() { Areas = [Box(0, 0, 300, 200)], Obstacles = obstacles },
                Robots = [.. "abc".Select((id, i) => new Robot { Id = $"{id}", Start = new(140 + 10 * i, 12) })],
                Options = (options ?? new()) with { Search = SearchLevel.Fast },
            }
        );

    public static Problem WithRobots(this Problem problem, params Position[] starts) =>
        problem with
        {
            Robots = [.. starts.Select((start, i) => new Robot { Id = $"r{i}", Start = ToDegrees(start, Holland) })],
        };

    public static Problem OnGlobe(Problem problem, Position? origin = null)
    {
        return problem with
        {
            Workspace = new()
            {
                Frame = Frame.Wgs84,
                Areas = [.. problem.Workspace.Areas.Select(shape => shape.Map(Move))],
                Obstacles = [.. problem.Workspace.Obstacles.Select(shape => shape.Map(Move))],
            },
            Robots =
            [
                .. problem.Robots.Select(robot => robot with { Start = robot.Start is { } start ? Move(start) : null }),
            ],
        };

        Position Move(Position point) => ToDegrees(point, origin ?? Holland);
    }

    /// <summary>
    /// A seeded map of some hundred metres. Most are ragged or have trees, some of which stick out or stand outside.
    /// </summary>
    public static Problem Random(int seed)
    {
        var random = new Random(seed);
        var scale = 2 + 3 * random.NextDouble();
        var (sin, cos) = Math.SinCos(random.Next(2) * random.NextDouble());
        var map = Maps.Of((MapKind)(seed % 5), random)
            .Map(point => new(scale * (point.X * cos - point.Y * sin), scale * (point.X * sin + point.Y * cos)));
        if (random.Next(3) > 0 && Ragged(map, random) is var ragged && ragged.ToPolygon().IsValid)
            map = ragged;

        var problem = Cases.On(map, (Placement)(seed / 5 % 8), random.Next(1, 5), random);
        var bounds = map.ToPolygon().EnvelopeInternal;
        var starts = problem.Robots.Select(robot => robot.Start).OfType<Position>().ToList();
        var trees = Enumerable
            .Range(0, random.Next(3) * random.Next(15))
            .Select(_ => new Position(
                bounds.MinX + bounds.Width * random.NextDouble(),
                bounds.MinY + bounds.Height * random.NextDouble()
            ))
            .Select(centre => Shapes.Disc(centre, 1 + 5 * random.NextDouble(), random.Next(3, 40)))
            .Where(tree => !starts.Exists(start => tree.ToPolygon().Distance(start.ToPoint()) < 1));
        var kind = random.Next(4);
        var options = new PartitionOptions
        {
            Method = kind < 2 ? Method.Compact : Method.HertLumelsky,
            Search = SearchLevel.Fast,
            StartMode = kind == 0 ? StartMode.Hint : StartMode.Anchored,
            Overlap = random.Next(6) == 0 ? 5 : 0,
        };
        return OnGlobe(
            problem with
            {
                Workspace = problem.Workspace with { Obstacles = [.. trees] },
                Options = options,
            },
            new(-170 + 340 * random.NextDouble(), -65 + 130 * random.NextDouble())
        );
    }

    /// <summary>The map as a person walks it: a point every few metres, each a little off the line.</summary>
    private static Shape Ragged(Shape map, Random random)
    {
        return new() { Shell = Walk(map.Shell), Holes = [.. map.Holes.Select(Walk)] };

        Position[] Walk(IReadOnlyList<Position> ring) =>
            [
                .. from i in Enumerable.Range(0, ring.Count)
                let start = ring[i]
                let end = ring[(i + 1) % ring.Count]
                let steps = Math.Max(1, (int)(start.ToPoint().Distance(end.ToPoint()) / 6))
                from step in Enumerable.Range(0, steps)
                let along = (double)step / steps
                let onLine = new Position(double.Lerp(start.X, end.X, along), double.Lerp(start.Y, end.Y, along))
                select step < 2 || step > steps - 2
                    ? onLine
                    : Shapes.Around(onLine, random.NextDouble(), 7 * random.NextDouble()),
            ];
    }

    private static Position ToDegrees(Position metres, Position origin) =>
        new(
            origin.X + metres.X / (111_320 * Math.Cos(double.DegreesToRadians(origin.Y))),
            origin.Y + metres.Y / 111_200
        );
}
