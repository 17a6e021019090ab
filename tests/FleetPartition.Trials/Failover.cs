using System.Diagnostics;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace FleetPartition.Trials;

/// <summary>Work has to go on by itself while a part of the broker or of the database stays away.</summary>
internal static class Failover
{
    private const int QuickInARow = 12;

    /// <summary>Beside the trial's other jobs, and under the 5 s that a connection to a silent server costs.</summary>
    private static readonly TimeSpan LongestUsualJob = TimeSpan.FromSeconds(4);

    private static readonly TimeSpan LongestRecovery = TimeSpan.FromSeconds(20);

    public static async Task OfNatsAsync(int jobs)
    {
        await using var postgres = new PostgresServer();
        var nodes = NatsServer.NewCluster();
        await using var first = nodes[0];
        await using var second = nodes[1];
        await using var third = nodes[2];
        await Task.WhenAll([postgres.StartAsync(), .. nodes.Select(node => node.StartAsync())]);
        string[] settings =
        [
            "--database",
            await postgres.NewDatabaseAsync(),
            "--nats",
            string.Join(',', nodes.Select(node => node.Url)),
            "--worker-timeout",
            "3s",
        ];

        // The queue begins with one copy, as on an installation that is given the option later.
        await using (var earlier = await ServiceProcess.StartAsync(settings))
        {
            await Machine.UntilAsync("it warns of the one copy", () =>
                earlier.Log.Contains("--nats-replicas", StringComparison.Ordinal)
            );
            await Machine.UntilAsync("the queue is there", () => IsCopiedAsync(nodes, copies: 1));
        }

        await using var a = new ServiceProcess([.. settings, "--nats-replicas", "3"]);
        await using var b = new ServiceProcess([.. settings, "--nats-replicas", "3"]);
        await new Chaos([a, b]).RunAsync(
            jobs,
            [.. nodes.Select<NatsServer, Func<Task>>(node => () => LoseAsync(node))]
        );

        async Task LoseAsync(NatsServer node)
        {
            await Machine.UntilAsync("every node has a copy", () => IsCopiedAsync(nodes, copies: 3));
            await node.StopAsync();
            await ReportResumptionAsync("without a node of NATS", a);
            await node.StartAsync();
        }
    }

    public static async Task OfPostgresAsync(int jobs)
    {
        await using var primary = new PostgresServer();
        await using var standby = new PostgresServer();
        await using var nats = new NatsServer();
        await Task.WhenAll(primary.StartAsync(), nats.StartAsync());
        var url = await primary.NewDatabaseAsync();
        await standby.StartAsStandbyOfAsync(primary);

        // The standby comes first, so that it has to be passed over until it is promoted.
        var both =
            url.Replace("@", $"@127.0.0.1:{standby.Port},", StringComparison.Ordinal)
            + "?target_session_attrs=read-write";
        string[] settings = ["--database", both, "--nats", nats.Url, "--worker-timeout", "3s"];
        await using var a = new ServiceProcess(settings);
        await using var b = new ServiceProcess(settings);
        await new Chaos([a, b]).RunAsync(jobs, [PromoteAsync]);

        async Task PromoteAsync()
        {
            await primary.StopAsync();
            await standby.PromoteAsync();
            await ReportResumptionAsync("on the promoted standby", a);
        }
    }

    /// <summary>The primary keeps its sockets open and answers nothing, as when its machine or its network hangs.</summary>
    public static async Task OfSilentPostgresAsync(int jobs)
    {
        await using var primary = new PostgresServer();
        await using var standby = new PostgresServer();
        await using var nats = new NatsServer();
        await Task.WhenAll(primary.StartAsync(), nats.StartAsync());
        var url = await primary.NewDatabaseAsync();
        await standby.StartAsStandbyOfAsync(primary);

        // The primary comes first, so that it has to be passed over for as long as it is silent.
        var both = url.Replace(
            $":{primary.Port}/",
            $":{primary.Port},127.0.0.1:{standby.Port}/",
            StringComparison.Ordinal
        );
        string[] settings = ["--database", both, "--nats", nats.Url];
        await using var a = new ServiceProcess(settings);
        await using var b = new ServiceProcess(settings);
        try
        {
            await new Chaos([a, b]).RunAsync(jobs, [FreezeAsync]);
        }
        finally
        {
            await primary.SignalAsync("CONT");
        }

        async Task FreezeAsync()
        {
            await primary.SignalAsync("STOP");
            await standby.PromoteAsync();
            var promoted = Stopwatch.StartNew();

            // Each replica has to be quick several times in a row, since each pooled connection could stall once.
            var recovered = TimeSpan.Zero;
            for (var quick = 0; quick < QuickInARow; )
            {
                var time = await TimeNewJobAsync("on the promoted standby", quick % 2 == 0 ? a : b);
                quick = time < LongestUsualJob ? quick + 1 : 0;
                recovered = quick == 0 ? promoted.Elapsed : recovered;
                Trial.Require(
                    recovered < LongestRecovery,
                    $"Jobs were still slow {recovered.TotalSeconds:0} s after the promotion."
                );
            }

            Console.WriteLine($"jobs were back to their usual time {recovered.TotalSeconds:0.0} s after the promotion");
        }
    }

    private static async Task ReportResumptionAsync(string where, ServiceProcess replica) =>
        Console.WriteLine(
            $"a new job was done {where} after {(await TimeNewJobAsync(where, replica)).TotalSeconds:0.0} s"
        );

    /// <summary>The job is deleted afterwards, since the trial counts those that are left.</summary>
    private static async Task<TimeSpan> TimeNewJobAsync(string where, ServiceProcess replica)
    {
        var requestId = $"{Guid.NewGuid()}";
        var job = new Job();
        var time = await Trial.MillisecondsAsync(() => Machine.UntilAsync($"a job is done {where}", async () =>
            {
                try
                {
                    job = await replica.Client.SubmitAsync(Trial.QuickButHeavy(), requestId);
                    return job.State == JobState.Succeeded;
                }
                catch (RpcException error) when (error.StatusCode == StatusCode.Unavailable)
                {
                    return false;
                }
            }));
        await replica.Client.DeleteAsync(job.Id);
        return TimeSpan.FromMilliseconds(time);
    }

    private static async Task<bool> IsCopiedAsync(NatsServer[] nodes, int copies)
    {
        await using var connection = new NatsConnection(new() { Url = nodes[0].Url });
        var jetStream = new NatsJSContext(connection);
        try
        {
            List<ClusterInfo?> groups = [(await jetStream.GetStreamAsync("FLEETPARTITION")).Info.Cluster];
            foreach (var lane in new[] { "light", "heavy", "retry" })
                groups.Add((await jetStream.GetConsumerAsync("FLEETPARTITION", lane)).Info.Cluster);
            return groups.All(group =>
                group?.Leader is not null && (group.Replicas?.Count(peer => peer.Current) ?? 0) == copies - 1
            );
        }
        catch (NatsException)
        {
            return false;
        }
    }
}
