namespace FleetPartition.Trials;

/// <summary>
/// An API replica and a worker, while NATS refuses them and then loses its data, and the API is stopped.
/// </summary>
internal static class Outages
{
    private const string Password = "trial-password";

    /// <summary>
    /// Longer than the worker timeout, so that silence towards the broker alone would count as death.
    /// </summary>
    private static readonly TimeSpan OutageTime = TimeSpan.FromSeconds(6);

    public static async Task RunAsync()
    {
        await using var postgres = new PostgresServer();
        await using var nats = new NatsServer { Arguments = ["--user", "fleet", "--pass", Password] };
        await Task.WhenAll(postgres.StartAsync(), nats.StartAsync());
        var url = nats.Url.Replace("//", $"//fleet:{Password}@", StringComparison.Ordinal);
        string[] shared = ["--database", await postgres.NewDatabaseAsync(), "--nats", url, "--worker-timeout", "5s"];
        await using var api = await ServiceProcess.StartAsync([.. shared, "--role", "api", "--drain-time", "60s"]);
        await using var worker = await ServiceProcess.StartAsync([.. shared, "--role", "worker", "--workers", "2"]);

        var running = await api.Client.StartAsync(Problems.Endless());
        await RefuseThenWipeAsync(nats, api);
        running = await api.Client.GetAsync(running.Id);
        Trial.Require(running is { State: JobState.Running, Attempt: 1 }, $"The running job became {running}.");
        Console.WriteLine(
            "NATS refused the password, then lost its data: the API stayed ready, and the running job went on"
        );

        await StopWithCallWaitingAsync(api);
        Console.WriteLine("a call that waited on a replica at SIGTERM was answered, and the replica exited 0");
    }

    private static async Task RefuseThenWipeAsync(NatsServer nats, ServiceProcess api)
    {
        var usual = nats.Arguments;
        await nats.StopAsync();
        nats.Arguments = ["--user", "fleet", "--pass", "another"];
        await nats.StartAsync();
        await Task.Delay(OutageTime);

        using var http = new HttpClient { BaseAddress = api.Http };
        await Machine.UntilAsync("the API is ready", async () => (await http.GetAsync("/readyz")).IsSuccessStatusCode);
        var accepted = await api.Client.SubmitAsync(Trial.QuickButHeavy());
        Trial.Require(api.Log.Contains("Authorization Violation", StringComparison.Ordinal), api.Log);

        await nats.StopAsync();
        nats.Wipe();
        nats.Arguments = usual;
        await nats.StartAsync();

        // The sweep offers the running job's ticket first, so the free worker has had that one too.
        Answers.Check(Trial.QuickButHeavy(), (await api.Client.WatchAsync(accepted.Id)).Partition);
    }

    /// <summary>Both heavy workers are kept busy until the API replica has begun to stop.</summary>
    private static async Task StopWithCallWaitingAsync(ServiceProcess api)
    {
        using var blocker = api.Client.ComputePartitionAsync(new() { Problem = Problems.Endless() }, Calls.Patiently);
        await UntilCountAsync(api, JobState.Running, 2);
        var waiting = api.Client.ComputeAsync(Trial.QuickButHeavy());
        await UntilCountAsync(api, JobState.Queued, 1);

        var exit = api.TerminateAsync();
        await Machine.UntilAsync("it is stopping", () => api.Log.Contains("Shutting down", StringComparison.Ordinal));
        blocker.Dispose();

        Answers.Check(Trial.QuickButHeavy(), await waiting);
        Trial.Require(await exit == 0, api.Log);
    }

    private static Task UntilCountAsync(ServiceProcess api, JobState state, int count) =>
        Machine.UntilAsync($"{count} jobs are {state}", async () =>
            (await api.Client.ListAsync(new() { State = state })).Jobs.Count == count
        );
}
