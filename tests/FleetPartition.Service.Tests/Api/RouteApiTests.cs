using System.Net;
using FleetPartition.Jobs.Messages;

namespace FleetPartition.Service.Tests.Api;

public sealed class RouteApiTests
{
    private static Problem Field(double? endurance = null) =>
        new Core.Problem
        {
            Workspace = new() { Areas = [Generators.Shapes.Rectangle(0, 0, 90, 60)] },
            Robots =
            [
                new()
                {
                    Id = "a",
                    Start = new(5, 5),
                    Capacity = 2,
                    Endurance = endurance,
                },
                new() { Id = "b", Start = new(80, 10) },
            ],
            Options = new()
            {
                Routes = true,
                Swath = 4,
                Speed = 2,
                TurnTime = 3,
            },
        }.ToMessage();

    [Fact]
    public async Task Grpc_and_http_give_the_same_routes_as_the_library()
    {
        await using var service = await Replica.StartAsync();
        var problem = Field().ToModel();

        var plan = await service.Client.ComputeAsync(Field());
        var json = await Expect.JsonAsync(
            HttpStatusCode.OK,
            service.Http.PostAsync("/v1/partitions?routes=true&swath=4&speed=2&turnTime=3", Maps.Field())
        );

        Assert.Empty(new Generators.RouteOracle(problem, plan.ToModel()).Faults());
        Assert.Equal(
            Core.Partitioner.Partition(problem, null, TestContext.Current.CancellationToken).ToMessage(),
            plan
        );
        Assert.Equal(plan.RouteSummary.FinishTime, (double)json["route_summary"]!["finish_time"]!);
        Assert.Equal(
            plan.Regions[1].Route.Legs.Count,
            json["features"]![1]!["properties"]!["route"]!["legs"]!.AsArray().Count
        );
    }

    [Fact]
    public async Task A_shift_goes_on_from_an_answer_or_from_its_jobs_id_over_grpc_and_http()
    {
        await using var service = await Replica.StartAsync();
        using var call = service.Client.ComputePartitionAsync(
            new() { Problem = Field() },
            cancellationToken: TestContext.Current.CancellationToken
        );
        var plan = await call;
        var jobId = call.GetTrailers().GetValue("fleetpartition-job-id");
        Problem Next()
        {
            var problem = Field();
            problem.Robots[0].Home = problem.Robots[0].Start;
            problem.Robots.RemoveAt(1);
            problem.Progress.Add([
                new RobotProgress { RobotId = "a" },
                new RobotProgress { RobotId = "b", Length = 200 },
            ]);
            return problem;
        }

        var (byAnswer, byId) = (Next(), Next());
        (byAnswer.PreviousPlan, byId.PreviousJobId) = (plan, jobId);
        var rest = await service.Client.ComputeAsync(byAnswer);
        var json = await Expect.JsonAsync(
            HttpStatusCode.OK,
            service.Http.PostAsync(
                $"/v1/partitions?routes=true&swath=4&speed=2&turnTime=3&previousJobId={jobId}&progress=a%3D0&progress=b%3D200",
                Maps.Field()
            )
        );

        Assert.Equal(rest, await service.Client.ComputeAsync(byId));
        Assert.InRange(rest.RouteSummary.DoneShare, 0.1, 0.16);
        Assert.Equal(rest.RouteSummary.DoneShare, (double)json["route_summary"]!["done_share"]!, 1e-3);
        byAnswer.Progress[1].Length = 1e5;
        var refusal = await Expect.ErrorAsync(
            StatusCode.InvalidArgument,
            "PROGRESS_PAST_END",
            service.Client.ComputeAsync(byAnswer)
        );
        Assert.Equal("b", refusal.Metadata["robot_id"]);
    }

    [Fact]
    public async Task A_stored_job_keeps_its_sorties()
    {
        await using var service = await Replica.StartAsync();

        var job = await service.Client.WatchAsync((await service.Client.SubmitAsync(Field(endurance: 300))).Id);

        var sorties = job.Partition.Regions[0].Route.Sorties;
        Assert.InRange(sorties.Count, 2, 3);
        Assert.All(sorties, sortie => Assert.InRange(sortie.Time, 1, 300));
    }

    [Fact]
    public async Task Refusals_name_the_robot_and_the_field()
    {
        await using var service = await Replica.StartAsync();

        var tired = await Expect.ErrorAsync(
            StatusCode.InvalidArgument,
            "ENDURANCE_TOO_SHORT",
            service.Client.ComputeAsync(Field(endurance: 10))
        );
        var noSwath = await Expect.ProblemAsync(
            HttpStatusCode.BadRequest,
            "MISSING_SWATH",
            service.Http.PostAsync("/v1/jobs?routes=true", Maps.Field())
        );

        Assert.Equal(("a", "a"), (tired.Metadata["robot_id"], (string?)noSwath["robotId"]));
        await Expect.ProblemAsync(
            HttpStatusCode.BadRequest,
            "SWATH_TOO_SMALL",
            service.Http.PostAsync("/v1/jobs?routes=true&swath=0.0001", Maps.Field())
        );
        await Expect.ProblemAsync(
            HttpStatusCode.BadRequest,
            "INVALID_PARAMETER",
            service.Http.PostAsync("/v1/jobs?routes=true&swath=1&speed=0", Maps.Field())
        );
    }
}
