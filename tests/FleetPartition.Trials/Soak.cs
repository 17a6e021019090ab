using System.Diagnostics;

namespace FleetPartition.Trials;

/// <summary>A steady mix of calls on SQLite, with jobs expiring as fast as they come.</summary>
internal static class Soak
{
    private const int JobsASecond = 20;

    /// <summary>
    /// The first third is left out, as the runtime is still compiling and sizing its heap. The last may exceed the
    /// second by this.
    /// </summary>
    private const double MostGrowth = 1.1;

    public static async Task RunAsync(TimeSpan duration)
    {
        await using var service = await ServiceProcess.StartAsync("--retention", "30s");
        using var http = new HttpClient { BaseAddress = service.Http };
        using var pace = new PeriodicTimer(TimeSpan.FromSeconds(1.0 / JobsASecond));
        List<double> latencies = [];
        List<double> memory = [];
        var watch = Stopwatch.StartNew();
        while (watch.Elapsed < duration && await pace.WaitForNextTickAsync())
        {
            var seed = latencies.Count;
            var problem = new Problem(Problems.Field(seed)) { Options = new() { Search = SearchLevel.Fast } };
            latencies.Add(
                await Trial.MillisecondsAsync(() =>
                    seed % 2 == 0 ? service.Client.ComputeAsync(problem) : SubmitAndWatchAsync(service, problem, seed)
                )
            );
            if (seed % JobsASecond == 0)
            {
                await DoTheRestAsync(service, http, problem);
                memory.Add(service.Mebibytes().Now);
            }
        }

        var thirds = memory.Chunk(memory.Count / 3 + 1).Select(third => third.Average()).ToArray();
        Console.WriteLine(
            $"{latencies.Count} jobs, {latencies.Count / watch.Elapsed.TotalSeconds:0.0} a second; "
                + $"p50 {latencies.Percentile(50):0.0} ms, p99 {latencies.Percentile(99):0.0} ms"
        );
        Console.WriteLine(
            $"resident MiB by tenths of the run: "
                + $"{string.Join(' ', memory.Chunk(memory.Count / 10 + 1).Select(tenth => $"{tenth.Average():0}"))}"
        );
        Trial.Require(thirds[^1] <= MostGrowth * thirds[1], "Memory keeps growing.");
    }

    private static async Task SubmitAndWatchAsync(ServiceProcess service, Problem problem, int seed)
    {
        var job = await service.Client.WatchAsync((await service.Client.SubmitAsync(problem, $"job-{seed}")).Id);
        if (job.State != JobState.Succeeded)
            throw new InvalidOperationException($"Job {seed} ended as {job}, on {problem}.");
    }

    /// <summary>
    /// The paths that could leak: a refusal, a cancellation, a watch that is dropped, a download and a scrape.
    /// </summary>
    private static async Task DoTheRestAsync(ServiceProcess service, HttpClient http, Problem problem)
    {
        await Trial.RefusalAsync(service.Client.SubmitAsync(new()));
        await service.Client.CancelAsync((await service.Client.SubmitAsync(problem)).Id);
        var job = await service.Client.WatchAsync((await service.Client.SubmitAsync(problem)).Id, _ => true);
        foreach (var path in new[] { $"/v1/jobs/{job.Id}/result?wait=60", "/v1/jobs", "/metrics" })
            await http.GetStringAsync(path);
    }
}
