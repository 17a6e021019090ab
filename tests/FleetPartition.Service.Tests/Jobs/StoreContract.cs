using Dapper;
using FleetPartition.Jobs;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Storage;

namespace FleetPartition.Service.Tests.Jobs;

/// <summary>What every database has to do.</summary>
public abstract class StoreContract : IAsyncLifetime
{
    private static readonly Partition Answer = new() { Area = 42 };

    private string location = "";
    private Database? database;

    private JobStore Store => new(database!);

    public async ValueTask InitializeAsync()
    {
        location = await NewLocationAsync();
        database = await Database.OpenAsync(location, alone: false);
    }

    public virtual async ValueTask DisposeAsync()
    {
        await (database?.DisposeAsync() ?? ValueTask.CompletedTask);
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task A_job_comes_back_as_stored_and_only_to_its_owner()
    {
        var job = NewJob() with
        {
            Owner = "O'Hara; --",
            RequestId = "r",
            Fingerprint = "f",
            Kind = JobKind.Awaited,
            Lane = Lane.Heavy,
            RobotCount = 3,
            VertexCount = 8,
            TraceParent = "t",
        };
        var problem = new StoredProblem(Problems.Field(), "source");

        Assert.True(await Store.InsertAsync(job, problem, 1));

        Assert.Equal(job, (await Store.FindAsync(job.Owner, job.Id))! with { Sequence = 0 });
        Assert.Equal(job.Id, (await Store.FindByRequestAsync(job.Owner, "r"))?.Id);
        Assert.Equal(problem, await Store.ReadProblemAsync(job.Id));
        Assert.Null(await Store.FindAsync("other", job.Id));
        Assert.False(await Store.CancelAsync("other", job.Id));
        Assert.Empty(await Store.ListAsync("other", JobState.Unspecified, long.MaxValue, 10));
    }

    [Fact]
    public async Task A_used_request_id_or_a_full_lane_stores_nothing()
    {
        await AddAsync(NewJob() with { RequestId = "r" });
        var repeat = NewJob() with { RequestId = "r" };
        var overflow = NewJob();

        Assert.False(await Store.InsertAsync(repeat, new(new(), null), 10));
        Assert.False(await Store.InsertAsync(overflow, new(new(), null), 1));
        Assert.True(await Store.InsertAsync(NewJob() with { Lane = Lane.Heavy }, new(new(), null), 1));

        Assert.Null(await Store.ReadProblemAsync(repeat.Id));
        Assert.Equal(new() { [Lane.Light] = 1, [Lane.Heavy] = 1 }, await Store.CountQueuedAsync());
    }

    [Fact]
    public async Task A_full_lane_keeps_ten_places_for_each_other_client()
    {
        const int Limit = JobStore.ReservedPlaces + 2;
        async Task<int> FillAsync(string owner)
        {
            var added = 0;
            while (added <= Limit && await Store.InsertAsync(NewJob() with { Owner = owner }, new(new(), null), Limit))
                added++;
            return added;
        }

        Assert.Equal((Limit, 10, 10), (await FillAsync("first"), await FillAsync("second"), await FillAsync("third")));
    }

    [Fact]
    public async Task Jobs_that_moved_to_the_heavy_lane_count_against_their_client()
    {
        for (var i = 0; i < 2; i++)
        {
            var job = await AddAsync(NewJob());
            await Store.ClaimAsync(job.Ticket);
            await Store.RequeueAsync(job.Ticket, Lane.Heavy, crashes: 0);
        }

        Assert.False(await Store.HasRoomAsync(NewJob(), maxQueue: 1));
        Assert.True(await Store.HasRoomAsync(NewJob() with { Owner = "other", Lane = Lane.Heavy }, maxQueue: 1));
    }

    [Fact]
    public async Task A_client_has_one_job_next_and_more_as_more_of_its_jobs_run()
    {
        await AddAsync(NewJob() with { Owner = "other" });
        List<JobRecord> jobs = [];
        for (var i = 0; i < 8; i++)
            jobs.Add(await AddAsync(NewJob()));
        async Task<List<int>> NextAsync(JobRecord after) =>
            [.. (await Store.ListNextAsync(after)).Select(next => jobs.FindIndex(job => job.Id == next.Id))];

        Assert.Equal([0], await NextAsync(jobs[7]));
        Assert.Equal([0, 2], await NextAsync((await Store.ClaimAsync(jobs[1].Ticket))!));
        foreach (var job in jobs[..5])
            await Store.ClaimAsync(job.Ticket);
        Assert.Equal([5, 6], await NextAsync(jobs[7]));
    }

    [Fact]
    public async Task A_page_token_is_read_by_every_replica_of_its_database_and_by_no_other()
    {
        await using var replica = await Database.OpenAsync(location, alone: false);
        await using var stranger = await Database.OpenAsync(await NewLocationAsync(), alone: false);

        var token = PageToken.Write(Store.PageTokenKey, 1234, JobState.Failed);

        Assert.Equal(1234, PageToken.Read(replica.PageTokenKey, token, JobState.Failed));
        Assert.Throws<ServiceException>(() => PageToken.Read(stranger.PageTokenKey, token, JobState.Failed));
        Assert.NotEqual(token, PageToken.Write(stranger.PageTokenKey, 1234, JobState.Failed));
    }

    [Fact]
    public async Task Of_workers_that_race_one_claims_and_one_result_is_stored()
    {
        var job = await AddAsync(NewJob());

        var claims = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(_ => Task.Run(() => Store.ClaimAsync(job.Ticket)))
        );
        var results = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(i => Task.Run(() => Store.SucceedAsync(job.Ticket, new() { Area = i })))
        );

        Assert.Equal(JobState.Running, Assert.Single(claims.OfType<JobRecord>()).State);
        Assert.Single(results, stored => stored);
        Assert.Equal(Array.IndexOf(results, true), (await Store.ReadResultAsync(job.Id))!.Area);
    }

    [Fact]
    public async Task A_stale_attempt_can_change_nothing()
    {
        var stale = (await AddAsync(NewJob())).Ticket;
        await Store.ClaimAsync(stale);
        Assert.True(await Store.RequeueAsync(stale, Lane.Retry, crashes: 1));
        Assert.Null(await Store.ClaimAsync(stale));

        var current = (await Store.ClaimAsync(stale with { Attempt = 2 }))!;

        Assert.Equal((2, 1, Lane.Retry), (current.Attempt, current.Crashes, current.Lane));
        Assert.False(await Store.SetProgressAsync(stale, 0.5));
        Assert.False(await Store.SucceedAsync(stale, Answer));
        Assert.False(await Store.FailAsync(stale, new()));
        Assert.False(await Store.RequeueAsync(stale, Lane.Retry, crashes: 2));
        Assert.Equal(current, await Store.FindRunningAsync(current.Ticket));
        Assert.Null(await Store.ReadResultAsync(stale.JobId));
    }

    [Fact]
    public async Task A_job_ends_once()
    {
        var cancelled = await AddAsync(NewJob());
        var succeeded = await AddAsync(NewJob());
        await Store.ClaimAsync(cancelled.Ticket);
        await Store.ClaimAsync(succeeded.Ticket);

        Assert.True(await Store.CancelAsync("owner", cancelled.Id));
        Assert.True(await Store.SucceedAsync(succeeded.Ticket, Answer));

        Assert.False(await Store.SucceedAsync(cancelled.Ticket, Answer));
        Assert.False(await Store.CancelAsync("owner", succeeded.Id));
        Assert.Empty(await Store.ListUnfinishedAsync());
    }

    [Fact]
    public async Task Lists_go_newest_first_and_the_sweep_sees_running_jobs_first()
    {
        var a = await AddAsync(NewJob());
        var b = await AddAsync(NewJob());
        var preview = await AddAsync(NewJob() with { Kind = JobKind.Preview });
        await Store.ClaimAsync(b.Ticket);

        var all = await Store.ListAsync("owner", JobState.Unspecified, long.MaxValue, 10);

        Assert.Equal([b.Id, a.Id], all.Select(job => job.Id));
        Assert.Equal(a.Id, Assert.Single(await Store.ListAsync("owner", JobState.Unspecified, all[0].Sequence, 10)).Id);
        Assert.Equal(b.Id, Assert.Single(await Store.ListAsync("owner", JobState.Running, long.MaxValue, 10)).Id);
        Assert.Equal([b.Id, a.Id, preview.Id], (await Store.ListUnfinishedAsync()).Select(job => job.Id));
    }

    [Fact]
    public async Task Only_jobs_past_their_retention_expire_and_they_take_their_payloads_along()
    {
        var old = await AddAsync(NewJob() with { KeepFor = 0 });
        var kept = await AddAsync(NewJob());
        var waiting = await AddAsync(NewJob() with { KeepFor = 0 });
        await Store.ClaimAsync(old.Ticket);
        await Store.SucceedAsync(old.Ticket, Answer);
        await Store.CancelAsync("owner", kept.Id);

        Assert.Equal(1, await Store.DeleteExpiredAsync(10));

        Assert.Equal(
            [waiting.Id, kept.Id],
            (await Store.ListAsync("owner", JobState.Unspecified, long.MaxValue, 10)).Select(job => job.Id)
        );
        Assert.Null(await Store.ReadProblemAsync(old.Id));
        Assert.Null(await Store.ReadResultAsync(old.Id));
    }

    [Fact]
    public async Task Replicas_that_start_together_migrate_once()
    {
        var fresh = await NewLocationAsync();

        var opened = await Task.WhenAll(
            Enumerable.Range(0, 3).Select(_ => Task.Run(() => Database.OpenAsync(fresh, alone: false)))
        );

        Assert.Equal(
            [1, 2],
            await opened[0].ReadAsync(connection => connection.QueryAsync<int>("SELECT version FROM schema_versions"))
        );
        foreach (var each in opened)
            await each.DisposeAsync();
    }

    [Fact]
    public async Task A_database_from_a_newer_version_is_refused()
    {
        await database!.WriteAsync(flush: true, connection =>
            connection.ExecuteAsync("INSERT INTO schema_versions VALUES (99)")
        );

        var refusal = await Assert.ThrowsAsync<StoreException>(() => Database.OpenAsync(location, alone: false));

        Assert.Contains("schema version 99", refusal.Message);
    }

    [Fact]
    public async Task Two_replicas_without_a_broker_cannot_share_a_database()
    {
        var fresh = await NewLocationAsync();
        await using var first = await Database.OpenAsync(fresh, alone: true);

        Assert.Contains(
            "--nats",
            (await Assert.ThrowsAsync<StoreException>(() => Database.OpenAsync(fresh, alone: true))).Message
        );
    }

    internal static JobRecord NewJob() =>
        new()
        {
            Id = JobIds.New(),
            Owner = "owner",
            CreateTime = JobRecord.Now,
            KeepFor = 10_000_000_000,
        };

    protected abstract Task<string> NewLocationAsync();

    private async Task<JobRecord> AddAsync(JobRecord job)
    {
        Assert.True(await Store.InsertAsync(job, new(Problems.Field(), null), 10));
        return job;
    }
}

public sealed class SqliteStoreTests : StoreContract
{
    private readonly ScratchFolder folder = new();

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        folder.Dispose();
    }

    protected override Task<string> NewLocationAsync() => Task.FromResult(folder[$"{Guid.NewGuid()}.db"]);
}

public sealed class PostgresStoreTests(Backends backends) : StoreContract
{
    protected override Task<string> NewLocationAsync() => backends.NewDatabaseAsync();
}
