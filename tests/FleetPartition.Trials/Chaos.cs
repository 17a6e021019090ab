using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using static FleetPartition.V1.PartitionService;

namespace FleetPartition.Trials;

/// <summary>
/// Clients submit and watch jobs, retrying as a controller would, while things are broken under them.
/// </summary>
internal sealed partial class Chaos(ServiceProcess[] replicas)
{
    private const int ClientsAtOnce = 24;
    private const int MaxRetries = 600;
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(200);

    /// <summary>
    /// Longer than the worker timeout, so that a paused worker is given up and then comes back with a stale result.
    /// </summary>
    private static readonly TimeSpan PauseTime = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<string, int> resultsStored = [];
    private int finished;

    public static async Task OnClusterAsync(int jobs)
    {
        await using var postgres = new PostgresServer();
        await using var nats = new NatsServer();
        await Task.WhenAll(postgres.StartAsync(), nats.StartAsync());
        string[] settings =
        [
            "--database",
            await postgres.NewDatabaseAsync(),
            "--nats",
            nats.Url,
            "--worker-timeout",
            "3s",
        ];
        await using var a = new ServiceProcess(settings);
        await using var b = new ServiceProcess(settings);
        await using var c = new ServiceProcess(settings);
        await new Chaos([a, b, c]).RunAsync(
            jobs,
            [
                () => KillAsync(a),
                () => PauseAsync(b),
                () => CrashAsync(postgres),
                () => KillAsync(c),
                () => CrashAsync(nats),
                () => PauseAsync(a),
                () => KillAsync(b),
            ]
        );
    }

    public static async Task OnSqliteAsync(int jobs)
    {
        await using var only = new ServiceProcess();
        await new Chaos([only]).RunAsync(jobs, [.. Enumerable.Repeat(() => KillAsync(only), 8)]);
    }

    private static async Task KillAsync(ServiceProcess replica)
    {
        await replica.KillAsync();
        await replica.LaunchAsync();
    }

    private static async Task PauseAsync(ServiceProcess replica)
    {
        await replica.SignalAsync("STOP");
        await Task.Delay(PauseTime);
        await replica.SignalAsync("CONT");
    }

    private static async Task CrashAsync(Backend server)
    {
        await server.StopAsync();
        await Task.Delay(TimeSpan.FromSeconds(1));
        await server.StartAsync();
    }

    private static Problem ProblemOf(int number) =>
        Problems.Hall(pillarsAcross: 2, robots: 3 + number % 3, SearchLevel.Fast, number);

    [GeneratedRegex(@"Job (\S+) succeeded")]
    private static partial Regex ResultStored();

    public async Task RunAsync(int count, Func<Task>[] faults)
    {
        foreach (var replica in replicas)
            replica.Logged += line =>
                resultsStored.AddOrUpdate(ResultStored().Match(line).Groups[1].Value, 1, (_, times) => times + 1);
        await Task.WhenAll(replicas.Select(replica => replica.LaunchAsync()));
        var watch = Stopwatch.StartNew();
        using var clients = new SemaphoreSlim(ClientsAtOnce);
        List<Task<Job>> jobs = [];

        // Each fault strikes a third of the way into a batch of its own, so that there is always work to lose.
        foreach (var (index, fault) in faults.Index())
        {
            var first = jobs.Count;
            var end = (index + 1) * count / faults.Length;
            jobs.AddRange(Enumerable.Range(first, end - first).Select(number => SeeThroughAsync(number, clients)));
            await Machine.UntilAsync("the batch is under way", () =>
                Volatile.Read(ref finished) >= first + (end - first) / 3
            );
            await fault();
        }

        var ended = await Task.WhenAll(jobs);
        await JudgeAsync(ended);
        Console.WriteLine(
            $"{count} jobs through {faults.Length} fault(s) in {watch.Elapsed.TotalSeconds:0} s: "
                + $"none lost, none with two results, all verified; "
                + $"{ended.Count(job => job.Attempt > 1)} were interrupted, "
                + $"and the most attempts were {ended.Max(job => job.Attempt)}"
        );
    }

    private async Task<Job> SeeThroughAsync(int number, SemaphoreSlim clients)
    {
        await clients.WaitAsync();
        try
        {
            var id = (await RetryAsync(number, client => client.SubmitAsync(ProblemOf(number), $"job-{number}"))).Id;
            return await RetryAsync(number + 1, client => client.WatchAsync(id));
        }
        finally
        {
            Interlocked.Increment(ref finished);
            clients.Release();
        }
    }

    private async Task JudgeAsync(Job[] ended)
    {
        foreach (var (number, job) in ended.Index())
        {
            Trial.Require(job.State == JobState.Succeeded, $"Job {number} ended as {job}.");
            Trial.Require(
                job.Equals(await RetryAsync(number + 2, client => client.GetAsync(job.Id))),
                $"Job {number} changed after it ended."
            );
            Trial.Require(
                resultsStored.GetValueOrDefault(job.Id) <= 1,
                $"Two workers stored a result for job {number}."
            );
            Answers.Check(ProblemOf(number), job.Partition);
        }

        var page = new ListJobsResponse();
        var listed = 0;
        do
        {
            page = await RetryAsync(0, client => client.ListAsync(new() { PageToken = page.NextPageToken }));
            listed += page.Jobs.Count;
        } while (page.NextPageToken.Length > 0);
        Trial.Require(listed == ended.Length, $"{ended.Length} requests made {listed} jobs.");
    }

    /// <summary>
    /// Goes round the replicas while they are unavailable or their connections break. Any other error ends the trial.
    /// </summary>
    private async Task<T> RetryAsync<T>(int firstReplica, Func<PartitionServiceClient, Task<T>> call)
    {
        for (var retries = 0; ; retries++)
        {
            try
            {
                return await call(replicas[(firstReplica + retries) % replicas.Length].Client);
            }
            catch (RpcException error)
                when (retries < MaxRetries
                    && (error.StatusCode == StatusCode.Unavailable || error.Status.DebugException is not null)
                )
            {
                await Task.Delay(RetryPause);
            }
        }
    }
}
