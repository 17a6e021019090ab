using System.Net;
using FleetPartition.Jobs;
using FleetPartition.Jobs.Working;
using Grpc.Health.V1;

namespace FleetPartition.Service.Tests.Jobs;

/// <summary>Jobs that ignore their token, with one worker in each lane.</summary>
public sealed class StuckThreadTests
{
    private static readonly JobSettings OneWorker = new()
    {
        Workers = 1,
        LightTime = Machine.Timeout,
        StopTime = TimeSpan.FromMilliseconds(20),
    };

    [Theory]
    [InlineData(SearchLevel.Fast)]
    [InlineData(SearchLevel.Best)]
    public async Task A_job_that_outlives_its_cancel_gives_up_its_worker(SearchLevel lane)
    {
        await using var service = await Replica.StartAsync(OneWorker);
        var stuck = await service.Client.StartAsync(ScriptedSolver.Unstoppable(lane));
        await service.Solver.UntilHoldingAsync(1);
        var next = await service.Client.SubmitAsync(ScriptedSolver.Held(lane));

        await service.Client.CancelAsync(stuck.Id);

        await service.Solver.UntilHoldingAsync(2);
        Assert.Equal(JobState.Running, (await service.Client.GetAsync(next.Id)).State);
        Assert.Contains($"The thread of \"job {stuck.Id}\" has not stopped", service.LogText);
        await Machine.UntilAsync("it is counted", async () =>
            (await service.Http.GetStringAsync("/metrics"))
                .Split('\n')
                .Count(line =>
                    line.Split('{')[0] is "fleetpartition_overruns_total" or "fleetpartition_stuck_threads"
                    && !line.Contains("} 0")
                ) == 2
        );
    }

    [Fact]
    public async Task Liveness_fails_while_too_many_jobs_outlive_their_time_limit()
    {
        await using var service = await Replica.StartAsync(
            OneWorker with
            {
                TimeLimit = TimeSpan.FromMilliseconds(500),
            }
        );
        async Task<bool> IsLiveAsync() => (await service.Http.GetAsync("/healthz")).StatusCode == HttpStatusCode.OK;

        for (var i = 0; i < StuckThreads.TooMany; i++)
        {
            Assert.True(await IsLiveAsync());
            await Expect.ErrorAsync(
                StatusCode.DeadlineExceeded,
                "TIME_LIMIT_EXCEEDED",
                service.Client.ComputeAsync(ScriptedSolver.Unstoppable(SearchLevel.Best))
            );
        }

        await Machine.UntilAsync("liveness fails", async () => !await IsLiveAsync());
        var answer = await new Health.HealthClient(service.Channel).CheckAsync(new() { Service = "liveness" });
        Assert.Equal(HealthCheckResponse.Types.ServingStatus.NotServing, answer.Status);
        service.Solver.Release();
        await Machine.UntilAsync("it is live again", IsLiveAsync);
    }
}
