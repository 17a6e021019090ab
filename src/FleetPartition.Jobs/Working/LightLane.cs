using System.Collections.Concurrent;
using System.Diagnostics;
using FleetPartition.Jobs.Intake;
using FleetPartition.Jobs.Storage;

namespace FleetPartition.Jobs.Working;

/// <summary>Keeps the light lane's workers free of jobs that are small but turn out slow.</summary>
/// <remarks>
/// A job that outruns <see cref="JobSettings.LightTime"/> gives up its worker, and runs on in a slot for slow jobs. If
/// there is no slot, it may be stopped for a job that waits, to start again in the heavy lane.
/// </remarks>
internal sealed class LightLane(JobStore store, JobSettings settings)
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(25);

    /// <summary>How long a client counts as slow after it last had a job past <see cref="LongTime"/>.</summary>
    private static readonly TimeSpan SlowClientMemory = TimeSpan.FromSeconds(30);

    private readonly FairSlots slowSlots = new(settings.Workers);
    private readonly ConcurrentDictionary<string, long> lastSeenSlow = [];

    /// <summary>
    /// Past this, a job is slow in itself and not just on a busy machine, so it may be sent behind the heavy jobs.
    /// </summary>
    private TimeSpan LongTime => 4 * settings.LightTime;

    /// <summary>The longest that a job with no slot keeps another client's job waiting.</summary>
    private TimeSpan TimeWithoutSlot => 2 * settings.LightTime;

    /// <summary>What a slow client's job gets. Turns go by jobs, so such a client's turns have to be short.</summary>
    private TimeSpan ShortTime => settings.LightTime / 10;

    /// <summary>
    /// Watches a running job until <paramref name="ended"/> is cancelled, and holds its slot until then.
    /// </summary>
    public async Task SuperviseAsync(JobRecord job, Action freeWorker, Action moveToHeavyLane, CancellationToken ended)
    {
        var started = Stopwatch.GetTimestamp();
        var hasSlot = false;
        await PauseAsync(ShortTime, ended);
        for (; !ended.IsCancellationRequested; await PauseAsync(CheckInterval, ended))
        {
            var ran = Stopwatch.GetElapsedTime(started);
            if (ran >= LongTime)
                lastSeenSlow[job.Owner] = Stopwatch.GetTimestamp();
            var isOfSlowClient = IsSlow(job.Owner);
            if (hasSlot || (ran < settings.LightTime && !isOfSlowClient))
                continue;

            hasSlot = slowSlots.TryTake(job.Owner);
            if (hasSlot)
            {
                freeWorker();
            }
            else if ((isOfSlowClient || ran >= TimeWithoutSlot) && await DelaysAnotherAsync(job, ran))
            {
                moveToHeavyLane();
                return;
            }
        }

        if (hasSlot)
            slowSlots.Release(job.Owner);
    }

    private static async Task PauseAsync(TimeSpan time, CancellationToken ended) =>
        await Task.Delay(time, ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private bool IsSlow(string client) =>
        lastSeenSlow.TryGetValue(client, out var seen) && Stopwatch.GetElapsedTime(seen) < SlowClientMemory;

    private async Task<bool> DelaysAnotherAsync(JobRecord job, TimeSpan ran)
    {
        // Starting again wastes work, so a client's own jobs wait longer for it than other clients' do.
        var exceptOwner = ran < LongTime ? job.Owner : null;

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
