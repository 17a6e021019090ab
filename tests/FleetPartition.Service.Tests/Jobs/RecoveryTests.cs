using System.Net;
using Dapper;
using FleetPartition.Jobs;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Storage;
using FleetPartition.Server;

namespace FleetPartition.Service.Tests.Jobs;

/// <summary>One replica on SQLite, across stops and upgrades.</summary>
public sealed class RecoveryTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private ServiceSettings Settings => new() { Database = folder["jobs.db"] };

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Shutdown_turns_readiness_off_lets_running_work_end_and_keeps_what_waits()
    {
        Job waiting;
        await using (
            var service = await Replica.StartAsync(
                Settings with
                {
                    Jobs = new()
                    {
                        Workers = 1,
                        DrainTime = Machine.Timeout,
                        LightTime = Machine.Timeout,
                    },
                }
            )
        )
        {
            var computing = service.Client.ComputeAsync(ScriptedSolver.Held());
            await service.Solver.UntilHoldingAsync(1);
            waiting = await service.Client.SubmitAsync(Problems.Field());
            var watching = service.Client.WatchAsync(waiting.Id);

            var stopping = service.StopAsync();

            await Expect.ErrorAsync(StatusCode.Unavailable, "SHUTTING_DOWN", watching);
            Assert.Equal(HttpStatusCode.ServiceUnavailable, (await service.Http.GetAsync("/readyz")).StatusCode);
            Assert.Equal(HttpStatusCode.OK, (await service.Http.GetAsync("/healthz")).StatusCode);
            service.Solver.Release();
            Answers.Check(ScriptedSolver.Held(), await computing);
            await stopping;
        }

        await using var next = await Replica.StartAsync(Settings);
        Assert.Equal(
            (JobState.Succeeded, 1),
            await next.Client.WatchAsync(waiting.Id) is var job ? (job.State, job.Attempt) : default
        );
    }

    [Fact]
    public async Task Work_that_outlasts_the_drain_is_handed_back_at_no_cost_in_attempts()
    {
        var settings = Settings with
        {
            Jobs = new() { DrainTime = TimeSpan.Zero, MaxAttempts = 1 },
        };
        string id;
        await using (var service = await Replica.StartAsync(settings))
        {
            id = (await service.Client.StartAsync(ScriptedSolver.Held())).Id;
            await service.StopAsync();
        }

        await using var next = await Replica.StartAsync(settings);
        next.Solver.Release();

        var job = await next.Client.WatchAsync(id);
        Assert.Equal((JobState.Succeeded, 2), (job.State, job.Attempt));
    }

    [Fact]
    public async Task Interrupted_jobs_run_one_at_a_time_so_that_one_cannot_keep_taking_the_others_down()
    {
        JobRecord[] interrupted =
        [
            StoreContract.NewJob() with
            {
                Owner = "(anonymous)",
                Lane = Lane.Heavy,
            },
            StoreContract.NewJob() with
            {
                Owner = "(anonymous)",
                Lane = Lane.Heavy,
            },
        ];
        await using (var database = await Database.OpenAsync(Settings.Database, alone: true))
        {
            foreach (var job in interrupted)
            {
                await new JobStore(database).InsertAsync(job, new(ScriptedSolver.Held(), null), 10);
                await new JobStore(database).ClaimAsync(job.Ticket);
            }
        }

        await using var service = await Replica.StartAsync(Settings with { Jobs = new() { Workers = 4 } });
        await Task.WhenAll(interrupted.Select(job => service.Client.WatchAsync(job.Id, now => now.Attempt == 2)));
        await service.Solver.UntilHoldingAsync(1);
        await service.Client.ComputeAsync(Problems.Field());

        Assert.Single((await service.Client.ListAsync(new() { State = JobState.Queued })).Jobs);
        service.Solver.Release();
        Assert.All(await Task.WhenAll(interrupted.Select(job => service.Client.WatchAsync(job.Id))), job =>
            Assert.Equal(JobState.Succeeded, job.State)
        );
    }

    [Fact]
    public async Task After_a_crash_a_small_job_does_not_wait_behind_a_large_one()
    {
        var large = StoreContract.NewJob() with { Owner = "(anonymous)", Lane = Lane.Heavy };
        var small = StoreContract.NewJob() with { Owner = "(anonymous)" };
        await using (var database = await Database.OpenAsync(Settings.Database, alone: true))
        {
            var store = new JobStore(database);
            await store.InsertAsync(large, new(ScriptedSolver.Held(), null), 10);
            await store.ClaimAsync(large.Ticket);
            await store.RequeueAsync(large.Ticket, Lane.Retry, crashes: 1);
            await store.InsertAsync(small, new(Problems.Field(), null), 10);
            await store.ClaimAsync(small.Ticket);
        }

        await using var service = await Replica.StartAsync(Settings);
        await service.Solver.UntilHoldingAsync(1);

        var job = await service.Client.WatchAsync(small.Id);
        Assert.Equal((JobState.Succeeded, 2), (job.State, job.Attempt));
    }

    [Fact]
    public async Task A_finished_job_expires()
    {
        await using var service = await Replica.StartAsync(
            new JobSettings { Retention = TimeSpan.FromMilliseconds(1), SweepInterval = TimeSpan.FromMilliseconds(20) }
        );
        var job = await service.Client.SubmitAsync(Problems.Field());

        await Machine.UntilAsync("it is gone", async () => (await service.Client.ListAsync()).Jobs.Count == 0);

        await Expect.ErrorAsync(StatusCode.NotFound, "JOB_NOT_FOUND", service.Client.GetAsync(job.Id));
    }

    [Fact]
    public async Task A_version_1_database_keeps_its_results_and_finishes_its_jobs()
    {
        File.Copy(Expect.Fixture("version-1.sqlite"), Settings.Database);
        await using var service = await Replica.StartAsync(Settings);

        var jobs = await Task.WhenAll(
            (await service.Client.ListAsync()).Jobs.Reverse().Select(job => service.Client.WatchAsync(job.Id))
        );

        // Stored as succeeded, failed, cancelled, running and queued.
        Assert.Equal(
            [JobState.Succeeded, JobState.Failed, JobState.Cancelled, JobState.Succeeded, JobState.Succeeded],
            jobs.Select(job => job.State)
        );
        Assert.Equal("TIME_LIMIT_EXCEEDED", jobs[1].Error.Reason);
        Assert.Equal([3600, 1800], jobs[0].Partition.Regions.Select(region => Math.Round(region.Area)));
        var repeat = new HttpRequestMessage(HttpMethod.Post, "/v1/jobs")
        {
            Content = new StringContent(Maps.Field()),
            Headers = { { "Idempotency-Key", "first" } },
        };
        Assert.Equal(
            jobs[0].Id,
            (string?)(await Expect.JsonAsync(HttpStatusCode.Accepted, service.Http.SendAsync(repeat)))["id"]
        );
        await Expect.JsonAsync(HttpStatusCode.OK, service.Http.GetAsync($"/v1/jobs/{jobs[0].Id}/result"));
    }

    [Fact]
    public async Task A_newer_database_or_a_file_that_is_none_is_left_byte_for_byte()
    {
        await using (var database = await Database.OpenAsync(Settings.Database, alone: true))
            await database.WriteAsync(flush: true, connection =>
                connection.ExecuteAsync("INSERT INTO schema_versions VALUES (99)")
            );

        foreach (var path in new[] { Settings.Database, folder.Write("field.geojson", Maps.Field()) })
        {
            var before = await File.ReadAllBytesAsync(path);
            await Assert.ThrowsAsync<StoreException>(() => Replica.StartAsync(new ServiceSettings { Database = path }));
            Assert.Equal(before, await File.ReadAllBytesAsync(path));
        }
    }
}
