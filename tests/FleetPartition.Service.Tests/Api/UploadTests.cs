using System.Net;

namespace FleetPartition.Service.Tests.Api;

public sealed class UploadTests
{
    [Fact]
    public async Task A_form_picks_a_layer_and_a_parcel_and_adds_obstacles_and_a_length_with_a_unit()
    {
        await using var service = await Replica.StartAsync();
        const string Parcels = "name;wkt\nNorth;POLYGON((0 0,100 0,100 60,0 60))\nSouth;POLYGON((0 -9,9 -9,9 -1))";
        using var form = new MultipartFormDataContent
        {
            { new StringContent(Parcels), "map", "parcels.csv" },
            { new StringContent("POLYGON((0 0,500 0,0 500))"), "map", "soil.wkt" },
            { new StringContent("POLYGON((50 -1,101 -1,101 61,50 61))"), "obstacles", "barn.wkt" },
            { new StringContent("name=North"), "where" },
        };
        var posted = service.Http.PostAsync("/v1/jobs?robots=1&layer=parcels&safetyMargin=500cm", form);
        var id = (string)(await Expect.JsonAsync(HttpStatusCode.Accepted, posted))["id"]!;

        var result = await Expect.JsonAsync(HttpStatusCode.OK, service.Http.GetAsync($"/v1/jobs/{id}/result?wait=60"));
        Assert.Equal(40 * 50, (double)result["area"]!, 1e-6);
        Assert.Contains("MAP_READ_AS_METRES", result["notices"]!.AsArray().Select(notice => (string?)notice!["code"]));
        await Expect.ProblemAsync(
            HttpStatusCode.BadRequest,
            "NOTHING_PICKED",
            service.Http.PostAsync("/v1/jobs?robots=1&where=name%3DEast", Parcels)
        );
    }
}
