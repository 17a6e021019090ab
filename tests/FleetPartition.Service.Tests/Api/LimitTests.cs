using System.Net;
using FleetPartition.Jobs;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Intake;
using FleetPartition.Server;
using FleetPartition.Server.Access;
using Google.Protobuf;
using Google.Rpc;

namespace FleetPartition.Service.Tests.Api;

public sealed class LimitTests
{
    [Fact]
    public async Task A_problem_at_a_limit_is_taken_and_one_past_it_is_refused_by_name()
    {
        await using var service = await Replica.StartAsync(new JobSettings { MaxVertices = 50, MaxRobots = 2 });
        var closed = Problems.Disc(50);
        closed.Workspace.Areas[0].Shell.Points.Add(closed.Workspace.Areas[0].Shell.Points[0]);

        Assert.Equal(50, (await service.Client.SubmitAsync(closed)).VertexCount);
        var vertices = await Expect.ErrorAsync(
            StatusCode.InvalidArgument,
            "TOO_MANY_VERTICES",
            service.Client.SubmitAsync(Problems.Disc(51))
        );
        var robots = await Expect.ErrorAsync(
            StatusCode.InvalidArgument,
            "TOO_MANY_ROBOTS",
            service.Client.ComputeAsync(Problems.Field())
        );
        await Expect.ProblemAsync(
            HttpStatusCode.BadRequest,
            "TOO_MANY_ROBOTS",
            service.Http.PostAsync("/v1/jobs?robots=99999999999", Maps.Field())
        );

        Assert.Equal(
            ("51", "50", "2"),
            (vertices.Metadata["count"], vertices.Metadata["limit"], robots.Metadata["limit"])
        );
    }

    [Fact]
    public void A_small_problem_is_heavy_if_it_asks_for_a_long_search()
    {
        Lane LaneOf(Options options)
        {
            var problem = Problems.Field();
            problem.Options = options;
            return ProblemSize.Within(new JobSettings(), problem).Lane;
        }

        Assert.Equal(Lane.Light, LaneOf(new() { Routes = true }));
        Assert.Equal(Lane.Heavy, LaneOf(new() { Search = SearchLevel.Best }));
    }

    [Fact]
    public async Task A_request_is_held_to_its_size_however_it_is_sent()
    {
        await using var service = await Replica.StartAsync(new ServiceSettings { MaxRequestBytes = 100_000 });
        var large = new SubmitJobRequest { RequestId = new('x', 100_000) };
        using var chunked = new HttpRequestMessage(HttpMethod.Post, "/v1/jobs")
        {
            Content = new StringContent(new(' ', 100_001)),
            Headers = { TransferEncodingChunked = true },
        };

        await Expect.ErrorAsync(
            StatusCode.ResourceExhausted,
            "REQUEST_TOO_LARGE",
            service.Client.SubmitJobAsync(large).ResponseAsync
        );
        await Expect.ErrorAsync(
            StatusCode.ResourceExhausted,
            "REQUEST_TOO_LARGE",
            service.Client.SubmitJobAsync(large, Calls.Gzipped).ResponseAsync
        );
        await Expect.ProblemAsync(
            HttpStatusCode.RequestEntityTooLarge,
            "REQUEST_TOO_LARGE",
            service.Http.SendAsync(chunked)
        );
        await Expect.ProblemAsync(
            HttpStatusCode.RequestEntityTooLarge,
            "REQUEST_TOO_LARGE",
            service.ConnectHttp().PostAsync("/v1/jobs", new string(' ', 100_001))
        );
        await Expect.JsonAsync(
            HttpStatusCode.Accepted,
            service.ConnectHttp().PostAsync("/v1/jobs", Maps.Field().PadRight(100_000))
        );
        Answers.Check(
            Problems.Field(),
            await service.Client.ComputePartitionAsync(new() { Problem = Problems.Field() }, Calls.Gzipped)
        );
    }

    [Fact]
    public async Task A_request_past_the_frameworks_own_limits_gets_through_to_ours()
    {
        await using var service = await Replica.StartAsync();
        var request = new SubmitJobRequest { Problem = Problems.Field(), RequestId = new('x', 31_000_000) };

        await Expect.ErrorAsync(
            StatusCode.InvalidArgument,
            "INVALID_REQUEST_ID",
            service.Client.SubmitJobAsync(request).ResponseAsync
        );
    }

    [Fact]
    public async Task Large_calls_on_one_connection_take_turns_without_blocking_each_other()
    {
        await using var service = await Replica.StartAsync(new ServiceSettings { MaxRequestBytes = 4_000_000 });

        var calls = Enumerable
            .Range(0, 24)
            .Select(_ => service.Client.SubmitAsync(Problems.Field(), new('x', 3_900_000)))
            .ToList();

        foreach (var call in calls)
            await Expect.ErrorAsync(StatusCode.InvalidArgument, "INVALID_REQUEST_ID", call);
    }

    [Fact]
    public async Task Past_the_most_large_requests_that_may_wait_one_is_refused_and_a_small_one_is_not()
    {
        var settings = new ServiceSettings();
        using var limits = new ClientLimits(settings);
        using var giveUp = new CancellationTokenSource();
        Task<System.Threading.RateLimiting.RateLimitLease?> Largest() =>
            limits.ReserveMemoryAsync(settings.MaxRequestBytes, weight: 8, giveUp.Token).AsTask();
        using var holder = await Largest();
        var waiting = Enumerable.Range(0, ClientLimits.MaxWaiting).Select(_ => Largest()).ToList();

        Assert.Equal("TOO_MANY_UPLOADS", (await Assert.ThrowsAsync<ServiceException>(Largest)).Reason);
        Assert.Null(await limits.ReserveMemoryAsync(1000, weight: 8, giveUp.Token));

        await giveUp.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(waiting));
    }

    [Fact]
    public async Task A_large_call_that_waits_for_its_job_holds_up_no_upload()
    {
        await using var service = await Replica.StartAsync();
        var large = new Problem(ScriptedSolver.Held()) { Workspace = Problems.Disc(60_000).Workspace };
        using var waiting = service.Client.ComputePartitionAsync(new() { Problem = large });
        await service.Solver.UntilHoldingAsync(1);

        // Of unknown length, it needs all the room that there is.
        using var upload = new HttpRequestMessage(HttpMethod.Post, "/v1/jobs")
        {
            Content = new StringContent(Maps.Field()),
            Headers = { TransferEncodingChunked = true },
        };

        await Expect.JsonAsync(HttpStatusCode.Accepted, service.Http.SendAsync(upload));
        await service.Client.CancelAsync((await service.Client.ListAsync()).Jobs[^1].Id);
    }

    [Fact]
    public async Task A_flood_of_empty_messages_or_of_noise_is_refused_before_it_is_parsed()
    {
        await using var service = await Replica.StartAsync(new JobSettings { MaxVertices = 100, MaxRobots = 10 });
        Task Send(byte[] message) => service.Channel.CallWithBytesAsync("SubmitJob", message);
        var hollow = new SubmitJobRequest
        {
            Problem = new() { Workspace = new() { Areas = { Enumerable.Repeat(new Polygon(), 5000) } } },
        };

        await Expect.ErrorAsync(StatusCode.InvalidArgument, "TOO_MANY_VERTICES", Send(hollow.ToByteArray()));
        await Expect.ErrorAsync(StatusCode.InvalidArgument, "MALFORMED_REQUEST", Send(hollow.ToByteArray()[..100]));
        await Expect.ErrorAsync(StatusCode.InvalidArgument, "MALFORMED_REQUEST", Send([0, 0]));
        await Expect.ErrorAsync(StatusCode.InvalidArgument, "MALFORMED_REQUEST", Send([0x12, 1, 0xFF]));
        await Expect.ErrorAsync(
            StatusCode.InvalidArgument,
            "MALFORMED_REQUEST",
            Send([.. Enumerable.Repeat((byte)0xFF, 40)])
        );
    }

    [Fact]
    public async Task A_robots_id_is_limited_in_characters_whatever_their_encoding()
    {
        await using var service = await Replica.StartAsync();
        var problem = Problems.Field();
        problem.Robots[0].Id = string.Concat(Enumerable.Repeat("🚜", 256));

        Assert.Equal(problem.Robots[0].Id, (await service.Client.ComputeAsync(problem)).Regions[0].RobotId);

        problem.Robots[0].Id += "🚜";
        var refusal = await Expect.ErrorAsync(
            StatusCode.InvalidArgument,
            "ROBOT_ID_TOO_LONG",
            service.Client.ComputeAsync(problem)
        );
        Assert.Equal("257", refusal.Metadata["count"]);
    }

    [Fact]
    public async Task Heavy_jobs_that_fill_their_workers_and_their_queue_hold_up_no_small_job()
    {
        await using var service = await Replica.StartAsync(new JobSettings { Workers = 1, MaxQueue = 1 });
        var heavy = ScriptedSolver.Held(SearchLevel.Best);
        await service.Client.StartAsync(heavy);
        var waiting = await service.Client.SubmitAsync(heavy, "waiting");

        var refused = service.Client.SubmitAsync(heavy);

        await Expect.ErrorAsync(StatusCode.ResourceExhausted, "QUEUE_FULL", refused);
        Assert.Equal(
            1,
            ((RpcException)refused.Exception!.InnerException!).GetRpcStatus()!.GetDetail<RetryInfo>().RetryDelay.Seconds
        );
        var overHttp = service.Http.PostAsync("/v1/jobs?search=best", Maps.Field());
        await Expect.ProblemAsync(HttpStatusCode.TooManyRequests, "QUEUE_FULL", overHttp);
        Assert.Equal(TimeSpan.FromSeconds(1), (await overHttp).Headers.RetryAfter?.Delta);
        Assert.Equal(waiting.Id, (await service.Client.SubmitAsync(heavy, "waiting")).Id);
        Answers.Check(Problems.Field(), await service.Client.ComputeAsync(Problems.Field()));
    }

    [Fact]
    public async Task A_job_past_the_time_limit_fails_and_frees_its_worker()
    {
        await using var service = await Replica.StartAsync(
            new JobSettings { TimeLimit = TimeSpan.FromMilliseconds(300) }
        );

        var info = await Expect.ErrorAsync(
            StatusCode.DeadlineExceeded,
            "TIME_LIMIT_EXCEEDED",
            service.Client.ComputeAsync(ScriptedSolver.Held(SearchLevel.Best))
        );

        Assert.Equal("0.3", info.Metadata["limit"]);
        await service.Solver.UntilHoldingAsync(0);
    }

    [Fact]
    public async Task One_clients_rate_limit_does_not_touch_another()
    {
        await using var service = await Replica.StartAsync(
            new ServiceSettings { RateLimit = 1, ApiKeys = "busy:0123456789abcdef,calm:fedcba9876543210" }
        );
        var busy = new PartitionService.PartitionServiceClient(service.Connect("0123456789abcdef"));

        await Expect.ErrorAsync(
            StatusCode.ResourceExhausted,
            "RATE_LIMITED",
            Task.WhenAll(Enumerable.Range(0, 100).Select(_ => busy.ListAsync()))
        );

        await Expect.JsonAsync(HttpStatusCode.OK, service.ConnectHttp("fedcba9876543210").GetAsync("/v1/jobs"));
    }

    [Fact]
    public void The_rate_limit_is_off_only_for_anonymous_use_on_loopback()
    {
        Assert.Equal(0, new ServiceSettings().EffectiveRateLimit);
        Assert.Equal(200, new ServiceSettings { ApiKeysFile = "keys" }.EffectiveRateLimit);
        Assert.Equal(200, new ServiceSettings { Host = IPAddress.Any, AllowAnonymous = true }.EffectiveRateLimit);
    }
}
