using FleetPartition.Jobs;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Intake;
using FleetPartition.Server;
using static FleetPartition.V1.PartitionService;

namespace FleetPartition.Service.Tests.Jobs;

/// <summary>Two clients and one worker in each lane.</summary>
public sealed class FairnessTests(Backends backends)
{
    private const string BusyKey = "busy-key-0123456789";
    private const string NewcomerKey = "newcomer-key-0123456789";

    private static readonly ServiceSettings TwoClients = new()
    {
        ApiKeys = $"busy:{BusyKey},newcomer:{NewcomerKey}",
        RateLimit = 0,
        Jobs = new() { Workers = 1, LightTime = TimeSpan.FromMilliseconds(50) },
    };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_newcomer_gets_into_a_full_queue_and_goes_ahead_of_the_backlog(bool onCluster)
    {
        const int Backlog = 20;
        await using var nats = onCluster ? await Backends.StartAsync<NatsServer>() : null;
        var settings = TwoClients with
        {
            Jobs = new()
            {
                Workers = 1,
                MaxQueue = Backlog,
                LightTime = Machine.Timeout,
            },
        };
        if (nats is not null)
            settings = settings with { Database = await backends.NewDatabaseAsync(), Nats = nats.Url };
        await using var service = await Replica.StartAsync(settings);
        var (busy, newcomer) = Connect(service);
        await service.UntilReadinessAsync("ready");
        var running = await busy.StartAsync(ScriptedSolver.Held());
        List<Job> backlog = [];
        for (var i = 0; i < Backlog; i++)
            backlog.Add(await busy.SubmitAsync(Quick(i)));
        await Expect.ErrorAsync(StatusCode.ResourceExhausted, "QUEUE_FULL", busy.SubmitAsync(Quick(0)));

        var late = await newcomer.SubmitAsync(ScriptedSolver.Held());
        await busy.CancelAsync(running.Id);
        await newcomer.WatchAsync(late.Id, job => job.State == JobState.Running);

        var stillQueued = (await busy.ListAsync(new() { State = JobState.Queued })).Jobs.Count;
        Assert.InRange(Backlog - stillQueued, 1, 3);
        service.Solver.Release();
        foreach (var job in backlog)
            Assert.Equal(JobState.Succeeded, (await busy.WatchAsync(job.Id)).State);
    }

    [Fact]
    public async Task Cancelling_the_job_whose_turn_it_is_passes_the_turn_on()
    {
        await using var service = await Replica.StartAsync(
            new JobSettings
            {
                Workers = 1,
                LightTime = Machine.Timeout,
                SweepInterval = TimeSpan.FromDays(1),
            }
        );
        await service.Client.StartAsync(ScriptedSolver.Held());
        var next = await service.Client.SubmitAsync(Quick(0));
        var last = await service.Client.SubmitAsync(Quick(1));

        await service.Client.CancelAsync(next.Id);
        service.Solver.Release();

        Assert.Equal(JobState.Succeeded, (await service.Client.WatchAsync(last.Id)).State);
    }

    [Fact]
    public async Task A_small_job_that_is_slow_frees_its_worker_and_runs_on()
    {
        await using var service = await Replica.StartAsync(TwoClients);
        var (busy, _) = Connect(service);
        var slow = await busy.StartAsync(ScriptedSolver.Held());

        Answers.Check(Quick(0), await busy.ComputeAsync(Quick(0)));

        service.Solver.Release();
        slow = await busy.WatchAsync(slow.Id);
        Assert.Equal((JobState.Succeeded, 1), (slow.State, slow.Attempt));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task With_no_slot_left_a_slow_job_moves_to_the_heavy_lane_when_another_waits(bool ofSameClient)
    {
        await using var service = await Replica.StartAsync(TwoClients);
        var (busy, newcomer) = Connect(service);
        await busy.StartAsync(ScriptedSolver.Held());
        var second = await busy.StartAsync(ScriptedSolver.Held());

        Answers.Check(Quick(0), await (ofSameClient ? busy : newcomer).ComputeAsync(Quick(0)));

        service.Solver.Release();
        second = await busy.WatchAsync(second.Id);
        Assert.Equal((JobState.Succeeded, 2), (second.State, second.Attempt));
        Assert.Contains($"\"{second.Id}\" \"moved\"", service.LogText);
    }

    [Fact]
    public async Task A_small_call_balanced_by_time_does_not_wait_for_heavy_jobs()
    {
        await using var service = await Replica.StartAsync(TwoClients);
        var (busy, newcomer) = Connect(service);
        await busy.StartAsync(ScriptedSolver.Held(SearchLevel.Best));
        await busy.SubmitAsync(ScriptedSolver.Held(SearchLevel.Best));

        var plan = await newcomer.ComputeAsync(ByTime(Problems.Field(), swath: 5));

        Assert.All(plan.Regions, region => Assert.NotEmpty(region.Route.Legs));
    }

    [Fact]
    public void The_lane_follows_the_expected_cost()
    {
        static Lane LaneOf(Problem problem) => ProblemSize.Within(new(), problem).Lane;
        var manyRobots = Problems.Hall(pillarsAcross: 3, robots: 24);

        Assert.Equal(Lane.Light, LaneOf(manyRobots));
        Assert.Equal(Lane.Heavy, LaneOf(ByTime(manyRobots, swath: 1)));
        Assert.Equal(Lane.Light, LaneOf(ByTime(Problems.Field(), swath: 1)));
        Assert.Equal(Lane.Heavy, LaneOf(ByTime(Problems.Field(), swath: 0.02)));
        Assert.Equal(Lane.Light, LaneOf(ByTime(Problems.Field(), swath: double.NaN)));
        Assert.Equal(Lane.Heavy, LaneOf(Problems.Disc(vertices: 10_000)));
    }

    private static Problem ByTime(Problem problem, double swath) =>
        new(problem)
        {
            Options = new()
            {
                Routes = true,
                Balance = Balance.Time,
                Swath = swath,
            },
        };

    private static Problem Quick(int seed) =>
        new(Problems.Field(seed)) { Options = new() { Method = Method.HertLumelsky } };

    private static (PartitionServiceClient Busy, PartitionServiceClient Newcomer) Connect(Replica service) =>
        (new(service.Connect(BusyKey)), new(service.Connect(NewcomerKey)));
}
