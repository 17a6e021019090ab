using System.Diagnostics;
using FleetPartition.Jobs.Intake;
using FleetPartition.Jobs.Storage;

namespace FleetPartition.Jobs.Working;

/// <summary>Keeps the light lane's workers free of jobs that are small but turn out slow.</summary>
/// <remarks>
/// A job that outruns <see cref="JobSettings.LightTime"/> gives up its worker, and runs on in a slot for slow jobs. If
/// there is no slot and another job waits, it is stopped, to start again in the heavy lane.
/// </remarks>
internal sealed class LightLane(JobStore store, JobSettings settings)
{
    /// <summary>
    /// Starting again wastes work, so a job that delays only its own client may run this many times as long.
    /// </summary>
    private const int OwnClientFactor = 4;

    /// <summary>
    /// A client that already has a slow job gets this much less time. Turns go by jobs, so its turns have to be short.
    /// </summary>
    private const int SlowClientDivisor = 10;

    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(25);

    private readonly FairSlots slowSlots = new(settings.Workers);

    /// <summary>
    /// Watches a running job until <paramref name="ended"/> is cancelled, and holds its slot until then.
    /// </summary>
    public async Task SuperviseAsync(JobRecord job, Action freeWorker, Action moveToHeavyLane, CancellationToken ended)
    {
        var started = Stopwatch.GetTimestamp();
        await PauseAsync(settings.LightTime / SlowClientDivisor, ended);
        for (; !ended.IsCancellationRequested; await PauseAsync(CheckInterval, ended))
        {
            var ran = Stopwatch.GetElapsedTime(started);
            if (ran < settings.LightTime && !slowSlots.IsHeldBy(job.Owner))
                continue;

            if (slowSlots.TryTake(job.Owner))
            {
                freeWorker();
                await PauseAsync(Timeout.InfiniteTimeSpan, ended);
                slowSlots.Release(job.Owner);
                return;
            }

            if (await DelaysAnotherAsync(job, ran))
            {
                moveToHeavyLane();
                return;
            }
        }
    }

    private static async Task PauseAsync(TimeSpan time, CancellationToken ended) =>
        await Task.Delay(time, ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task<bool> DelaysAnotherAsync(JobRecord job, TimeSpan ran)
    {
        var exceptOwner = ran < OwnClientFactor * settings.LightTime ? job.Owner : null;

        // A job that came just now may be on its way to a free worker.
        var acceptedBefore = JobRecord.Now - (long)CheckInterval.TotalMilliseconds;
        try
        {
            return await store.IsAnyQueuedAsync(job.Lane, exceptOwner, acceptedBefore);
        }
        catch (StoreException)
        {
            // No other job can start without the database either.
            return false;
        }
    }
}
