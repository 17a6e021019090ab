using System.CommandLine;
using System.Net.Security;
using FleetPartition.Server;
using FleetPartition.Server.Access;

namespace FleetPartition.Cli.Service;

/// <summary>How a command reaches a running service.</summary>
internal sealed class ClientFlags(string serverDescription)
{
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(10);

    private readonly Setting serverCa = new(
        "--server-ca",
        "file",
        "Trust the service's certificate only from these authorities, in PEM."
    );
    private readonly Setting clientCert = new(
        "--client-cert",
        "file",
        "A certificate for a service that asks for one, in PEM."
    );
    private readonly Setting clientKey = new("--client-key", "file", "Its private key, in PEM.");

    public Setting Server { get; } = new("--server", "url", serverDescription);

    public IEnumerable<Option> All => [Server, serverCa, clientCert, clientKey];

    public Uri? Url(ParseResult parsed) =>
        Server.Text(parsed) switch
        {
            null => null,
            var text
                when Uri.TryCreate(
                    text.Contains("://", StringComparison.Ordinal) ? text : $"http://{text}",
                    UriKind.Absolute,
                    out var url
                ) && url.Scheme is "http" or "https" => url,
            var text => throw new SettingsException(
                $"--server takes a URL such as http://localhost:5000, not \"{text}\"."
            ),
        };

    public SocketsHttpHandler NewHandler(ParseResult parsed, Uri url)
    {
        // A proxy named in the environment cannot carry HTTP/2 without TLS, nor reach this machine's loopback.
        var handler = new SocketsHttpHandler
        {
            ConnectTimeout = ConnectTimeout,
            UseProxy = url.Scheme == "https" && !url.IsLoopback,
        };
        if (serverCa.Text(parsed) is { } authorities)
            handler.SslOptions.CertificateChainPolicy = SettingFiles.TrustOnly(
                SettingFiles.Certificates(serverCa.Name, authorities)
            );
        if (clientCert.Text(parsed) is { } path)
        {
            var identity = SettingFiles.Identity(clientCert.Name, path, clientKey.Text(parsed));
            handler.SslOptions.ClientCertificateContext = SslStreamCertificateContext.Create(
                identity,
                SettingFiles.Certificates(clientCert.Name, path),
                offline: true
            );
        }

        return handler;
    }
}
