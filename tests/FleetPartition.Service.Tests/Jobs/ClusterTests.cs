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
    public async Task A_call_that_waits_on_a_stopping_replica_is_answered_by_a_worker_elsewhere()
    {
        await using var nats = await Backends.StartAsync<NatsServer>();
        var shared = new ServiceSettings
        {
            Database = await backends.NewDatabaseAsync(),
            Nats = nats.Url,
            Jobs = new() { DrainTime = Machine.Timeout, SweepInterval = TimeSpan.FromMilliseconds(200) },
        };
        await using var api = await Replica.StartAsync(shared with { Role = Role.Api });
        var computing = api.Client.ComputeAsync(Problems.Field());
        await Machine.UntilAsync("the job is queued", async () => (await api.Client.ListAsync()).Jobs.Count == 1);

        var stopping = api.StopAsync();
        await Machine.UntilAsync("it is stopping", () => api.LogText.Contains("Shutting down"));
        await using var worker = await Replica.StartAsync(shared with { Role = Role.Worker });

        Answers.Check(Problems.Field(), await computing);
        await stopping;
    }

    [Fact]
    public async Task Of_several_hosts_the_one_that_answers_is_used_and_the_guard_holds_back_no_vacuum()
    {
        var postgres = await backends.Postgres;
        var url = await backends.NewDatabaseAsync();
        var several = url.Replace("@", $"@127.0.0.1:{Machine.FreePort()},") + "?target_session_attrs=read-write";

        await using var service = await Replica.StartAsync(new ServiceSettings { Database = several });

        Answers.Check(Problems.Field(), await service.Client.ComputeAsync(Problems.Field()));
        Assert.Equal(
            true,
            await postgres.ExecuteAsync(
                "SELECT backend_xmin IS NULL AND backend_xid IS NULL FROM pg_stat_activity JOIN pg_locks "
                    + "USING (pid) WHERE locktype = 'advisory' AND datname = current_database()",
                url
            )
        );
    }

    [Fact]
    public async Task A_version_1_database_keeps_its_results_and_finishes_its_jobs()
    {
        var postgres = await backends.Postgres;
        var url = await backends.NewDatabaseAsync();
        await postgres.ExecuteAsync(await File.ReadAllTextAsync(Expect.Fixture("version-1.postgres.sql")), url);
        const string EndedJobs = """
            SELECT string_agg(concat_ws(' ', id, state, attempt, end_time, md5(error), md5(message)), ',' ORDER BY id)
            FROM jobs LEFT JOIN results ON id = job_id WHERE sequence <= 24
            """;
        var before = await postgres.ExecuteAsync(EndedJobs, url);

        await using var service = await Replica.StartAsync(
            new ServiceSettings
            {
                Database = url,
                Jobs = new() { DrainTime = TimeSpan.Zero },
            }
        );

        // Stored as 24 that had ended, then 2 long ones that were running, then 8 that were queued.
        var jobs = (await service.Client.ListAsync()).Jobs.Reverse().ToList();
        Assert.Equal(34, jobs.Count);
        foreach (var interrupted in jobs[24..26])
        {
            Assert.Equal(2, (await service.Client.WatchAsync(interrupted.Id, job => job.Attempt == 2)).Attempt);
            await service.Client.CancelAsync(interrupted.Id);
        }

        foreach (var queued in jobs[26..])
            Assert.Equal(JobState.Succeeded, (await service.Client.WatchAsync(queued.Id)).State);
        Assert.Equal(before, await postgres.ExecuteAsync(EndedJobs, url));
    }

    [Theory]
    [InlineData("u:p@a,b:6432,[::1]/db", "a:5432,b:6432,[::1]:5432", "read-write")]
    [InlineData("u:p,q@a:1,b:2/db?target_session_attrs=primary", "a:1,b:2", "primary")]
    [InlineData("a,b?target_session_attrs=any&application_name=x@y,z", "a:5432,b:5432", "read-write")]
    [InlineData("a/db?target_session_attrs=read-write", "a", null)]
    [InlineData("/db?host=/run/postgresql", "/run/postgresql", null)]
    public void A_database_url_may_name_several_hosts(string rest, string hosts, string? target)
    {
        var read = new NpgsqlConnectionStringBuilder(PostgresUrl.ToConnectionString("postgres://" + rest));

        Assert.Equal((hosts, target), (read.Host, read.TargetSessionAttributes));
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
        await service.UntilReadinessAsync("the database does not answer");
        await Expect.ErrorAsync(
            StatusCode.Unavailable,
            "DATABASE_UNAVAILABLE",
            service.Client.SubmitAsync(Problems.Field())
        );
        await postgres.StartAsync();
        await service.UntilReadinessAsync("ready");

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
        await service.UntilReadinessAsync("ready");
        await Expect.ErrorAsync(
            StatusCode.Unavailable,
            "DATABASE_READ_ONLY",
            service.Client.SubmitAsync(Problems.Field())
        );
        await postgres.ExecuteAsync($"ALTER DATABASE {name} RESET default_transaction_read_only");

        Assert.Equal(JobState.Succeeded, (await service.Client.WatchAsync(job.Id)).State);
    }

    [Fact]
    public async Task With_a_root_certificate_a_required_encryption_verifies_the_server()
    {
        await using var postgres = await Backends.StartAsync<PostgresServer>();
        Assert.SkipUnless(postgres.IsInstalled, "This needs PostgreSQL installed.");
        using var right = new Authority();
        using var wrong = new Authority();
        var (certificate, key) = right.Issue("database");
        await postgres.EncryptAsync(certificate, key);
        var url = await postgres.NewDatabaseAsync() + "?sslmode=require";
        static async Task OpenAsync(string url) => await (await Database.OpenAsync(url, alone: false)).DisposeAsync();

        await OpenAsync(url);
        await OpenAsync($"{url}&sslrootcert={right.File}");
        var refusal = await Assert.ThrowsAsync<StoreException>(() => OpenAsync($"{url}&sslrootcert={wrong.File}"));

        Assert.Contains("SSL handshake", refusal.Detail);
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
                "postgres://u:secret@a,b/fleet?target_session_attrs=standby",
                "postgres://u:secret@a,b/fleet?target_session_attrs=red",
                "postgres://u:secret@a,b:port/fleet",
            }
        )
            Assert.DoesNotContain(
                "secret",
                Assert.Throws<StoreException>(() => PostgresUrl.ToConnectionString(wrong)).Detail
            );
    }
}
