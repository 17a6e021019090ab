using FleetPartition.Server.Access;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.Logging;

namespace FleetPartition.Server.Hosting;

/// <summary>The ports. Without TLS a port cannot negotiate its protocol, so gRPC and HTTP/1.1 have one each.</summary>
internal sealed class Listeners(ServiceSettings settings)
{
    /// <summary>A controller may watch a whole queue of jobs over one connection.</summary>
    private const int MaxStreams = 1024;

    /// <summary>Finds a peer that vanished without hanging up, so that its work is cancelled.</summary>
    private static readonly TimeSpan PingAfter = TimeSpan.FromSeconds(30);

    private readonly Func<HttpsConnectionAdapterOptions>? tls = ServerTls.Load(settings);
    private ListenOptions? grpc;
    private ListenOptions? http;
    private ListenOptions? probe;

    public Uri Grpc => Url(grpc!);

    public Uri Http => Url(http!);

    public Uri? Probe => probe is null ? null : Url(probe);

    public void Configure(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = settings.MaxRequestBytes;
        kestrel.Limits.Http2.MaxStreamsPerConnection = MaxStreams;

        // A call that waits for room leaves its window unread. The connection's has to outlast all of those, or they
        // would block
        // the call that they wait for; and twice over, since Kestrel reopens a window only when half of it has been
        // read.
        kestrel.Limits.Http2.InitialConnectionWindowSize =
            2 * (ClientLimits.MaxWaiting + 1) * kestrel.Limits.Http2.InitialStreamWindowSize;
        kestrel.Limits.Http2.KeepAlivePingDelay = PingAfter;
        kestrel.Listen(settings.Host, settings.GrpcPort, port => grpc = Secure(port, HttpProtocols.Http2));
        kestrel.Listen(settings.Host, settings.HttpPort, port => http = Secure(port, HttpProtocols.Http1));
        if (settings.ProbePort is { } number)
            kestrel.Listen(settings.Host, number, port => probe = MarkAsProbe(port));
    }

    public void Announce(ILogger logger)
    {
        foreach (var (purpose, url) in new[] { ("gRPC", Grpc), ("HTTP", Http), ("probes", Probe) })
            if (url?.OriginalString is { } text)
                logger.Listening(purpose, text);
    }

    /// <summary>Adds the option that changes the port. Kestrel names the port only if it is taken.</summary>
    public IOException Explain(Exception failure)
    {
        (string Option, int? Number)[] ports =
        [
            ("--grpc-port", settings.GrpcPort),
            ("--http-port", settings.HttpPort),
            ("--probe-port", settings.ProbePort),
        ];
        var taken = ports.FirstOrDefault(port =>
            failure.Message.Contains($":{port.Number}: ", StringComparison.Ordinal)
        );
        var message = taken.Number is { } number
            ? $"Port {number} on {settings.Host} is in use. Choose another with {taken.Option}."
            : $"A port cannot be opened on {settings.Host}: {failure.Message}. "
                + $"Check --host, --grpc-port, --http-port and --probe-port.";
        return new(message, failure);
    }

    private static ListenOptions MarkAsProbe(ListenOptions port)
    {
        port.Protocols = HttpProtocols.Http1;
        port.Use(next =>
            connection =>
            {
                connection.Features.Set(new ProbeConnection());
                return next(connection);
            }
        );
        return port;
    }

    private ListenOptions Secure(ListenOptions port, HttpProtocols protocols)
    {
        port.Protocols = protocols;
        return tls is null ? port : port.UseHttps(tls());
    }

    private Uri Url(ListenOptions port) =>
        new($"{(tls is null || port == probe ? "http" : "https")}://{port.IPEndPoint}");
}
