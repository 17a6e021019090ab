using System.Net;
using FleetPartition.Formats;

namespace FleetPartition.Service.Tests.Api;

public sealed class HttpTests
{
    [Fact]
    public async Task A_posted_file_is_a_job_that_grpc_sees_too()
    {
        await using var service = await Replica.StartAsync();
        var posted = service.Http.PostAsync("/v1/jobs?method=hert-lumelsky", Maps.Field());
        var id = (string)(await Expect.JsonAsync(HttpStatusCode.Accepted, posted))["id"]!;

        var job = await Expect.JsonAsync(
            HttpStatusCode.OK,
            service.Http.GetAsync($"{(await posted).Headers.Location}?wait=60")
        );
        var result = await Expect.JsonAsync(HttpStatusCode.OK, service.Http.GetAsync($"/v1/jobs/{id}/result"));
        var listed = await Expect.JsonAsync(HttpStatusCode.OK, service.Http.GetAsync("/v1/jobs?state=succeeded"));

        Assert.Equal(("succeeded", 2), ((string?)job["state"], (int)job["robotCount"]!));
        Assert.Equal(
            ["a", "b"],
            result["features"]!
                .AsArray()
                .Select(feature => (string?)feature!["properties"]!["robot_id"])
                .OfType<string>()
        );
        Assert.Equal(job.ToJsonString(), Assert.Single(listed["jobs"]!.AsArray())!.ToJsonString());
        Assert.Equal(3600, (await service.Client.GetAsync(id)).Partition.Regions[0].Area, 1e-5);
        Assert.Equal(HttpStatusCode.NoContent, (await service.Http.DeleteAsync($"/v1/jobs/{id}")).StatusCode);
        await Expect.ProblemAsync(
            HttpStatusCode.NotFound,
            "JOB_NOT_FOUND",
            service.Http.GetAsync($"/v1/jobs/{id}/result")
        );
    }

    [Fact]
    public async Task A_result_comes_in_every_format_as_a_download_that_cannot_run()
    {
        await using var service = await Replica.StartAsync();
        const string Wgs84 =
            """{"type":"Polygon","coordinates":[[[5,52],[5.002,52],[5.002,52.001],[5,52.001],[5,52]]]}""";
        var ids = new List<string?>();
        foreach (var map in new[] { Maps.Field(), Wgs84 })
            ids.Add(
                (string?)
                    (
                        await Expect.JsonAsync(
                            HttpStatusCode.Accepted,
                            service.Http.PostAsync("/v1/jobs?robots=2&routes=true&swath=20", map)
                        )
                    )["id"]
            );

        foreach (var format in PlanFormat.All)
        {
            // Some formats hold only one of the two frames.
            var answers = await Task.WhenAll(
                ids.Select(id => service.Http.GetAsync($"/v1/jobs/{id}/result?format={format.Name}&wait=60"))
            );
            Assert.All(answers, answer =>
                Assert.True(answer.StatusCode is HttpStatusCode.OK or HttpStatusCode.BadRequest)
            );
            var file = answers.First(answer => answer.IsSuccessStatusCode);
            Assert.Equal(
                (format.MediaType, "attachment"),
                (file.Content.Headers.ContentType?.MediaType, file.Content.Headers.ContentDisposition?.DispositionType)
            );
            Assert.Contains("sandbox", file.Headers.GetValues("Content-Security-Policy").Single());
        }
    }

    [Fact]
    public async Task A_form_carries_the_map_the_robots_and_options()
    {
        await using var service = await Replica.StartAsync();
        var robots =
            """{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"id":"solo"},"geometry":{"type":"Point","coordinates":[1,1]}}]}""";
        using var form = new MultipartFormDataContent
        {
            { new StringContent(Maps.Field()), "map", "../field.geojson" },
            { new StringContent(robots), "robots", "fleet.geojson" },
            { new StringContent("true"), "includeCoverage" },
        };

        var job = await Expect.JsonAsync(HttpStatusCode.Accepted, service.Http.PostAsync("/v1/jobs", form));

        var region = Assert.Single((await service.Client.WatchAsync((string)job["id"]!)).Partition.Regions);
        Assert.Equal("solo", region.RobotId);
        Assert.NotEmpty(region.Coverage.Cells);
    }

    [Fact]
    public async Task A_map_that_was_read_or_stored_gives_the_same_plan_and_a_preview_is_not_listed()
    {
        await using var service = await Replica.StartAsync();
        async Task<string> Post(string path, string map) =>
            (await Expect.JsonAsync(HttpStatusCode.OK, service.Http.PostAsync(path, map))).ToJsonString();
        var id = (string?)
            (await Expect.JsonAsync(HttpStatusCode.Accepted, service.Http.PostAsync("/v1/jobs", Maps.Field())))["id"];
        var plan = (
            await Expect.JsonAsync(HttpStatusCode.OK, service.Http.GetAsync($"/v1/jobs/{id}/result?wait=60"))
        ).ToJsonString();

        Assert.Equal(plan, await Post("/v1/partitions", await Post("/v1/problems", Maps.Field())));
        Assert.Equal(plan, await Post("/v1/partitions", await service.Http.GetStringAsync($"/v1/jobs/{id}/problem")));
        Assert.Single((await service.Client.ListAsync()).Jobs);
    }

    [Fact]
    public async Task A_job_can_be_repeated_safely_polled_and_cancelled()
    {
        await using var service = await Replica.StartAsync();
        service.Http.DefaultRequestHeaders.Add("Idempotency-Key", "once");
        var first = await Expect.JsonAsync(
            HttpStatusCode.Accepted,
            service.Http.PostAsync("/v1/jobs", Maps.Field("hold"))
        );
        var again = await Expect.JsonAsync(
            HttpStatusCode.Accepted,
            service.Http.PostAsync("/v1/jobs", Maps.Field("hold"))
        );
        var path = $"/v1/jobs/{first["id"]}";

        Assert.Equal((string?)first["id"], (string?)again["id"]);
        await Expect.ProblemAsync(
            HttpStatusCode.Conflict,
            "JOB_NOT_ENDED",
            service.Http.GetAsync($"{path}/result?wait=0.1")
        );
        Assert.Equal(
            "cancelled",
            (string?)(await Expect.JsonAsync(HttpStatusCode.OK, service.Http.PostAsync($"{path}/cancel", "")))["state"]
        );
        await Expect.ProblemAsync(HttpStatusCode.Conflict, "JOB_CANCELLED", service.Http.GetAsync($"{path}/result"));
        await service.Solver.UntilHoldingAsync(0);
    }

    [Fact]
    public async Task A_refusal_names_the_field_the_robot_and_the_place()
    {
        await using var service = await Replica.StartAsync();

        var problem = await Expect.JsonAsync(
            HttpStatusCode.BadRequest,
            service.Http.PostAsync("/v1/partitions", Maps.Field("<b>", "500,7"))
        );

        Assert.Equal(
            ("robots[0].start", "<b>", 500, 7),
            (
                (string?)problem["field"],
                (string?)problem["robotId"],
                (int)problem["place"]!["x"]!,
                (int)problem["place"]!["y"]!
            )
        );
    }

    [Theory]
    [InlineData("/v1/jobs?metod=compact", "text/plain", "{}", "UNKNOWN_PARAMETER")]
    [InlineData("/v1/jobs?method=voronoi", "text/plain", "{}", "INVALID_PARAMETER")]
    [InlineData("/v1/jobs?robotWidth=NaN", "text/plain", "{}", "INVALID_PARAMETER")]
    [InlineData("/v1/jobs?robots=2&robots=3", "text/plain", "{}", "INVALID_PARAMETER")]
    [InlineData("/v1/jobs", "text/plain", "", "MISSING_MAP")]
    [InlineData("/v1/jobs", "multipart/form-data; boundary=x", "--x\r\nno header", "MALFORMED_REQUEST")]
    [InlineData("/v1/jobs", "multipart/form-data", "no boundary", "MALFORMED_REQUEST")]
    public async Task A_slip_in_a_request_is_refused_and_not_ignored(
        string path,
        string type,
        string body,
        string reason
    )
    {
        await using var service = await Replica.StartAsync();
        using var content = new StringContent(body, System.Net.Http.Headers.MediaTypeHeaderValue.Parse(type));

        await Expect.ProblemAsync(HttpStatusCode.BadRequest, reason, service.Http.PostAsync(path, content));
    }

    [Fact]
    public async Task The_OpenAPI_description_is_as_pinned()
    {
        await using var service = await Replica.StartAsync();

        Expect.Snapshot("openapi.json", await service.Http.GetStringAsync("/openapi.json"));
    }
}
