using FleetPartition.Jobs;
using FleetPartition.Jobs.Messages;
using Google.Protobuf;
using Google.Rpc;
using Grpc.Reflection.V1Alpha;

namespace FleetPartition.Service.Tests.Api;

public sealed class RpcTests
{
    [Theory]
    [InlineData(Method.Unspecified)]
    [InlineData(Method.HertLumelsky)]
    public async Task ComputePartition_gives_the_librarys_answer_byte_for_byte(Method method)
    {
        await using var service = await Replica.StartAsync();
        var problem = Problems.Field();
        problem.Options = new() { Method = method };

        var partition = await service.Client.ComputeAsync(problem);

        Answers.Check(problem, partition);
        Assert.Equal(
            Core.Partitioner.Partition(problem.ToModel()).ToMessage().ToByteString(),
            partition.ToByteString()
        );
    }

    [Fact]
    public async Task A_watched_job_shows_its_progress_and_ends_with_its_partition()
    {
        await using var service = await Replica.StartAsync();
        var submitted = await service.Client.SubmitAsync(ScriptedSolver.Held());
        List<Job> seen = [];

        var ended = await service.Client.WatchAsync(submitted.Id, job =>
        {
            seen.Add(job);
            if (job.Progress == ScriptedSolver.HeldProgress)
                service.Solver.Release();
            return false;
        });

        Assert.Equal((JobState.Queued, 3, 8), (submitted.State, submitted.RobotCount, submitted.VertexCount));
        Assert.Equal(seen.OrderBy(job => job.State).ThenBy(job => job.Progress), seen);
        Assert.Equal((JobState.Succeeded, 1.0, 1), (ended.State, ended.Progress, ended.Attempt));
        Assert.True(
            ended.CreateTime <= ended.StartTime && ended.StartTime <= ended.EndTime && ended.EndTime < ended.ExpireTime
        );
        Answers.Check(ScriptedSolver.Held(), ended.Partition);
        Assert.Equal(ended, await service.Client.GetAsync(submitted.Id));
        Assert.Contains(service.Log, entry =>
            entry.Properties.GetValueOrDefault("JobId")?.ToString().Contains(submitted.Id) == true
        );
    }

    [Fact]
    public async Task Bad_input_is_the_calls_error_with_the_field_the_robot_and_the_place_and_leaves_no_job()
    {
        await using var service = await Replica.StartAsync();
        var problem = Problems.Field();
        problem.Robots[1].Start = Problems.At(500, 7);
        var reason = Assert
            .Throws<Core.InvalidProblemException>(() => Core.Partitioner.Validate(problem.ToModel()))
            .Reason;

        foreach (var call in new Task[] { service.Client.SubmitAsync(problem), service.Client.ComputeAsync(problem) })
        {
            var info = await Expect.ErrorAsync(StatusCode.InvalidArgument, reason, call);
            Assert.Equal(
                ("problem.robots[1].start", "b", "500", "7"),
                (info.Metadata["field"], info.Metadata["robot_id"], info.Metadata["x"], info.Metadata["y"])
            );
            var violations = ((RpcException)call.Exception!.InnerException!)
                .GetRpcStatus()!
                .GetDetail<BadRequest>()
                .FieldViolations;
            Assert.Equal("problem.robots[1].start", Assert.Single(violations).Field);
        }

        Assert.Empty((await service.Client.ListAsync()).Jobs);
    }

    [Fact]
    public async Task Missing_parts_and_unknown_values_are_refused_and_never_taken_for_defaults()
    {
        await using var service = await Replica.StartAsync();
        var newer = Problems.Field();
        newer.Options = new() { Method = (Method)9 };

        await Expect.ErrorAsync(StatusCode.InvalidArgument, "MISSING_PROBLEM", service.Client.SubmitAsync(null!));
        await Expect.ErrorAsync(StatusCode.InvalidArgument, "UNKNOWN_ENUM_VALUE", service.Client.ComputeAsync(newer));
        await Expect.ErrorAsync(StatusCode.InvalidArgument, "MISSING_JOB_ID", service.Client.GetAsync(""));
        await Expect.ErrorAsync(
            StatusCode.NotFound,
            "JOB_NOT_FOUND",
            service.Client.GetAsync("'; DROP TABLE jobs; --\0" + new string('é', 50_000))
        );
        await Expect.ErrorAsync(
            StatusCode.InvalidArgument,
            "INVALID_REQUEST_ID",
            service.Client.SubmitAsync(Problems.Field(), "a\0b")
        );
        Problem[] hollow =
        [
            new(),
            new()
            {
                Workspace = new() { Areas = { new Polygon() } },
                Robots = { new Robot { Id = "a" } },
            },
            new()
            {
                Robots = { new Robot { Id = "a" } },
                Options = new() { Search = SearchLevel.Best },
            },
        ];
        foreach (var problem in hollow)
            Assert.Equal(
                StatusCode.InvalidArgument,
                (await Assert.ThrowsAsync<RpcException>(() => service.Client.ComputeAsync(problem))).StatusCode
            );
    }

    [Fact]
    public async Task A_repeated_request_id_returns_the_first_job_even_in_a_race()
    {
        await using var service = await Replica.StartAsync();

        var jobs = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(_ => service.Client.SubmitAsync(Problems.Field(), "once"))
        );

        var id = Assert.Single(jobs.Select(job => job.Id).Distinct());
        Assert.Equal(await service.Client.WatchAsync(id), await service.Client.SubmitAsync(Problems.Field(), "once"));
        Assert.Single((await service.Client.ListAsync()).Jobs);
        await Expect.ErrorAsync(
            StatusCode.AlreadyExists,
            "REQUEST_ID_REUSED",
            service.Client.SubmitAsync(Problems.Field(seed: 1), "once")
        );
    }

    [Fact]
    public async Task Cancelling_stops_a_running_job_and_a_queued_one_never_starts()
    {
        await using var service = await Replica.StartAsync(
            new JobSettings { Workers = 1, LightTime = Machine.Timeout }
        );
        var running = await service.Client.StartAsync(ScriptedSolver.Held());
        await service.Solver.UntilHoldingAsync(1);
        var queued = await service.Client.SubmitAsync(ScriptedSolver.Held());

        Assert.Equal(JobState.Cancelled, (await service.Client.CancelAsync(queued.Id)).State);
        Assert.Equal(JobState.Cancelled, (await service.Client.CancelAsync(running.Id)).State);

        var next = await service.Client.WatchAsync((await service.Client.SubmitAsync(Problems.Field())).Id);
        Assert.Null((await service.Client.GetAsync(queued.Id)).StartTime);
        Assert.Equal(JobState.Succeeded, next.State);
        Assert.Equal(next, await service.Client.CancelAsync(next.Id));
    }

    [Fact]
    public async Task A_hang_up_or_a_deadline_cancels_the_work()
    {
        await using var service = await Replica.StartAsync();
        using (service.Client.ComputePartitionAsync(new() { Problem = ScriptedSolver.Held() }))
            await service.Solver.UntilHoldingAsync(1);
        await service.Solver.UntilHoldingAsync(0);

        var late = service.Client.ComputePartitionAsync(
            new() { Problem = ScriptedSolver.Held() },
            deadline: DateTime.UtcNow.AddSeconds(1)
        );

        Assert.Equal(
            StatusCode.DeadlineExceeded,
            (await Assert.ThrowsAsync<RpcException>(() => late.ResponseAsync)).StatusCode
        );
        await Machine.UntilAsync("all jobs are cancelled", async () =>
            (await service.Client.ListAsync()).Jobs.All(job => job.State == JobState.Cancelled)
        );
        await service.Solver.UntilHoldingAsync(0);
    }

    [Fact]
    public async Task A_list_is_paged_newest_first_and_keeps_its_filter()
    {
        await using var service = await Replica.StartAsync();
        List<string> ids = [];
        for (var i = 0; i < 5; i++)
            ids.Insert(
                0,
                (await service.Client.WatchAsync((await service.Client.SubmitAsync(Problems.Field(i))).Id)).Id
            );

        var first = await service.Client.ListAsync(new() { PageSize = 3, State = JobState.Succeeded });
        var second = await service.Client.ListAsync(
            new()
            {
                PageSize = 2,
                State = JobState.Succeeded,
                PageToken = first.NextPageToken,
            }
        );

        Assert.Equal(ids, first.Jobs.Concat(second.Jobs).Select(job => job.Id));
        Assert.Equal("", second.NextPageToken);
        Assert.All(first.Jobs, job => Assert.Null(job.Partition));
        Assert.Empty((await service.Client.ListAsync(new() { State = JobState.Failed })).Jobs);
        Assert.Equal(5, (await service.Client.ListAsync(new() { PageSize = int.MaxValue })).Jobs.Count);
        await Expect.ErrorAsync(
            StatusCode.InvalidArgument,
            "INVALID_PAGE_SIZE",
            service.Client.ListAsync(new() { PageSize = -1 })
        );
        await Expect.ErrorAsync(
            StatusCode.InvalidArgument,
            "INVALID_PAGE_TOKEN",
            service.Client.ListAsync(new() { PageToken = first.NextPageToken })
        );
        await Expect.ErrorAsync(
            StatusCode.InvalidArgument,
            "INVALID_PAGE_TOKEN",
            service.Client.ListAsync(new() { PageToken = "?" })
        );
    }

    [Fact]
    public async Task Only_a_job_that_has_ended_can_be_deleted()
    {
        await using var service = await Replica.StartAsync();
        var job = await service.Client.SubmitAsync(ScriptedSolver.Held(), "reusable");
        await Expect.ErrorAsync(StatusCode.FailedPrecondition, "JOB_NOT_ENDED", service.Client.DeleteAsync(job.Id));

        await service.Client.CancelAsync(job.Id);
        await service.Client.DeleteAsync(job.Id);

        await Expect.ErrorAsync(StatusCode.NotFound, "JOB_NOT_FOUND", service.Client.GetAsync(job.Id));
        Assert.NotEqual(job.Id, (await service.Client.SubmitAsync(Problems.Field(), "reusable")).Id);
    }

    [Fact]
    public async Task A_finished_job_serves_as_the_plan_in_force_as_its_regions_would()
    {
        await using var service = await Replica.StartAsync();
        var before = await service.Client.WatchAsync((await service.Client.SubmitAsync(Problems.Field())).Id);
        var byId = Problems.Field();
        byId.Robots.RemoveAt(2);
        var byRegions = byId.Clone();
        byId.PreviousJobId = before.Id;
        byRegions.PreviousRegions.Add(
            before.Partition.Regions.Select(region => new PreviousRegion
            {
                RobotId = region.RobotId,
                Polygons = { region.Polygons },
            })
        );

        var after = await service.Client.ComputeAsync(byId);

        Assert.Equal(await service.Client.ComputeAsync(byRegions), after);
        Assert.Contains(after.HandOvers, handOver => handOver.FromRobotId == "c");
        byRegions.PreviousJobId = before.Id;
        await Expect.ErrorAsync(
            StatusCode.InvalidArgument,
            "TWO_PREVIOUS_PLANS",
            service.Client.ComputeAsync(byRegions)
        );
        byId.PreviousJobId = (await service.Client.SubmitAsync(ScriptedSolver.Held())).Id;
        await Expect.ErrorAsync(
            StatusCode.FailedPrecondition,
            "PREVIOUS_JOB_HAS_NO_PLAN",
            service.Client.ComputeAsync(byId)
        );
    }

    [Fact]
    public async Task An_answer_that_fails_verification_is_an_error_and_a_defect_tells_no_secret()
    {
        await using var service = await Replica.StartAsync();
        service.ExpectsErrors = true;

        await Expect.ErrorAsync(
            StatusCode.Internal,
            "VERIFICATION_FAILED",
            service.Client.ComputeAsync(ScriptedSolver.Unverifiable())
        );
        var failed = await service.Client.WatchAsync((await service.Client.SubmitAsync(ScriptedSolver.Defective())).Id);

        Assert.Equal((JobState.Failed, "INTERNAL_ERROR", null), (failed.State, failed.Error.Reason, failed.Partition));
        Assert.DoesNotContain("secret", failed.ToString());
        Assert.Contains("An inner secret.", service.LogText);
    }

    [Fact]
    public async Task Reflection_lists_the_service()
    {
        await using var service = await Replica.StartAsync();
        using var call = new ServerReflection.ServerReflectionClient(service.Channel).ServerReflectionInfo(
            Calls.Patiently
        );

        await call.RequestStream.WriteAsync(new() { ListServices = "" });
        await call.RequestStream.CompleteAsync();

        var answer = Assert.Single(await call.ResponseStream.ReadAllAsync().ToListAsync());
        Assert.Contains(answer.ListServicesResponse.Service, listed =>
            listed.Name == "fleetpartition.v1.PartitionService"
        );
    }
}
