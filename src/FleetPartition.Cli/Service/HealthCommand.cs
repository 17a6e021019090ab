using System.CommandLine;
using System.Net;
using FleetPartition.Server;

namespace FleetPartition.Cli.Service;

/// <summary>
/// <c>fleetpartition health</c>. It reads the same variables as <c>serve</c>, so inside a container it needs no
/// options.
/// </summary>
internal sealed class HealthCommand : Command
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(4);

    private readonly ClientFlags client = new(
        "Any of the service's ports, such as http://localhost:5000. Default: by the options below."
    );
    private readonly Setting host = new("--host", "address", "As for serve.");
    private readonly Setting probePort = new("--probe-port", "port", "As for serve.");
    private readonly Setting grpcPort = new("--grpc-port", "port", "As for serve.");
    private readonly Setting httpPort = new("--http-port", "port", "As for serve.");
    private readonly Option<bool> live = new("--live")
    {
        Description = "Ask only whether the process answers, whatever its database and broker do.",
    };

    public HealthCommand()
        : base("health", "Ask a running service whether it is ready. Exits 0 if it is, and 1 if not.")
    {
        foreach (var option in (Option[])[live, .. client.All, host, probePort, grpcPort, httpPort])
            Add(option);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        Uri? url = null;
        try
        {
            url = new(client.Url(parsed) ?? LocalUrl(parsed), parsed.GetValue(live) ? "/healthz" : "/readyz");
            using var http = new HttpClient(client.NewHandler(parsed, url));
            using var timeout = new CancellationTokenSource(Timeout);
            using var answer = await AskAsync(http, url, timeout.Token);
            var text = (await answer.Content.ReadAsStringAsync(timeout.Token)).Trim();
            if (answer.IsSuccessStatusCode && text.Split(',')[0] is "ready" or "live")
            {
                Console.WriteLine(text);
                return ExitCode.Success;
            }

            Terminal.Error(
                answer.StatusCode == HttpStatusCode.ServiceUnavailable
                    ? $"The service is not ready: {text}."
                    : $"{url} is not this service: it answers {(int)answer.StatusCode}."
            );
        }
        catch (SettingsException wrong)
        {
            Terminal.Error(wrong.Message);
        }
        catch (Exception failure) when (failure is HttpRequestException or OperationCanceledException)
        {
            Terminal.Error(
                $"{url} does not answer: "
                    + $"{(failure is HttpRequestException ? failure.GetBaseException().Message : "the time ran out")}"
            );
        }

        return ExitCode.Failure;
    }

    /// <summary>
    /// Every port has the health routes, but the gRPC port speaks only HTTP/2 and the others only HTTP/1.1.
    /// </summary>
    private static async Task<HttpResponseMessage> AskAsync(HttpClient http, Uri url, CancellationToken cancellation)
    {
        try
        {
            using var overHttp2 = new HttpRequestMessage(HttpMethod.Get, url)
            {
                Version = HttpVersion.Version20,
                VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            };
            return await http.SendAsync(overHttp2, cancellation);
        }
        catch (HttpRequestException failure) when (failure.HttpRequestError != HttpRequestError.ConnectionError)
        {
            return await http.GetAsync(url, cancellation);
        }
    }

    /// <summary>
    /// A port on the command line comes before one in the environment, and the probe port before the others.
    /// </summary>
    private Uri LocalUrl(ParseResult parsed)
    {
        var defaults = new ServiceSettings();
        var port = new[] { probePort, grpcPort, httpPort }
            .FirstOrDefault(setting => parsed.GetResult(setting) is not null)
            ?.Port(parsed)
            ?? probePort.Port(parsed)
            ?? grpcPort.Port(parsed)
            ?? httpPort.Port(parsed)
            ?? defaults.GrpcPort;
        var address = host.Address(parsed) ?? defaults.Host;
        address =
            address.Equals(IPAddress.Any) ? IPAddress.Loopback
            : address.Equals(IPAddress.IPv6Any) ? IPAddress.IPv6Loopback
            : address;
        return new($"http://{new IPEndPoint(address, port)}");
    }
}
