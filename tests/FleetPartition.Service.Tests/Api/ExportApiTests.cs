using System.IO.Compression;
using System.Net;
using System.Text.Json.Nodes;
using FleetPartition.Server.Http;

namespace FleetPartition.Service.Tests.Api;

public sealed class ExportApiTests
{
    private const string Routes = "robots=2&search=fast&routes=true&swath=6";

    [Fact]
    public async Task A_stored_job_with_close_routes_gives_fences_and_names_the_option_for_missions()
    {
        await using var service = await Replica.StartAsync();
        var close = await ResultPathAsync(service, Routes);

        var refusal = await Expect.ProblemAsync(
            HttpStatusCode.BadRequest,
            "ROUTE_TOO_NEAR_OBSTACLE",
            service.Http.GetAsync($"{close}&altitude=30")
        );
        var fences = await service.Http.GetAsync(close);
        var missions = await service.Http.GetAsync(
            $"{await ResultPathAsync(service, Routes + "&robotWidth=5m")}&altitude=30"
        );

        Assert.Contains("--robot-width 5m (robotWidth in HTTP)", (string?)refusal["detail"]);
        Assert.Equal("20 20", await FirstCommandsAsync(fences));
        Assert.Superset(new HashSet<string?> { "FENCES_ONLY", "PATH_NEAR_OBSTACLE" }, CodesOf(fences));
        Assert.Equal("22 22", await FirstCommandsAsync(missions));
    }

    [Fact]
    public async Task A_request_for_missions_plans_its_routes_clear_of_obstacles()
    {
        await using var service = await Replica.StartAsync();

        var missions = await service.Http.PostAsync(
            $"/v1/partitions?{Routes}&format=qgroundcontrol&altitude=100ft&fencePoints=16",
            Maps.Meadow
        );

        Assert.Equal("22 22", await FirstCommandsAsync(missions));
        Assert.Contains("ROUTES_CLEAR_OF_FENCES", CodesOf(missions));
        Assert.DoesNotContain("PATH_NEAR_OBSTACLE", CodesOf(missions));
    }

    [Theory]
    [InlineData("format=qgroundcontrol&altitude=30", "FORMAT_CANNOT_HOLD_PLAN")]
    [InlineData("format=qgroundcontrol&altitude=-1", "INVALID_PARAMETER")]
    [InlineData("format=qgroundcontrol&fencePoints=8.5", "INVALID_PARAMETER")]
    public async Task An_export_that_cannot_be_had_is_refused(string query, string reason)
    {
        await using var service = await Replica.StartAsync();

        await Expect.ProblemAsync(
            HttpStatusCode.BadRequest,
            reason,
            service.Http.PostAsync($"/v1/partitions?robots=2&{query}", Maps.Meadow)
        );
    }

    [Fact]
    public void Notices_with_any_names_make_a_short_header_of_printable_ASCII()
    {
        var notice = new Core.Notice { Code = "A", Message = new string('机', 500) + "\r\nSet-Cookie: a. The remedy." };

        var header = NoticesHeader.Of(Enumerable.Range(0, 1000).Select(i => notice with { Code = $"CODE_{i % 12}" }));

        Assert.Matches("^[ -~]{1,3500}$", header);
        Assert.Equal(
            12,
            JsonNode
                .Parse(header)!
                .AsArray()
                .Count(each => ((string)each!["message"]!).EndsWith("The remedy.", StringComparison.Ordinal))
        );
    }

    private static async Task<string> ResultPathAsync(Replica service, string query)
    {
        var job = await Expect.JsonAsync(
            HttpStatusCode.Accepted,
            service.Http.PostAsync($"/v1/jobs?{query}", Maps.Meadow)
        );
        return $"/v1/jobs/{job["id"]}/result?wait=60&format=qgroundcontrol";
    }

    private static async Task<string> FirstCommandsAsync(HttpResponseMessage response)
    {
        using var zip = new ZipArchive(await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync());
        return string.Join(
            ' ',
            zip.Entries.Select(entry => (int)JsonNode.Parse(entry.Open())!["mission"]!["items"]![0]!["command"]!)
        );
    }

    private static HashSet<string?> CodesOf(HttpResponseMessage response) =>
        [
            .. JsonNode
                .Parse(response.Headers.GetValues("FleetPartition-Notices").Single())!
                .AsArray()
                .Select(notice => (string?)notice!["code"]),
        ];
}
