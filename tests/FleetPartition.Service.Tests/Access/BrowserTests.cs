using System.Net;
using FleetPartition.Server;

namespace FleetPartition.Service.Tests.Access;

/// <summary>Every request goes to the test's own port. Only its headers say what a browser would.</summary>
public sealed class BrowserTests
{
    [Theory]
    [InlineData("localhost:8080", null, null, null)]
    [InlineData("localhost:8080", "http://localhost:8080", "same-origin", null)]
    [InlineData("[::1]:8080", "http://[::1]:8080", null, null)]
    [InlineData("fleet.example", "http://fleet.example", null, null)]
    [InlineData("localhost:8080", "https://other.example", "cross-site", "CROSS_SITE_REQUEST")]
    [InlineData("localhost:8080", "http://localhost:3000", "same-site", "CROSS_SITE_REQUEST")]
    [InlineData("localhost:8080", "http://localhost:3000", null, "CROSS_SITE_REQUEST")]
    [InlineData("localhost:8080", "null", null, "CROSS_SITE_REQUEST")]
    [InlineData("rebound.example:8080", "http://rebound.example:8080", null, "HOST_NOT_ALLOWED")]
    [InlineData("localhost.rebound.example", null, null, "HOST_NOT_ALLOWED")]
    public async Task Only_the_services_own_page_can_use_the_api(
        string host,
        string? origin,
        string? fetchSite,
        string? refusal
    )
    {
        await using var service = await Replica.StartAsync(new ServiceSettings { AllowedHosts = ["fleet.example"] });
        using var request = new HttpRequestMessage(HttpMethod.Post, "/v1/jobs")
        {
            Content = new StringContent(Maps.Field()),
            Headers = { Host = host },
        };
        if (origin is not null)
            request.Headers.Add("Origin", origin);
        if (fetchSite is not null)
            request.Headers.Add("Sec-Fetch-Site", fetchSite);

        var call = service.Http.SendAsync(request);

        await (
            refusal is null
                ? Expect.JsonAsync(HttpStatusCode.Accepted, call)
                : Expect.ProblemAsync(HttpStatusCode.Forbidden, refusal, call)
        );
        Assert.False((await call).Headers.Contains("Access-Control-Allow-Origin"));
        Assert.Equal(refusal is null ? 1 : 0, (await service.Client.ListAsync()).Jobs.Count);
    }
}
