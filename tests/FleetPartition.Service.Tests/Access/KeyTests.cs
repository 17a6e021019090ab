using System.Net;
using FleetPartition.Server;
using FleetPartition.Server.Access;
using Google.Protobuf;
using Grpc.Health.V1;
using Serilog.Events;

namespace FleetPartition.Service.Tests.Access;

public sealed class KeyTests
{
    private const string Owner = "owner-key-0123456789";
    private const string OwnerRotated = "owner-key-9876543210";
    private const string Other = "other-key-0123456789";

    private static readonly ServiceSettings Locked = new()
    {
        ApiKeys = $"farm:{Owner},farm:{OwnerRotated},depot:{Other}",
        ProbePort = 0,
        LogLevel = LogEventLevel.Debug,
    };

    /// <summary>
    /// The RPCs and routes come from the service's own descriptions, so a new one cannot be forgotten here.
    /// </summary>
    [Theory]
    [InlineData(null)]
    [InlineData("wrong-key-0123456789")]
    [InlineData(Owner + "0")]
    [InlineData(Other)]
    public async Task No_rpc_or_route_gives_away_or_changes_anothers_job(string? key)
    {
        await using var service = await Replica.StartAsync(Locked);
        var owner = new PartitionService.PartitionServiceClient(service.Connect(Owner));
        var ended = await owner.WatchAsync((await owner.SubmitAsync(Problems.Field(), "mine")).Id);
        var running = await owner.StartAsync(ScriptedSolver.Held());
        var known = key == Other;

        foreach (var id in new[] { ended.Id, running.Id })
        {
            await TryEveryRpcAsync(service.Connect(key), id, known);
            await TryEveryRouteAsync(service.ConnectHttp(key), id, known);
        }

        Assert.Equal(ended, await owner.GetAsync(ended.Id));
        Assert.Equal(JobState.Running, (await owner.GetAsync(running.Id)).State);
        Assert.DoesNotContain("-key-", service.LogText);
    }

    [Fact]
    public async Task Wrong_keys_are_logged_with_their_address_but_cannot_fill_the_log()
    {
        await using var service = await Replica.StartAsync(Locked with { LogLevel = LogEventLevel.Warning });
        var http = service.ConnectHttp("wrong-key-0123456789");

        for (var i = 0; i < 20; i++)
            await Expect.ProblemAsync(HttpStatusCode.Unauthorized, "API_KEY_INVALID", http.GetAsync("/v1/jobs"));

        Assert.InRange(
            service.LogText.Split('\n').Count(line => line.Contains("127.0.0.1\" had a missing or wrong")),
            5,
            10
        );
        Assert.DoesNotContain("-key-", service.LogText);
    }

    [Fact]
    public async Task Request_ids_are_each_clients_own_and_a_second_key_is_the_same_client()
    {
        await using var service = await Replica.StartAsync(Locked);
        Task<Job> Submit(string key) =>
            new PartitionService.PartitionServiceClient(service.Connect(key)).SubmitAsync(Problems.Field(), "shared");

        var first = await Submit(Owner);

        Assert.Equal(first.Id, (await Submit(OwnerRotated)).Id);
        Assert.NotEqual(first.Id, (await Submit(Other)).Id);
    }

    [Fact]
    public async Task Health_needs_no_key_and_the_probe_port_has_nothing_else_but_metrics()
    {
        await using var service = await Replica.StartAsync(Locked);
        async Task<HttpStatusCode> Get(Uri port, string path, string? key = null) =>
            (await service.ConnectHttp(key).GetAsync(new Uri(port, path))).StatusCode;

        Assert.Equal(
            HealthCheckResponse.Types.ServingStatus.Serving,
            (await new Health.HealthClient(service.Channel).CheckAsync(new() { Service = "liveness" })).Status
        );
        Assert.Equal(HttpStatusCode.OK, await Get(service.Ports.Http, "/healthz"));
        Assert.Equal(HttpStatusCode.Unauthorized, await Get(service.Ports.Http, "/metrics"));
        Assert.Equal(HttpStatusCode.Unauthorized, await Get(service.Ports.Http, "/V1/Jobs/"));
        Assert.Equal(HttpStatusCode.OK, await Get(service.Ports.Probe!, "/metrics"));
        Assert.Equal(HttpStatusCode.NotFound, await Get(service.Ports.Probe!, "/v1/jobs", Owner));
    }

    [Fact]
    public void A_file_of_keys_may_have_comments_a_byte_order_mark_and_windows_line_ends()
    {
        using var folder = new ScratchFolder();

        var keys = ApiKeys.Load(
            new() { ApiKeysFile = folder.Write("keys", $"\uFEFF# The fleet\r\n\r\nfarm: {Owner}\r\n") }
        );

        Assert.Equal("farm", keys.Identify($"bearer {Owner}")?.Name);
        Assert.Null(keys.Identify(Owner));
    }

    [Theory]
    [InlineData("farm:secret", "entry 1")]
    [InlineData("secret-without-a-name-0123", "entry 1")]
    [InlineData("# secret", "there is none")]
    [InlineData("a:secret-0123456789,b:secret-0123456789", "same API key")]
    public void Keys_that_cannot_be_used_stop_the_start_and_are_not_shown(string entries, string cause)
    {
        var refusal = Assert.Throws<SettingsException>(() => ApiKeys.Load(new() { ApiKeys = entries }));

        Assert.Contains(cause, refusal.Message);
        Assert.DoesNotContain("secret", refusal.Message);
    }

    [Fact]
    public void An_address_beyond_loopback_needs_keys_certificates_or_an_explicit_wish()
    {
        var open = new ServiceSettings { Host = IPAddress.Any };

        Assert.Contains("--allow-anonymous", Assert.Throws<SettingsException>(open.Check).Message);
        Assert.Throws<SettingsException>((open with { TlsCert = "tls.pem" }).Check);
        Assert.Null(Record.Exception((open with { AllowAnonymous = true }).Check));
        Assert.Null(Record.Exception((open with { ApiKeysFile = "keys" }).Check));
        Assert.Null(Record.Exception((open with { TlsCert = "tls.pem", TlsClientCa = "ca.pem" }).Check));
    }

    private static async Task TryEveryRpcAsync(ChannelBase channel, string id, bool known)
    {
        foreach (var rpc in PartitionService.Descriptor.Methods)
        {
            var request = rpc.InputType.Parser.ParseFrom([]);
            rpc.InputType.FindFieldByName("id")?.Accessor.SetValue(request, id);
            rpc.InputType.FindFieldByName("problem")
                ?.Accessor.SetValue(request, new Problem(Problems.Field()) { PreviousJobId = id });
            var call = channel.CallWithBytesAsync(rpc.Name, request.ToByteArray());
            if (known && rpc.Name == "ListJobs")
                Assert.Empty(await call);
            else
                await Expect.ErrorAsync(
                    known ? StatusCode.NotFound : StatusCode.Unauthenticated,
                    known ? "JOB_NOT_FOUND" : "API_KEY_INVALID",
                    call
                );
        }
    }

    private static async Task TryEveryRouteAsync(HttpClient http, string id, bool known)
    {
        var paths = (await Expect.JsonAsync(HttpStatusCode.OK, http.GetAsync("/openapi.json")))["paths"]!.AsObject();
        foreach (
            var (path, verb, operation) in from route in paths
            from verb in route.Value!.AsObject()
            select (route.Key, verb.Key, verb.Value!.ToJsonString())
        )
        {
            var url = path.Replace("{id}", id) + (operation.Contains("previousJobId") ? $"?previousJobId={id}" : "");
            var call = http.SendAsync(
                new(HttpMethod.Parse(verb), url)
                {
                    Content = operation.Contains("requestBody") ? new StringContent(Maps.Field()) : null,
                }
            );
            if (known && !url.Contains(id))
                Assert.DoesNotContain(id, (await Expect.JsonAsync(HttpStatusCode.OK, call)).ToJsonString());
            else
                await Expect.ProblemAsync(
                    known ? HttpStatusCode.NotFound : HttpStatusCode.Unauthorized,
                    known ? "JOB_NOT_FOUND" : "API_KEY_INVALID",
                    call
                );
        }
    }
}
