using System.Net;
using FleetPartition.Jobs;
using FleetPartition.Server.Page;
using Serilog.Events;

namespace FleetPartition.Server;

/// <summary>Everything that an operator can set. A port of 0 takes any free one.</summary>
internal sealed record ServiceSettings
{
    public const int Mebibyte = 1 << 20;
    public const int DefaultRateLimit = 200;

    public IPAddress Host { get; init; } = IPAddress.Loopback;

    public int GrpcPort { get; init; } = 5000;

    public int HttpPort { get; init; } = 8080;

    /// <summary>A port with only health and metrics, and neither TLS nor keys.</summary>
    public int? ProbePort { get; init; }

    public string Database { get; init; } = "fleetpartition.db";

    public string? Nats { get; init; }

    public Role Role { get; init; }

    public JobSettings Jobs { get; init; } = new();

    public int MaxRequestBytes { get; init; } = 32 * Mebibyte;

    /// <summary>Calls a second for each client; 0 for no limit; null for the default.</summary>
    public int? RateLimit { get; init; }

    /// <summary>Entries as in <see cref="ApiKeysFile"/>, with commas between them.</summary>
    public string? ApiKeys { get; init; }

    public string? ApiKeysFile { get; init; }

    public string? TlsCert { get; init; }

    public string? TlsKey { get; init; }

    public string? TlsClientCa { get; init; }

    public bool AllowAnonymous { get; init; }

    /// <summary>
    /// The host names that a browser may use for a service without keys, besides localhost and addresses.
    /// </summary>
    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    /// <summary>The page's background map, if it has one.</summary>
    public TileSource? Tiles { get; init; }

    public bool JsonLogs { get; init; }

    public LogEventLevel LogLevel { get; init; } = LogEventLevel.Information;

    public bool IsAnonymous => ApiKeys is null && ApiKeysFile is null && TlsClientCa is null;

    public int EffectiveRateLimit => RateLimit ?? (IsAnonymous && IPAddress.IsLoopback(Host) ? 0 : DefaultRateLimit);

    /// <exception cref="SettingsException">
    /// The settings contradict each other, or would leave the service open by accident.
    /// </exception>
    public void Check()
    {
        if (Role != Role.Worker && IsAnonymous && !AllowAnonymous && !IPAddress.IsLoopback(Host))
            throw new SettingsException(
                $"Anyone who can reach {Host} could use the service. "
                    + $"Give --api-keys-file or --tls-client-ca, or ask for --allow-anonymous."
            );
        if (AllowAnonymous && !IsAnonymous)
            throw new SettingsException(
                "--allow-anonymous contradicts the API keys or the client certificates. Give one or the other."
            );
        if (TlsCert is null && (TlsKey ?? TlsClientCa) is not null)
            throw new SettingsException("--tls-key and --tls-client-ca need --tls-cert.");
        if (Role != Role.Both && Nats is null)
            throw new SettingsException("A replica with one role needs --nats, to reach those with the other.");
        if (Jobs.QueueCopies is not null && Nats is null)
            throw new SettingsException("--nats-replicas needs --nats.");
        if (
            Nats?.Split(',')
                .All(url =>
                    Uri.TryCreate(url, UriKind.Absolute, out var broker)
                    && broker is { Scheme: "nats" or "tls", Host.Length: > 0 }
                ) == false
        )
            throw new SettingsException(
                "--nats takes URLs like nats://host:4222 or tls://user:password@host:4222, with commas between them."
            );
        if (
            new[] { GrpcPort, HttpPort, ProbePort ?? 0 }
                .Where(port => port != 0)
                .CountBy(port => port)
                .Any(uses => uses.Value > 1)
        )
            throw new SettingsException("--grpc-port, --http-port and --probe-port must differ.");
    }
}

/// <summary>What a replica does. Each role answers health probes and gives metrics.</summary>
internal enum Role
{
    Both,
    Api,
    Worker,
}

/// <summary>The service will not start with these settings. The message never holds a secret.</summary>
internal sealed class SettingsException(string message) : Exception(message);
