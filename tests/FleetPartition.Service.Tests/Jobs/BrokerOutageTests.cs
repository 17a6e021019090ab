using System.Net;
using FleetPartition.Jobs;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Server;
using Grpc.Health.V1;
using NATS.Client.JetStream;

namespace FleetPartition.Service.Tests.Jobs;

/// <summary>A real NATS that stops, forgets, refuses, or gives a ticket to a worker that never claims it.</summary>
public sealed class BrokerOutageTests(Backends backends)
{
    private const string NeedsProgram = "This needs nats-server installed.";

    [Fact]
    public async Task Without_the_broker_the_api_stays_ready_and_accepts_jobs_and_the_outage_is_logged()
    {
        await using var nats = await Backends.StartAsync<NatsServer>();
        var shared = await SettingsAsync(nats.Url);
        await using var api = await Replica.StartAsync(shared with { Role = Role.Api });
        await using var worker = await Replica.StartAsync(shared with { Role = Role.Worker });
        await api.UntilReadinessAsync("ready");

        await nats.StopAsync();

        await api.UntilReadinessAsync("ready, but the broker does not answer");
        await worker.UntilReadinessAsync("the broker does not answer");
        await Machine.UntilAsync("every probe says that it is ready", async () =>
            (await api.Http.GetAsync("/readyz")).StatusCode == HttpStatusCode.OK
            && (await new Health.HealthClient(api.Channel).CheckAsync(new())).Status
                == HealthCheckResponse.Types.ServingStatus.Serving
            && (await Machine.RunAsync(ServiceProcess.Command("health", "--server", $"{api.Ports.Http}"))).ExitCode == 0
        );
        await Machine.UntilAsync("the metric shows the outage", async () =>
            (await api.Http.GetStringAsync("/metrics"))
                .Split('\n')
                .Any(line =>
                    line.StartsWith("fleetpartition_broker_up", StringComparison.Ordinal) && line.Contains("} 0")
                )
        );
        var job = await api.Client.SubmitAsync(Problems.Field());
        await nats.StartAsync();

        Assert.Equal(JobState.Succeeded, (await api.Client.WatchAsync(job.Id)).State);
        await api.UntilReadinessAsync("ready");
        Assert.Contains("The connection was lost", api.LogText);
        Assert.Contains("The broker can be used again", api.LogText);
    }

    [Fact]
    public async Task More_waiting_workers_than_the_broker_holds_are_no_outage()
    {
        await using var nats = await Backends.StartAsync<NatsServer>();
        var shared = await SettingsAsync(nats.Url);
        await using var service = await Replica.StartAsync(shared with { Jobs = shared.Jobs with { Workers = 540 } });
        await using var connection = NatsLink.NewConnection(nats.Url);
        await service.UntilReadinessAsync("ready");
        await Machine.UntilAsync("the broker holds all that it can", async () =>
            (await new NatsJSContext(connection).GetConsumerAsync(NatsJobQueue.Stream, "light")).Info.NumWaiting == 512
        );

        Answers.Check(Problems.Field(), await service.Client.ComputeAsync(Problems.Field()));

        Assert.DoesNotContain("MaxWaiting", service.LogText);
    }

    [Fact]
    public async Task An_account_may_require_a_size_limit_on_streams()
    {
        await using var nats = await Backends.StartAsync<NatsServer>();
        Assert.SkipUnless(nats.IsInstalled, NeedsProgram);
        using var folder = new ScratchFolder();
        const string Accounts = """
            accounts { FLEET { jetstream { max_file: 64M, max_bytes_required: true }, users [{ user: fleet, password: secret }] } }
            """;
        await nats.StopAsync();
        nats.Arguments = ["--config", folder.Write("nats.conf", Accounts)];
        await nats.StartAsync();

        await using var service = await Replica.StartAsync(
            await SettingsAsync(nats.Url.Replace("//", "//fleet:secret@"))
        );

        Answers.Check(Problems.Field(), await service.Client.ComputeAsync(Problems.Field()));
    }

    [Fact]
    public async Task A_replica_keeps_trying_while_the_broker_refuses_its_password()
    {
        await using var nats = await Backends.StartAsync<NatsServer>();
        Assert.SkipUnless(nats.IsInstalled, NeedsProgram);
        async Task RestartAsync(string password)
        {
            await nats.StopAsync();
            nats.Arguments = ["--user", "fleet", "--pass", password];
            await nats.StartAsync();
        }

        await RestartAsync("old-secret");
        await using var service = await Replica.StartAsync(
            await SettingsAsync(nats.Url.Replace("//", "//fleet:old-secret@"))
        );
        await service.UntilReadinessAsync("ready");

        await RestartAsync("new-secret");
        await Machine.UntilAsync("it has been refused three times", () =>
            nats.Log.Split("authentication error").Length > 3
        );
        var job = await service.Client.SubmitAsync(Problems.Field());
        await RestartAsync("old-secret");

        Assert.Equal(JobState.Succeeded, (await service.Client.WatchAsync(job.Id)).State);
        Assert.Contains("Authorization Violation", service.LogText);
        Assert.DoesNotContain("old-secret", service.LogText);
    }

    [Fact]
    public async Task A_wiped_broker_costs_a_running_job_nothing()
    {
        await using var nats = await Backends.StartAsync<NatsServer>();
        Assert.SkipUnless(nats.IsInstalled, NeedsProgram);
        await using var service = await Replica.StartAsync(await SettingsAsync(nats.Url));
        var job = await service.Client.StartAsync(ScriptedSolver.Held());

        await nats.StopAsync();
        nats.Wipe();
        await nats.StartAsync();

        await service.UntilReadinessAsync("ready");
        await using var connection = NatsLink.NewConnection(nats.Url);
        await Machine.UntilAsync("the ticket has gone to a worker again", async () =>
            (await new NatsJSContext(connection).GetConsumerAsync(NatsJobQueue.Stream, "light"))
                .Info
                .Delivered
                .ConsumerSeq > 0
        );
        await service.Client.ComputeAsync(Problems.Field());
        service.Solver.Release();

        job = await service.Client.WatchAsync(job.Id);
        Assert.Equal((JobState.Succeeded, 1), (job.State, job.Attempt));
    }

    [Fact]
    public async Task A_worker_keeps_writing_its_heartbeat_while_its_job_makes_no_progress()
    {
        var postgres = await backends.Postgres;
        var url = await backends.NewDatabaseAsync();
        await using var service = await Replica.StartAsync(
            new ServiceSettings
            {
                Database = url,
                Jobs = new() { WorkerTimeout = TimeSpan.FromSeconds(1) },
            }
        );
        var job = await service.Client.SubmitAsync(ScriptedSolver.Held());
        await service.Client.WatchAsync(job.Id, now => now.Progress == ScriptedSolver.HeldProgress);
        async Task<long> HeartbeatAsync() =>
            (long)(await postgres.ExecuteAsync("SELECT heartbeat_time FROM jobs", url))!;

        var first = await HeartbeatAsync();

        await Machine.UntilAsync("there is a later heartbeat", async () => await HeartbeatAsync() > first);
    }

    [Fact]
    public async Task Asking_a_single_broker_for_copies_is_logged_and_a_queue_that_exists_is_still_used()
    {
        await using var nats = await Backends.StartAsync<NatsServer>();
        var plain = await SettingsAsync(nats.Url);
        await using var service = await Replica.StartAsync(plain with { Jobs = plain.Jobs with { QueueCopies = 3 } });
        await Machine.UntilAsync("the refusal is logged", () => service.LogText.Contains("non-clustered mode"));

        await using var api = await Replica.StartAsync(plain with { Role = Role.Api });

        Answers.Check(Problems.Field(), await api.Client.ComputeAsync(Problems.Field()));
    }

    [Fact]
    public async Task A_ticket_that_a_silent_worker_holds_does_not_hold_up_the_jobs_behind_it()
    {
        await using var nats = await Backends.StartAsync<NatsServer>();
        var shared = await SettingsAsync(nats.Url);
        await using var api = await Replica.StartAsync(shared with { Role = Role.Api });
        await api.UntilReadinessAsync("ready");
        var stuck = await api.Client.SubmitAsync(Problems.Field());
        await using var connection = NatsLink.NewConnection(nats.Url);
        var consumer = await new NatsJSContext(connection).GetConsumerAsync(NatsJobQueue.Stream, "light");
        Assert.Contains(stuck.Id, (await consumer.NextAsync<byte[]>())!.Subject);

        await using var worker = await Replica.StartAsync(shared with { Role = Role.Worker });

        Answers.Check(Problems.Field(), await api.Client.ComputeAsync(Problems.Field()));
        Assert.Equal(JobState.Queued, (await api.Client.GetAsync(stuck.Id)).State);
    }

    /// <summary>No worker counts as dead within a test, and one death would fail a job.</summary>
    private async Task<ServiceSettings> SettingsAsync(string nats) =>
        new()
        {
            Database = await backends.NewDatabaseAsync(),
            Nats = nats,
            Jobs = new JobSettings
            {
                Workers = 2,
                MaxAttempts = 1,
                WorkerTimeout = 2 * Machine.Timeout,
                SweepInterval = TimeSpan.FromMilliseconds(200),
            },
        };
}
