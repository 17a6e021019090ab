using System.Net;
using System.Net.Sockets;
using FleetPartition.Server;

namespace FleetPartition.Service.Tests.Processes;

/// <summary>The commands that run or call a service.</summary>
public sealed class CommandTests : IDisposable
{
    private const string Key = "0123456789abcdef";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Partition_through_a_service_prints_what_it_would_alone_over_mutual_tls_with_a_key()
    {
        using var authority = new Authority();
        var server = authority.Issue("service");
        var client = authority.Issue("farm");
        await using var service = await Replica.StartAsync(
            new ServiceSettings
            {
                TlsCert = server.Certificate,
                TlsKey = server.Key,
                TlsClientCa = authority.File,
                ApiKeys = $"farm:{Key}",
            }
        );
        string[] alone = ["partition", folder.Write("field.geojson", Maps.Field()), "--include-coverage"];
        string[] keyless =
        [
            .. alone,
            "--server",
            $"{service.Ports.Grpc}",
            "--server-ca",
            authority.File,
            "--client-cert",
            client.Certificate,
            "--client-key",
            client.Key,
        ];

        var remote = await RunAsync([.. keyless, "--api-key-file", folder.Write("key", Key + "\n")]);
        var refused = await RunAsync(keyless);

        Assert.Equal((0, (await RunAsync(alone)).Output), (remote.ExitCode, remote.Output));
        Assert.Equal(1, refused.ExitCode);
        Assert.Contains("FLEETPARTITION_API_KEY", refused.Errors);
    }

    [Fact]
    public async Task Bad_input_exits_2_through_a_service_too()
    {
        await using var service = await Replica.StartAsync();

        var outcome = await RunAsync(
            "partition",
            folder.Write("field.geojson", Maps.Field("lost", "500,7")),
            "--server",
            $"{service.Ports.Grpc}"
        );

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("lost", outcome.Errors);
    }

    [Fact]
    public async Task Health_asks_any_port_and_exits_1_when_nothing_answers()
    {
        await using var service = await Replica.StartAsync();
        var grpc = $"{service.Ports.Grpc.Port}";
        var http = $"{service.Ports.Http}";

        Assert.Equal(new(0, $"live{Environment.NewLine}", ""), await RunAsync("health", "--live", "--grpc-port", grpc));
        await Machine.UntilAsync("it is ready", async () => (await RunAsync("health", "--server", http)).ExitCode == 0);
        await service.StopAsync();
        Assert.Equal(1, (await RunAsync("health", "--grpc-port", grpc)).ExitCode);
    }

    [Theory]
    [InlineData("--time-limit", "soon", "--time-limit takes a time")]
    [InlineData("--nats", "127.0.0.1", "--nats takes URLs")]
    [InlineData("--nats-replicas", "3", "needs --nats")]
    [InlineData("--role", "worker", "needs --nats")]
    [InlineData("--tile-url", "tiles.png", "--tile-url takes a URL")]
    [InlineData("--api-keys-file", "missing.txt", "--api-keys-file missing.txt cannot be used")]
    public async Task Serve_names_a_wrong_setting_and_exits_2(string option, string value, string message)
    {
        var outcome = await RunAsync(
            "serve",
            "--grpc-port",
            "0",
            "--http-port",
            "0",
            "--database",
            folder["jobs.db"],
            option,
            value
        );

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors);
    }

    [Theory]
    [InlineData("--grpc-port", "--http-port")]
    [InlineData("--http-port", "--grpc-port")]
    public async Task A_taken_port_is_named_with_its_option(string taken, string free)
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        var port = ((IPEndPoint)other.LocalEndpoint).Port;

        var outcome = await RunAsync("serve", taken, $"{port}", free, "0", "--database", folder["jobs.db"]);

        Assert.Equal(
            (1, $"error: Port {port} on 127.0.0.1 is in use. Choose another with {taken}."),
            (outcome.ExitCode, outcome.Errors.Trim())
        );
    }

    [Fact]
    public async Task Running_out_of_memory_is_one_line_and_exits_1()
    {
        var points = Problems.Disc(150_000).Workspace.Areas[0].Shell.Points;
        var ring = string.Join(',', points.Append(points[0]).Select(point => $"{point.X} {point.Y}"));
        var command = ServiceProcess.Command(
            "partition",
            folder.Write("disc.wkt", $"POLYGON(({ring}))"),
            "--robots",
            "2"
        );
        command.Environment["DOTNET_GCHeapHardLimit"] = $"{32 << 20:X}";

        var outcome = await Machine.RunAsync(command);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches("^error: There is not enough memory.*$", outcome.Errors.Trim());
    }

    [Fact]
    public async Task The_help_is_as_pinned()
    {
        string[][] commands =
        [
            [],
            ["partition"],
            ["serve"],
            ["health"],
        ];

        var pages = await Task.WhenAll(commands.Select(command => RunAsync([.. command, "--help"])));

        Expect.Snapshot("help.txt", string.Concat(pages.Select(page => page.Output)));
    }

    private static Task<Outcome> RunAsync(params string[] arguments) =>
        Machine.RunAsync(ServiceProcess.Command(arguments));
}
