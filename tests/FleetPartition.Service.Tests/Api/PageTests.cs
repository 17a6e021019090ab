using System.Net;
using System.Text.Json.Nodes;
using FleetPartition.Server;
using FleetPartition.Server.Page;

namespace FleetPartition.Service.Tests.Api;

/// <summary>What the service gives the page. The page itself is tested in tests/page.</summary>
public sealed class PageTests
{
    private const string Strict =
        "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    [Theory]
    [InlineData(null, "")]
    [InlineData("http://127.0.0.1:9/{z}/{x}/{-y}.png?key=a;b", "; img-src 'self' http://127.0.0.1:9")]
    public async Task The_policy_opens_only_for_images_from_the_tile_server(string? tileUrl, string added)
    {
        await using var service = await Replica.StartAsync(
            new ServiceSettings { Tiles = TileSource.Of(tileUrl, null) }
        );

        var page = await service.Http.GetAsync("/");

        Assert.Equal(Strict + added, page.Headers.GetValues("Content-Security-Policy").Single());
    }

    [Theory]
    [InlineData("localhost/{z}/{x}/{y}.png", "takes a URL like")]
    [InlineData("http://{s}.localhost/{z}/{x}/{y}.png", "one host name")]
    [InlineData("http://me:secret@localhost/{z}/{x}/{y}.png", "no user or password")]
    [InlineData("http://localhost; script-src */{z}/{x}/{y}", "takes a URL like")]
    [InlineData("http://localhost:99999/{z}/{x}/{y}", "takes a URL like")]
    [InlineData("http://localhost/{z}/{x}.png?key=secret", "needs {z}, {x} and {y}")]
    [InlineData("http://localhost/{z}/{x}/{y}{r}.png", "nothing else in braces")]
    [InlineData(null, "needs --tile-url")]
    public void A_tile_url_that_cannot_work_is_refused_and_not_quoted(string? url, string cause)
    {
        var refusal = Assert.Throws<SettingsException>(() => TileSource.Of(url, "Our survey"));

        Assert.Contains(cause, refusal.Message);
        Assert.DoesNotContain("secret", refusal.Message);
    }

    [Fact]
    public async Task A_map_that_is_read_lists_its_parcels()
    {
        await using var service = await Replica.StartAsync();
        const string Table = """
            year;block;wkt
            2023;North;MULTIPOLYGON(((0 0,9 0,9 9,0 0)),((20 0,29 0,29 9,20 0)))
            2023;no-go zone;POLYGON((5 1,7 1,7 3,5 1))
            2023;South;POLYGON((40 0,49 0,49 9,40 0))
            """;

        var map = await Expect.JsonAsync(HttpStatusCode.OK, service.Http.PostAsync("/v1/problems", Table));

        Assert.Equal(
            """[{"name":"North","first_polygon":0,"polygon_count":2},{"name":"South","first_polygon":2,"polygon_count":1}]""",
            map["parcels"]!.ToJsonString()
        );
        Assert.Null(map["metres_per_unit"]);
        Assert.Null(map["control_points"]);
    }

    [Fact]
    public async Task A_projected_map_says_its_unit_and_its_place()
    {
        await using var service = await Replica.StartAsync();

        // Web Mercator doubles lengths at 60 degrees north, where y is 6378137 ln(tan 75°).
        const string Square = "SRID=3857;POLYGON((-50 8399688,50 8399688,50 8399788,-50 8399788))";
        var map = await Expect.JsonAsync(HttpStatusCode.OK, service.Http.PostAsync("/v1/problems", Square));

        var points = map["control_points"]!.AsArray();
        Assert.Equal(0.5, (double)map["metres_per_unit"]!, 0.002);
        Assert.Equal(25, points.Count);
        Assert.Equal([0, 8399738], Rounded(points[12]!["map"]!));
        Assert.Equal([0, 60], Rounded(points[12]!["wgs84"]!));

        static IEnumerable<double> Rounded(JsonNode pair) =>
            pair.AsArray().Select(each => Math.Round((double)each!, 5));
    }

    [Fact]
    public async Task Several_layers_are_refused_with_all_the_choices()
    {
        await using var service = await Replica.StartAsync();
        string[] names = [.. "abcdefghijkl".Select(letter => $"survey {letter}")];

        var refusal = await Expect.ProblemAsync(HttpStatusCode.BadRequest, "SEVERAL_MAPS", Post(""));

        Assert.Equal(names, refusal["choices"]!.AsArray().Select(choice => (string)choice!));
        await Expect.JsonAsync(HttpStatusCode.OK, Post($"?layer={names[^1]}"));

        async Task<HttpResponseMessage> Post(string query)
        {
            using var form = new MultipartFormDataContent();
            foreach (var name in names)
                form.Add(new StringContent("POLYGON((0 0,90 0,90 60,0 0))"), "map", $"{name}.wkt");
            return await service.Http.PostAsync($"/v1/problems{query}", form);
        }
    }
}
