using System.Threading.RateLimiting;
using Microsoft.Extensions.Logging;

namespace FleetPartition.Server.Access;

/// <summary>Logs where wrong keys come from, at a rate that cannot fill the log. The metrics count every one.</summary>
internal sealed class WrongKeyLog(ILogger<WrongKeyLog> logger) : IDisposable
{
    private static readonly FixedWindowRateLimiterOptions LinesForAnAddress = new()
    {
        PermitLimit = 5,
        Window = TimeSpan.FromMinutes(1),
    };

    private readonly PartitionedRateLimiter<string> lines = PartitionedRateLimiter.Create<string, string>(address =>
        RateLimitPartition.GetFixedWindowLimiter(address, _ => LinesForAnAddress)
    );

    public void Record(string address)
    {
        using var line = lines.AttemptAcquire(address);
        if (line.IsAcquired)
            logger.WrongKey(address);
    }

    public void Dispose() => lines.Dispose();
}
