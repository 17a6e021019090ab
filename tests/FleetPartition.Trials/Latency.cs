using System.Diagnostics;

namespace FleetPartition.Trials;

/// <summary>Timings of one replica on SQLite, with the client on the same machine.</summary>
internal static class Latency
{
    private const int WarmUpCalls = 3000;
    private const int TimedCalls = 2000;
    private const int ClientsAtOnce = 8;

    public static async Task RunAsync()
    {
        await using var service = await ServiceProcess.StartAsync();
        await OverheadAsync(service);
        await ThroughputAsync(service);
        await UnderLoadAsync(service);
        await service.KillAsync();
        await CancellationAsync();
    }

    /// <summary>
    /// The quickest job that there is, so that the difference is the service's and not the solver's noise.
    /// </summary>
    private static async Task OverheadAsync(ServiceProcess service)
    {
        var problem = new Problem(Problems.Field()) { Options = new() { Method = Method.HertLumelsky } };
        var inProcess = Answers.InProcess(problem);
        var alone = await TimeAsync("in process", () => Task.FromResult(inProcess()));
        var computed = await TimeAsync("ComputePartition", () => service.Client.ComputeAsync(problem));
        var watched = await TimeAsync("SubmitJob, then WatchJob", async () =>
            await service.Client.WatchAsync((await service.Client.SubmitAsync(problem)).Id)
        );
        Console.WriteLine(
            $"the service adds {computed - alone:0.00} ms to ComputePartition and {watched - alone:0.00} ms "
                + $"to a submitted job, at the median"
        );
    }

    private static async Task<double> TimeAsync(string what, Func<Task> call)
    {
        List<double> times = [];
        for (var i = 0; i < WarmUpCalls + TimedCalls; i++)
            times.Add(await Trial.MillisecondsAsync(call));
        times.RemoveRange(0, WarmUpCalls);
        Console.WriteLine($"{what, -28}p50 {times.Percentile(50):0.00} ms, p99 {times.Percentile(99):0.00} ms");
        return times.Percentile(50);
    }

    private static async Task ThroughputAsync(ServiceProcess service)
    {
        foreach (var method in new[] { Method.HertLumelsky, Method.Compact })
        {
            var total = await Trial.MillisecondsAsync(() =>
                Parallel.ForAsync(
                    0,
                    TimedCalls,
                    new ParallelOptions { MaxDegreeOfParallelism = ClientsAtOnce },
                    async (seed, _) =>
                        await service.Client.ComputeAsync(
                            new(Problems.Field(seed)) { Options = new() { Method = method } }
                        )
                )
            );
            Console.WriteLine($"{ClientsAtOnce} clients, {method}: {TimedCalls / total * 1000:0} jobs a second");
        }
    }

    private static async Task UnderLoadAsync(ServiceProcess service)
    {
        for (var i = 0; i < Environment.ProcessorCount; i++)
            await service.Client.StartAsync(Problems.Endless());
        using var http = new HttpClient { BaseAddress = service.Http };
        List<double> health = [];
        List<double> small = [];
        for (var watch = Stopwatch.StartNew(); watch.Elapsed.TotalSeconds < 5; await Task.Delay(20))
        {
            var jobs = Enumerable
                .Range(0, ClientsAtOnce)
                .Select(seed => Trial.MillisecondsAsync(() => service.Client.ComputeAsync(Problems.Field(seed))))
                .ToArray();
            health.Add(await Trial.MillisecondsAsync(() => http.GetStringAsync("/readyz")));
            small.AddRange(await Task.WhenAll(jobs));
        }

        Console.WriteLine(
            $"with every worker busy: readiness within {health.Max():0} ms, "
                + $"small jobs ({ClientsAtOnce} at once) within {small.Max():0} ms"
        );
    }

    /// <summary>
    /// With one worker, the next job starts only when the cancelled one's computation has really stopped.
    /// </summary>
    private static async Task CancellationAsync()
    {
        await using var service = await ServiceProcess.StartAsync("--workers", "1");
        List<double> times = [];
        for (var i = 0; i < 12; i++)
        {
            var running = await service.Client.StartAsync(Problems.Endless());
            var next = await service.Client.SubmitAsync(Trial.QuickButHeavy());
            await Task.Delay(20 + i * i * 25);
            var asked = DateTime.UtcNow;
            await service.Client.CancelAsync(running.Id);
            times.Add(((await service.Client.WatchAsync(next.Id)).StartTime.ToDateTime() - asked).TotalMilliseconds);
        }

        Console.WriteLine(
            $"from CancelJob until the worker is free: median {times.Percentile(50):0} ms, worst {times.Max():0} ms"
        );
    }
}
