using FleetPartition.Core;
using FleetPartition.Formats;
using FleetPartition.Generators;
using FleetPartition.Jobs.Messages;
using FleetPartition.Testing;
using static FleetPartition.Benchmarks.Tables.Table;

namespace FleetPartition.Benchmarks.Tables;

/// <summary>
/// What a user of the executable sees: a real service on loopback with SQLite, and the command from cold.
/// </summary>
internal static class ServiceTables
{
    public static async Task ThroughGrpcAsync(Workload[] cases)
    {
        var baseline = Baseline.Measure();
        await using var service = await ServiceProcess.StartAsync();
        var times = Timing.Warm([.. cases.Select(each => Request(each.Problem))], request =>
            service.Client.ComputePartition(request)
        );
        Begin("Through gRPC, warm, default level", "", "time", "of the baseline");
        Row(
            "baseline: gpmetis -contig, 316 × 316 into 8",
            baseline is { } time ? Time(time) : "gpmetis is not installed",
            Relative(baseline ?? 0)
        );
        Row("median case", Time(times.Median()), Relative(times.Median()));
        Row($"slowest case, {cases[Array.IndexOf(times, times.Max())].Name}", Time(times.Max()), Relative(times.Max()));

        string Relative(double milliseconds) => baseline is { } unit ? Times(milliseconds / unit) : "";
    }

    public static async Task GrowthAsync()
    {
        Begin(
            "Growth of compact, through gRPC, default level",
            "vertices",
            "robots",
            "time",
            "growth",
            "allocated",
            "growth",
            "peak memory of the service",
            "growth"
        );
        (int Vertices, int Robots)[] sizes = [(5000, 20), (50_000, 20), (5000, 200)];
        var baseTime = 0.0;
        var baseAllocated = 0.0;
        var basePeak = 0.0;
        foreach (var (vertices, robots) in sizes)
        {
            var problem = Workloads.Lake(vertices, vertices / 100, robots);
            await using var service = await ServiceProcess.StartAsync();
            var time = Timing.Warm([Request(problem)], request => service.Client.ComputePartition(request))[0];
            var allocated = Allocated(problem);
            var peak = PeakMemory(service);
            if (baseTime == 0)
            {
                baseTime = time;
                baseAllocated = allocated;
                basePeak = peak;
            }
            Row(
                $"{vertices:N0}",
                robots,
                Time(time),
                Times(time / baseTime),
                Bytes(allocated),
                Times(allocated / baseAllocated),
                Bytes(peak),
                Times(peak / basePeak)
            );
        }
    }

    public static async Task HugeAsync()
    {
        Begin(
            "100,000 vertices, 1,000 holes and 1,000 robots, through gRPC",
            "method",
            "time",
            "peak memory of the service",
            "judged by overlay"
        );
        foreach (
            var (name, method) in new[] { ("compact, fast", Method.Compact), ("hert-lumelsky", Method.HertLumelsky) }
        )
        {
            await using var service = await ServiceProcess.StartAsync();
            Timing.WarmUp([Request(Workloads.Lake(5000, 50, 50).With(method, SearchLevel.Fast))], request =>
                service.Client.ComputePartition(request)
            );
            var problem = Workloads.Huge.With(method, SearchLevel.Fast);
            var request = Request(problem);
            var answer = new V1.Partition();
            var time = Timing.Once(() => answer = service.Client.ComputePartition(request));
            Row(
                name,
                Time(time),
                Bytes(PeakMemory(service)),
                new Generators.Oracle(problem).Faults(answer.ToModel()).FirstOrDefault("right")
            );
        }
    }

    public static void ColdStart()
    {
        const int Runs = 11;
        using var folder = new ScratchFolder();
        var file = Path.Combine(folder.Path, "field.geojson");
        var field = Cases.On(Maps.Lake(30, 1, new Random(1)), Placement.Spread, 4, new Random(1));
        File.WriteAllBytes(file, PlanWriter.WriteCase(new ImportedMap(field, [], MapPlacement.None)).Content.Span);
        Begin("The command from cold: 30 vertices, one hole, 4 robots", "method", "time");
        foreach (var method in new[] { "compact", "hert-lumelsky" })
            Row(
                method,
                Time(
                    Timing.Typical(
                        () => Timing.Run(ServiceProcess.Command("partition", file, "--method", method)),
                        Runs
                    )
                )
            );
    }

    private static V1.ComputePartitionRequest Request(Problem problem) => new() { Problem = problem.ToMessage() };

    private static double Allocated(Problem problem)
    {
        var before = GC.GetTotalAllocatedBytes(precise: true);
        Partitioner.Partition(problem);
        return GC.GetTotalAllocatedBytes(precise: true) - before;
    }

    private static double PeakMemory(ServiceProcess service)
    {
        service.Process.Refresh();
        return service.Process.PeakWorkingSet64;
    }
}
