using FleetPartition.Jobs.Storage;
using Microsoft.Extensions.Logging;

namespace FleetPartition.Jobs.Delivery;

/// <summary>Decides which jobs have a ticket, so that clients take turns in each lane.</summary>
/// <remarks>
/// Only a client's next job has one. When that job starts, the one after it gets a ticket at the back of the queue,
/// behind those of the other clients. So a queue that only keeps order serves the clients in turn.
/// </remarks>
internal sealed class Dispatcher(JobStore store, IJobQueue queue, ILogger<Dispatcher> logger)
{
    /// <summary>Whether workers in other processes take tickets too.</summary>
    public bool IsShared => queue.IsShared;

    /// <summary>
    /// Call it when a job has joined or left its lane's queue. It never fails: the sweep makes up for what it misses.
    /// </summary>
    public async Task OfferNextAsync(JobRecord job)
    {
        try
        {
            foreach (var next in await store.ListNextAsync(job))
                if (!await queue.TryPublishAsync(next.Ticket))
                    return;
        }
        catch (StoreException error)
        {
            logger.Unavailable("database", error.Detail);
        }
    }

    /// <summary>Offers every ticket that should exist. The queue drops those that it already holds.</summary>
    public async Task OfferAllAsync(CancellationToken stop)
    {
        var unfinished = await store.ListUnfinishedAsync();
        foreach (var job in unfinished.Where(job => job.State == V1.JobState.Running))
            if (stop.IsCancellationRequested || !await queue.TryPublishAsync(job.Ticket))
                return;

        var queued = unfinished.Where(job => job.State == V1.JobState.Queued);
        foreach (var ofOneClient in queued.GroupBy(job => (job.Owner, job.Lane)))
        {
            // A worker may have died with the first ticket, unclaimed. The jobs behind it need not wait for its return.
            foreach (var job in ofOneClient)
            {
                if (stop.IsCancellationRequested || !await queue.TryPublishAsync(job.Ticket))
                    return;
                if (!await queue.IsEmptyAsync(job.Lane))
                    break;
            }
        }
    }
}
