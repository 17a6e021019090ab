using System.Net;
using FleetPartition.Jobs.Messages;

namespace FleetPartition.Service.Tests.Api;

/// <summary>Problems whose ground is a line, and whose fleet is a limit of area.</summary>
public sealed class ImpliedProblemTests
{
    private static Problem Dike(double maxArea) =>
        new()
        {
            Workspace = new()
            {
                Corridors =
                {
                    new Corridor { Line = { Testing.Problems.At(0, 0), Testing.Problems.At(300, 0) }, Width = 10 },
                },
            },
            Options = new()
            {
                MaxArea = maxArea,
                Overlap = 2,
                Search = SearchLevel.Fast,
            },
        };

    [Fact]
    public async Task A_stored_job_has_the_librarys_answer_and_can_be_downloaded()
    {
        await using var service = await Replica.StartAsync();

        var job = await service.Client.WatchAsync((await service.Client.SubmitAsync(Dike(1000), "dike")).Id);
        var json = await Expect.JsonAsync(
            HttpStatusCode.OK,
            service.Http.GetAsync($"/v1/jobs/{job.Id}/result", TestContext.Current.CancellationToken)
        );

        Assert.Equal(
            Core.Partitioner.Partition(Dike(1000).ToModel(), null, TestContext.Current.CancellationToken).ToMessage(),
            job.Partition
        );
        Assert.Equal(3, json["features"]!.AsArray().Count(feature => feature!["properties"]!["outline"] is not null));
        Assert.Equal(job.Id, (await service.Client.SubmitAsync(Dike(1000), "dike")).Id);
        await Expect.ErrorAsync(StatusCode.InvalidArgument, "TOO_MANY_ROBOTS", service.Client.SubmitAsync(Dike(1)));
    }

    [Fact]
    public async Task Http_takes_a_width_and_an_area_with_units()
    {
        await using var service = await Replica.StartAsync();

        var json = await Expect.JsonAsync(
            HttpStatusCode.OK,
            service.Http.PostAsync(
                "/v1/partitions?corridorWidth=10m&maxArea=0.2ha&search=fast",
                "LINESTRING(0 0, 300 0)"
            )
        );

        Assert.Equal((3000, 2), ((double)json["area"]!, json["features"]!.AsArray().Count));
    }
}
