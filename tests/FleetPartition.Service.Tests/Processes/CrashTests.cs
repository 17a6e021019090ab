using System.Text.Json.Nodes;

namespace FleetPartition.Service.Tests.Processes;

/// <summary>The real executable, with the real solver, under real signals.</summary>
public sealed class CrashTests(Backends backends)
{
    [Fact]
    public async Task A_job_that_keeps_taking_the_service_down_fails_and_one_that_only_waited_does_not()
    {
        await using var service = await ServiceProcess.StartAsync("--max-attempts", "2", "--workers", "1");
        var poison = await service.Client.StartAsync(Problems.Endless());
        var waiting = Problems.Field();
        waiting.Options = new() { Search = SearchLevel.Best };
        var innocent = await service.Client.SubmitAsync(waiting, "retried");

        await service.KillAsync();
        await service.LaunchAsync();
        await service.Client.WatchAsync(poison.Id, job => job is { Attempt: 2, State: JobState.Running });
        var survivor = await service.Client.WatchAsync(innocent.Id);
        await service.KillAsync();
        await service.LaunchAsync();

        Assert.Equal("ATTEMPTS_EXHAUSTED", (await service.Client.WatchAsync(poison.Id)).Error.Reason);
        Assert.Equal(1, survivor.Attempt);
        Answers.Check(waiting, survivor.Partition);
        Assert.Equal(survivor, await service.Client.SubmitAsync(waiting, "retried"));
    }

    [Fact]
    public async Task Sigterm_hands_running_work_back_and_exits_0_with_json_logs()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        await using var service = new ServiceProcess("--drain-time", "100ms");
        service.Variables["FLEETPARTITION_LOG_FORMAT"] = "json";
        await service.LaunchAsync();
        var job = await service.Client.StartAsync(Problems.Endless());

        Assert.Equal(0, await service.TerminateAsync());

        var lines = service
            .Log.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonNode.Parse(line)!);
        Assert.Contains(lines, line => (string?)line["JobId"] == job.Id && (string?)line["Outcome"] == "handed_back");
    }

    [Fact]
    public async Task The_broker_passes_on_a_dead_workers_job_but_not_a_slow_ones()
    {
        await using var nats = await Backends.StartAsync<NatsServer>();
        string[] shared =
        [
            "--database",
            await backends.NewDatabaseAsync(),
            "--nats",
            nats.Url,
            "--worker-timeout",
            "4s",
        ];
        await using var doomed = await ServiceProcess.StartAsync(shared);
        var id = (await doomed.Client.StartAsync(Problems.Endless())).Id;
        await using var heir = await ServiceProcess.StartAsync(shared);

        await Task.Delay(TimeSpan.FromSeconds(5));
        Assert.Equal(1, (await heir.Client.GetAsync(id)).Attempt);
        await doomed.KillAsync();

        var job = await heir.Client.WatchAsync(id, now => now is { Attempt: 2, State: JobState.Running });
        Assert.Equal((2, JobState.Running), (job.Attempt, job.State));
    }
}
