namespace FleetPartition.Trials;

/// <summary>A rolling upgrade: replicas of an earlier release are replaced one by one while clients go on.</summary>
internal static class Upgrade
{
    public static async Task RunAsync(string earlierExecutable)
    {
        await using var postgres = new PostgresServer();
        await using var nats = new NatsServer();
        await Task.WhenAll(postgres.StartAsync(), nats.StartAsync());
        string[] settings = ["--database", await postgres.NewDatabaseAsync(), "--nats", nats.Url];
        await using var a = new ServiceProcess(settings);
        await using var b = new ServiceProcess(settings);
        var current = a.Executable;
        a.Executable = b.Executable = Path.GetFullPath(earlierExecutable);

        // The middle batch runs on one replica of each release.
        await new Chaos([a, b]).RunAsync(900, [() => ReplaceAsync(a), () => Task.CompletedTask, () => ReplaceAsync(b)]);

        async Task ReplaceAsync(ServiceProcess replica)
        {
            Trial.Require(await replica.TerminateAsync() == 0, replica.Log);
            Trial.Require(!replica.Log.Contains(" ERR ", StringComparison.Ordinal), replica.Log);
            replica.Executable = current;
            await replica.LaunchAsync();
        }
    }
}
