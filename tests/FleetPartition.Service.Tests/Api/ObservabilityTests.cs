using System.Collections.Concurrent;
using System.Diagnostics;
using FleetPartition.Jobs;
using Grpc.Health.V1;
using static Grpc.Health.V1.HealthCheckResponse.Types;

namespace FleetPartition.Service.Tests.Api;

public sealed class ObservabilityTests
{
    [Fact]
    public async Task Health_answers_by_name_while_every_worker_is_busy()
    {
        await using var service = await Replica.StartAsync(
            new JobSettings { Workers = 1, LightTime = Machine.Timeout }
        );
        await service.Client.StartAsync(ScriptedSolver.Held());
        await service.Client.StartAsync(ScriptedSolver.Held(SearchLevel.Best));
        var health = new Health.HealthClient(service.Channel);

        foreach (var name in new[] { "", "liveness", "readiness", "fleetpartition.v1.PartitionService" })
            await Machine.UntilAsync($"'{name}' is serving", async () =>
                (await health.CheckAsync(new() { Service = name })).Status == ServingStatus.Serving
            );

        Assert.Equal(
            StatusCode.NotFound,
            (
                await Assert.ThrowsAsync<RpcException>(() =>
                    health.CheckAsync(new() { Service = "other" }).ResponseAsync
                )
            ).StatusCode
        );
        Assert.Equal("live\n", await service.Http.GetStringAsync("/healthz"));
    }

    [Fact]
    public async Task Metrics_tell_of_the_queue_the_times_the_outcomes_and_the_verifier()
    {
        await using var service = await Replica.StartAsync(
            new JobSettings { SweepInterval = TimeSpan.FromMilliseconds(50) }
        );
        service.ExpectsErrors = true;
        await service.Client.ComputeAsync(Problems.Field());
        await Assert.ThrowsAsync<RpcException>(() => service.Client.ComputeAsync(ScriptedSolver.Unverifiable()));

        // Replicas in one process share their meters, so other tests add to these figures.
        string[] wanted =
        [
            @"fleetpartition_queue_depth\{.*lane=""light""\} \d",
            @"fleetpartition_job_wait_seconds_count\{.*\} [1-9]",
            @"fleetpartition_job_solve_seconds_count\{.*\} [1-9]",
            @"fleetpartition_job_outcomes_total\{.*outcome=""succeeded""\} [1-9]",
            @"fleetpartition_verifier_failures_total\{.*\} [1-9]",
        ];
        foreach (var pattern in wanted)
            await Machine.UntilAsync(pattern, async () =>
                System.Text.RegularExpressions.Regex.IsMatch(await service.Http.GetStringAsync("/metrics"), pattern)
            );
    }

    [Fact]
    public async Task The_workers_span_continues_the_callers_trace()
    {
        var spans = new ConcurrentQueue<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name is JobTelemetry.Name or "Microsoft.AspNetCore",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);
        await using var service = await Replica.StartAsync();
        using var caller = new Activity("controller").Start();

        var job = await service.Client.SubmitAsync(Problems.Field());

        await Machine.UntilAsync("both spans have ended", () =>
            spans.Count(span => job.Id.Equals(span.GetTagItem("fleetpartition.job.id"))) == 2
        );
        var solve = spans.Single(span => span.TraceId == caller.TraceId && span.OperationName == "solve");
        Assert.Equal("Microsoft.AspNetCore", spans.Single(span => span.SpanId == solve.ParentSpanId).Source.Name);
    }

    [Fact]
    public async Task A_retry_after_a_defect_is_counted_and_logged_with_its_cause()
    {
        await using var service = await Replica.StartAsync();
        service.ExpectsErrors = true;

        await service.Client.ComputeAsync(ScriptedSolver.Retried());

        Assert.Contains("InvalidCastException: A defect.", service.LogText);
        string[] wanted = [@"""unexpected_exception""\} [1-9]", @"""new_attempt""\} [1-9]", @"""plain_flow""\} \d"];
        foreach (var pattern in wanted.Select(end => @"fleetpartition_fallbacks_total\{.*fallback=" + end))
            await Machine.UntilAsync(pattern, async () =>
                System.Text.RegularExpressions.Regex.IsMatch(await service.Http.GetStringAsync("/metrics"), pattern)
            );
    }
}
