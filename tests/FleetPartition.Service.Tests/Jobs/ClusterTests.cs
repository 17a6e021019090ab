using System.Net;
using FleetPartition.Jobs.Storage;
using FleetPartition.Server;
using Npgsql;

namespace FleetPartition.Service.Tests.Jobs;

/// <summary>Several replicas on a real PostgreSQL and a real NATS.</summary>
public sealed class ClusterTests(Backends backends)
{
    [Fact]
    public async Task Any_replica_can_watch_or_cancel_a_job_that_another_took_and_a_third_runs()
    {
        await using var nats = await Backends.StartAsync<NatsServer>();
        var shared = new ServiceSettings
        {
            Database = await backends.NewDatabaseAsync(),
            Nats = nats.Url,
            Role = Role.Api,
        };
        await using var first = await Replica.StartAsync(shared);
        await using var second = await Replica.StartAsync(shared);
        var job = await first.Client.SubmitAsync(ScriptedSolver.Held());
        await using var worker = await Replica.StartAsync(shared with { Role = Role.Worker });

        await second.Client.WatchAsync(job.Id, now => now.Progress == ScriptedSolver.HeldProgress);
        Assert.Equal((0, 0, 1), (first.Solver.Holding, second.Solver.Holding, worker.Solver.Holding));
        await second.Client.CancelAsync(job.Id);

        await worker.Solver.UntilHoldingAsync(0);
        Assert.Equal(JobState.Cancelled, (await first.Client.GetAsync(job.Id)).State);
        Answers.Check(Problems.Field(), await second.Client.ComputeAsync(Problems.Field()));
        Assert.Equal(
            StatusCode.Unimplemented,
            (await Assert.ThrowsAsync<RpcException>(() => worker.Client.GetAsync(job.Id))).StatusCode
        );
    }

    [Fact]
    public async Task Readiness_follows_the_broker_and_a_job_accepted_without_it_is_delivered_later()
    {
        await using var nats = await Backends.StartAsync<NatsServer>();
        await using var service = await Replica.StartAsync(
            new ServiceSettings
            {
                Database = await backends.NewDatabaseAsync(),
                Nats = nats.Url,
                Jobs = new() { SweepInterval = TimeSpan.FromMilliseconds(200) },
            }
        );
        await UntilReadinessAsync(service, "ready");

        await nats.StopAsync();
        await UntilReadinessAsync(service, "the broker does not answer");
        var job = await service.Client.SubmitAsync(Problems.Field());
        await nats.StartAsync();

        Assert.Equal(JobState.Succeeded, (await service.Client.WatchAsync(job.Id)).State);
        await UntilReadinessAsync(service, "ready");
    }

    [Fact]
    public async Task Readiness_follows_the_database_and_a_result_waits_out_its_crash()
    {
        await using var postgres = await Backends.StartAsync<PostgresServer>();
        await using var service = await Replica.StartAsync(
            new ServiceSettings { Database = await postgres.NewDatabaseAsync() }
        );
        var job = await service.Client.StartAsync(ScriptedSolver.Held());

        await postgres.StopAsync();
        service.Solver.Release();
        await UntilReadinessAsync(service, "the database does not answer");
        await Expect.ErrorAsync(
            StatusCode.Unavailable,
            "DATABASE_UNAVAILABLE",
            service.Client.SubmitAsync(Problems.Field())
        );
        await postgres.StartAsync();
        await UntilReadinessAsync(service, "ready");

        job = await service.Client.WatchAsync(job.Id);
        Assert.Equal((JobState.Succeeded, 1), (job.State, job.Attempt));
    }

    [Fact]
    public async Task A_read_only_database_refuses_new_jobs_clearly_and_loses_no_accepted_one()
    {
        var postgres = await backends.Postgres;
        var url = await backends.NewDatabaseAsync();
        var name = url.Split('/')[^1];
        await using var service = await Replica.StartAsync(new ServiceSettings { Database = url });
        var job = await service.Client.StartAsync(ScriptedSolver.Held());

        await postgres.ExecuteAsync($"ALTER DATABASE {name} SET default_transaction_read_only = on");
        await postgres.ExecuteAsync(
            $"SELECT count(pg_terminate_backend(pid, 10000)) FROM pg_stat_activity WHERE datname = '{name}'"
        );
        service.Solver.Release();
        await UntilReadinessAsync(service, "ready");
        await Expect.ErrorAsync(
            StatusCode.Unavailable,
            "DATABASE_READ_ONLY",
            service.Client.SubmitAsync(Problems.Field())
        );
        await postgres.ExecuteAsync($"ALTER DATABASE {name} RESET default_transaction_read_only");

        Assert.Equal(JobState.Succeeded, (await service.Client.WatchAsync(job.Id)).State);
    }

    [Fact]
    public void A_database_url_is_read_as_libpq_would_and_never_repeated()
    {
        var read = new NpgsqlConnectionStringBuilder(
            PostgresUrl.ToConnectionString(
                "postgresql://us%40er:p%3Bw:d@db.example:6432/fleet?sslmode=verify-full&connect_timeout=9"
            )
        );

        Assert.Equal(
            ("us@er", "p;w:d", "db.example", 6432, "fleet", SslMode.VerifyFull, 9),
            (read.Username, read.Password, read.Host, read.Port, read.Database, read.SslMode, read.Timeout)
        );
        foreach (
            var wrong in new[]
            {
                "mysql://u:secret@db.example/fleet",
                "postgres://u:secret@db.example/fleet?colour=red",
            }
        )
            Assert.DoesNotContain(
                "secret",
                Assert.Throws<StoreException>(() => PostgresUrl.ToConnectionString(wrong)).Detail
            );
    }

    private static async Task UntilReadinessAsync(Replica service, string text)
    {
        await Machine.UntilAsync(text, async () =>
            await (await service.Http.GetAsync("/readyz")).Content.ReadAsStringAsync() == text + "\n"
        );
        Assert.Equal(HttpStatusCode.OK, (await service.Http.GetAsync("/healthz")).StatusCode);
    }
}
