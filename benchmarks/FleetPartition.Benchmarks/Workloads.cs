using FleetPartition.Core;
using FleetPartition.Formats;
using FleetPartition.Generators;

namespace FleetPartition.Benchmarks;

internal sealed record Workload(string Name, Problem Problem)
{
    public int Vertices => Problem.Workspace.Areas.Sum(area => area.Rings().Sum(ring => ring.Count));
}

/// <summary>The problems that are measured.</summary>
internal static class Workloads
{
    public static Problem Huge => Lake(100_000, 1000, 1000).With(Method.Compact, SearchLevel.Fast);

    /// <summary>
    /// Every kind of generated map with every placement of starts, and three lakes of the size of real maps.
    /// </summary>
    public static Workload[] Own() =>
        [
            .. Enumerable
                .Range(0, 40)
                .Select(seed => Cases.Of(seed, Method.Compact))
                .Select(each => new Workload(each.Name, each.Problem)),
            new("lake-500", Lake(500, 10, 8)),
            new("lake-1200", Lake(1200, 30, 64)),
            new("lake-2400", Lake(2400, 60, 16)),
        ];

    public static Workload[] Read(DirectoryInfo folder) =>
        [
            .. folder
                .GetFiles("*.geojson")
                .OrderBy(file => file.Name, StringComparer.Ordinal)
                .Select(file => new Workload(
                    Path.GetFileNameWithoutExtension(file.Name),
                    MapReader.Read([new NamedFile(file.Name, File.ReadAllBytes(file.FullName))]).Problem
                )),
        ];

    public static Problem Lake(int vertices, int islands, int robots) =>
        Cases.On(Maps.Lake(vertices, islands, new Random(1)), Placement.Spread, robots, new Random(2));

    public static Problem With(this Problem problem, Method method, SearchLevel search = SearchLevel.Balanced) =>
        problem with
        {
            Options = problem.Options with { Method = method, Search = search },
        };
}
