using System.CommandLine;
using System.Runtime.InteropServices;

namespace FleetPartition.Benchmarks.Tables;

/// <summary>Prints the tables of docs/benchmarks.md.</summary>
internal static class TablesCommand
{
    private static readonly OrderedDictionary<string, Func<Workload[], Task>> Tables = new()
    {
        ["grpc"] = ServiceTables.ThroughGrpcAsync,
        ["methods"] = Now(LibraryTables.Methods),
        ["growth"] = _ => ServiceTables.GrowthAsync(),
        ["hert-lumelsky"] = Now(_ => LibraryTables.HertLumelskyGrowth()),
        ["huge"] = _ => ServiceTables.HugeAsync(),
        ["costly"] = Now(_ => CostlyTable.Print()),
        ["triangulation"] = Now(LibraryTables.Triangulation),
        ["cold"] = Now(_ => ServiceTables.ColdStart()),
        ["replan"] = Now(LibraryTables.Replanning),
        ["hints"] = Now(LibraryTables.Hints),
        ["routes"] = Now(RouteTables.Routes),
        ["balance"] = Now(RouteTables.Balancing),
        ["route-growth"] = Now(_ => RouteTables.Growth()),
        ["shift"] = Now(ShiftTables.Replans),
        ["long-shift"] = Now(ShiftTables.InRow),
        ["apart"] = Now(TrafficTables.KeepingApart),
        ["apart-growth"] = Now(_ => TrafficTables.Growth()),
        ["cancel"] = Now(_ => LibraryTables.Cancellation()),
    };

    public static RootCommand Create()
    {
        var folder = new Option<DirectoryInfo>("--cases")
        {
            Description = "A folder of case files to use in place of the generated cases.",
        }.AcceptExistingOnly();
        var only = new Option<string[]>("--only")
        {
            Description = "The tables to print.",
            AllowMultipleArgumentsPerToken = true,
        }.AcceptOnlyFromAmong([.. Tables.Keys]);
        var command = new RootCommand(
            "Prints the benchmark tables. "
                + "With 'stages' as its first argument, it runs BenchmarkDotNet on each stage instead."
        )
        {
            folder,
            only,
        };
        command.SetAction(
            async (parsed, _) =>
            {
                var cases = parsed.GetValue(folder) is { } given ? Workloads.Read(given) : Workloads.Own();
                Console.WriteLine(
                    $"{cases.Length} cases. {Processor()}, {Environment.ProcessorCount} cores, "
                        + $"{RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}."
                );
                foreach (var name in parsed.GetValue(only) is { Length: > 0 } names ? names : [.. Tables.Keys])
                    await Tables[name](cases);
            }
        );
        return command;
    }

    private static Func<Workload[], Task> Now(Action<Workload[]> print) =>
        cases =>
        {
            print(cases);
            return Task.CompletedTask;
        };

    private static string Processor()
    {
        const string Description = "/proc/cpuinfo";
        var model = File.Exists(Description)
            ? File.ReadLines(Description)
                .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            : null;
        return model?.Split(':', 2)[1].Trim() ?? $"{RuntimeInformation.ProcessArchitecture}";
    }
}
