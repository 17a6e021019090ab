using System.Net;
using FleetPartition.Server;
using static FleetPartition.V1.PartitionService;

namespace FleetPartition.Service.Tests.Access;

public sealed class TlsTests : IDisposable
{
    private readonly Authority authority = new();

    public void Dispose() => authority.Dispose();

    [Fact]
    public async Task With_a_certificate_both_apis_speak_tls_and_the_probe_port_stays_plain()
    {
        await using var service = await Replica.StartAsync(Secured());

        await new PartitionServiceClient(service.Connect(handler: authority.Client())).SubmitAsync(Problems.Field());

        Assert.Single(
            (
                await Expect.JsonAsync(
                    HttpStatusCode.OK,
                    service.ConnectHttp(handler: authority.Client()).GetAsync("/v1/jobs")
                )
            )["jobs"]!.AsArray()
        );
        Assert.Equal(
            ("https", "https", "http"),
            (service.Ports.Grpc.Scheme, service.Ports.Http.Scheme, service.Ports.Probe!.Scheme)
        );
        Assert.Equal("live\n", await service.Http.GetStringAsync(new Uri(service.Ports.Probe, "/healthz")));
    }

    [Fact]
    public async Task Mutual_tls_admits_only_the_authoritys_valid_certificates_and_each_is_a_client_of_its_own()
    {
        await using var service = await Replica.StartAsync(Secured() with { TlsClientCa = authority.File });
        using var stranger = new Authority();
        PartitionServiceClient As((string, string)? identity) =>
            new(service.Connect(handler: authority.Client(identity)));

        var job = await As(authority.Issue("farm")).SubmitAsync(Problems.Field());

        Assert.Equal(job.Id, (await As(authority.Issue("farm")).GetAsync(job.Id)).Id);
        await Expect.ErrorAsync(StatusCode.NotFound, "JOB_NOT_FOUND", As(authority.Issue("depot")).GetAsync(job.Id));
        foreach (
            var identity in new (string, string)?[]
            {
                null,
                stranger.Issue("farm"),
                authority.Issue("farm", expired: true),
            }
        )
        {
            await Assert.ThrowsAsync<RpcException>(() => As(identity).GetAsync(job.Id));
            await Assert.ThrowsAsync<HttpRequestException>(() =>
                service.ConnectHttp(handler: authority.Client(identity)).GetAsync("/v1/jobs")
            );
        }
    }

    [Fact]
    public async Task A_key_that_is_not_the_certificates_stops_the_start()
    {
        var refusal = await Assert.ThrowsAsync<SettingsException>(() =>
            Replica.StartAsync(Secured() with { TlsKey = authority.Issue("other").Key })
        );

        Assert.Contains("--tls-cert", refusal.Message);
    }

    private ServiceSettings Secured()
    {
        var (certificate, key) = authority.Issue("service");
        return new()
        {
            TlsCert = certificate,
            TlsKey = key,
            ProbePort = 0,
        };
    }
}
