using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Storage;
using Microsoft.Extensions.Logging;

namespace FleetPartition.Jobs.Working;

/// <summary>
/// Makes the queue agree with the records, and removes expired jobs. Every replica runs one; they need no leader.
/// </summary>
/// <remarks>
/// It offers a ticket for each running job and each client's next, and the queue drops those that it already holds.
/// That recovers from a crash between storing and publishing, from a restart, and from a broker that lost its data.
/// </remarks>
internal sealed class Sweeper(
    JobStore store,
    IJobQueue queue,
    Dispatcher dispatcher,
    JobSettings settings,
    Shutdown shutdown,
    JobTelemetry telemetry,
    ILogger<Sweeper> logger
)
{
    /// <summary>Expired jobs go in batches this small, so that a write that waits behind one waits briefly.</summary>
    private const int ExpiryBatch = 100;

    public async Task RunAsync()
    {
        while (!shutdown.Begun.IsCancellationRequested)
        {
            try
            {
                await SweepAsync();
            }
            catch (StoreException error)
            {
                logger.Unavailable("database", error.Detail);
            }
            catch (Exception error)
            {
                logger.SweepFailed(error);
            }

            await Task.Delay(settings.SweepInterval, shutdown.Begun)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task SweepAsync()
    {
        if (queue.IsShared)
            telemetry.BrokerUp(await queue.IsReadyAsync(CancellationToken.None));

        var queued = await store.CountQueuedAsync();
        foreach (var lane in Enum.GetValues<Lane>())
            telemetry.QueueDepth(lane, queued.GetValueOrDefault(lane));

        await dispatcher.OfferAllAsync(shutdown.Begun);

        while (!shutdown.Begun.IsCancellationRequested && await store.DeleteExpiredAsync(ExpiryBatch) == ExpiryBatch)
            await Task.Yield();
    }
}
