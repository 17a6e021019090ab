using System.Threading.RateLimiting;
using FleetPartition.Jobs;
using Grpc.Core;

namespace FleetPartition.Server.Access;

/// <summary>
/// How often each client may call this replica, and how many large requests it holds in memory at once.
/// </summary>
internal sealed class ClientLimits(ServiceSettings settings) : IDisposable
{
    /// <summary>Each request that waits for room has its first megabyte or so in the server's buffers.</summary>
    public const int MaxWaiting = 64;

    /// <summary>
    /// A protobuf message takes a few times its size while it is parsed. Two of the largest fit in 512 MB.
    /// </summary>
    private const int LargestRequestsAtOnce = 2;

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    private readonly PartitionedRateLimiter<string> rates = PartitionedRateLimiter.Create<string, string>(client =>
        settings.EffectiveRateLimit is > 0 and var rate ? RateLimitPartition.GetTokenBucketLimiter(client, _ => new()
                {
                    TokenLimit = rate,
                    TokensPerPeriod = rate,
                    ReplenishmentPeriod = Second,
                }) : RateLimitPartition.GetNoLimiter("")
    );

    private readonly ConcurrencyLimiter mebibytes = new(
        new() { PermitLimit = Room(settings), QueueLimit = int.MaxValue }
    );

    private int waiting;

    public void CountCall(string client)
    {
        using var lease = rates.AttemptAcquire(client);
        if (!lease.IsAcquired)
        {
            var message =
                $"This client is past its limit of {settings.EffectiveRateLimit} calls a second (--rate-limit).";
            throw new ServiceException(StatusCode.ResourceExhausted, "RATE_LIMITED", message)
            {
                RetryAfter = Second,
            }.With("limit", settings.EffectiveRateLimit);
        }
    }

    /// <summary>Waits until there is room for a body of this size. One under a mebibyte never waits.</summary>
    /// <param name="bytes">The body's size.</param>
    /// <param name="weight">How many times as much memory it takes as a protobuf message of that size.</param>
    /// <param name="cancellation">Ends the wait.</param>
    /// <returns>What gives the room back.</returns>
    public async ValueTask<RateLimitLease?> ReserveMemoryAsync(long bytes, int weight, CancellationToken cancellation)
    {
        if (bytes > settings.MaxRequestBytes)
            throw CallErrors.TooLarge(settings.MaxRequestBytes);
        if (bytes < ServiceSettings.Mebibyte)
            return null;
        try
        {
            if (Interlocked.Increment(ref waiting) <= MaxWaiting)
                return await mebibytes.AcquireAsync(Math.Min(Mebibytes(bytes * weight), Room(settings)), cancellation);
            var message =
                $"This replica is at its limit of {MaxWaiting} large requests waiting to be read. Try again shortly.";
            throw new ServiceException(StatusCode.ResourceExhausted, "TOO_MANY_UPLOADS", message)
            {
                RetryAfter = Second,
            }.With("limit", MaxWaiting);
        }
        finally
        {
            Interlocked.Decrement(ref waiting);
        }
    }

    public void Dispose()
    {
        rates.Dispose();
        mebibytes.Dispose();
    }

    private static int Room(ServiceSettings settings) => LargestRequestsAtOnce * Mebibytes(settings.MaxRequestBytes);

    private static int Mebibytes(long bytes) => (int)Math.Ceiling((double)bytes / ServiceSettings.Mebibyte);
}
