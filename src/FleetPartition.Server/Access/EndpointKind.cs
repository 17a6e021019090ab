namespace FleetPartition.Server.Access;

/// <summary>
/// Endpoint metadata: what the <see cref="AccessMiddleware"/> asks of a caller. An endpoint without it holds nothing
/// private.
/// </summary>
internal enum EndpointKind
{
    /// <summary>Health: open to all, on every port.</summary>
    Probe,

    /// <summary>Open on the probe port, and for known clients on the others.</summary>
    Metrics,

    Reflection,

    Rpc,

    Http,
}

/// <summary>A connection feature that marks the plain port for probes.</summary>
internal sealed class ProbeConnection;

/// <summary>A request feature: who is calling. Jobs belong to this name.</summary>
internal sealed record Client(string Name)
{
    /// <summary>No key's or certificate's name can be spelt like it.</summary>
    public static Client Anonymous { get; } = new("(anonymous)");

    public static string Of(HttpContext call) =>
        call.Features.Get<Client>()?.Name ?? throw new InvalidOperationException("The endpoint has no door.");
}
