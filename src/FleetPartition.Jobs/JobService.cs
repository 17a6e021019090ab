using System.Runtime.CompilerServices;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Intake;
using FleetPartition.Jobs.Messages;
using FleetPartition.Jobs.Storage;
using FleetPartition.V1;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace FleetPartition.Jobs;

/// <summary>
/// What a client can do with its jobs, whichever protocol it speaks. Another owner's job does not exist for it.
/// </summary>
internal sealed class JobService(
    JobIntake intake,
    JobStore store,
    RequestWork work,
    Dispatcher dispatcher,
    JobChanges changes,
    Shutdown shutdown,
    JobTelemetry telemetry,
    ILogger<JobService> logger
)
{
    public const string ShuttingDown = "SHUTTING_DOWN";

    private const int DefaultPageSize = 50;
    private const int MaxPageSize = 1000;

    /// <summary>A watcher reads the record this often even without a notification, since one can be lost.</summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    public Task<JobRecord> SubmitAsync(Submission submission, CancellationToken cancellation) =>
        intake.AcceptAsync(submission, cancellation);

    /// <summary>
    /// Waits for a job's partition. If the wait ends for any reason before the job does, the job is cancelled.
    /// </summary>
    public async Task<Partition> AwaitOrCancelAsync(JobRecord job, CancellationToken cancellation)
    {
        try
        {
            // Unlike a watcher, this caller cannot come back to its job. So it waits on if another replica may run it.
            await foreach (var now in WatchAsync(job.Owner, job.Id, waitsOutDrain: dispatcher.IsShared, cancellation))
                job = now;
        }
        finally
        {
            if (!job.HasEnded)
                await AbandonAsync(job);
        }

        return await ResultAsync(job);
    }

    public async Task<JobRecord> GetAsync(string owner, string id) =>
        await store.FindAsync(owner, JobIds.Checked(id)) ?? throw JobIds.NotFound(id);

    /// <summary>The job's partition, or else the reason that it has none.</summary>
    public async Task<Partition> ResultAsync(JobRecord job) =>
        job.State switch
        {
            JobState.Succeeded => await StoredResults.ReadAsync(store, work, job) ?? throw JobIds.NotFound(job.Id),
            JobState.Failed => throw ServiceException.From(JobError.Parser.ParseFrom(job.Error)),
            JobState.Cancelled => throw new ServiceException(
                StatusCode.Cancelled,
                "JOB_CANCELLED",
                $"Job {job.Id} was cancelled."
            ).With("job_id", job.Id),
            _ => throw NotEnded(job),
        };

    public async Task<StoredProblem> ProblemAsync(JobRecord job) =>
        await store.ReadProblemAsync(job.Id) ?? throw JobIds.NotFound(job.Id);

    /// <summary>The job as it is now, then at each change, until it ends.</summary>
    public IAsyncEnumerable<JobRecord> WatchAsync(string owner, string id, CancellationToken cancellation) =>
        WatchAsync(owner, id, waitsOutDrain: false, cancellation);

    private async IAsyncEnumerable<JobRecord> WatchAsync(
        string owner,
        string id,
        bool waitsOutDrain,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        using var subscription = changes.Subscribe(id);
        using var onShutdown = shutdown.Begun.Register(subscription.Wake);
        using var onDrainOver = shutdown.DrainOver.Register(subscription.Wake);
        for (JobRecord? last = null; ; await subscription.WaitAsync(PollInterval, cancellation))
        {
            var job = await GetAsync(owner, id);
            if ((job.State, job.Attempt, job.Progress) != (last?.State, last?.Attempt, last?.Progress))
            {
                last = job;
                yield return job;
            }

            if (job.HasEnded)
                yield break;
            if (
                shutdown.DrainOver.IsCancellationRequested
                || (shutdown.Begun.IsCancellationRequested && job.State == JobState.Queued && !waitsOutDrain)
            )
                throw new ServiceException(
                    StatusCode.Unavailable,
                    ShuttingDown,
                    "This replica is shutting down. Call again."
                )
                {
                    RetryAfter = PollInterval,
                };
        }
    }

    public async Task<JobRecord> CancelAsync(string owner, string id)
    {
        if (!await store.CancelAsync(owner, JobIds.Checked(id)))
            return await GetAsync(owner, id);
        changes.Announce(id);
        telemetry.Outcome("cancelled");
        var job = await GetAsync(owner, id);
        await dispatcher.OfferNextAsync(job);
        return job;
    }

    public async Task DeleteAsync(string owner, string id)
    {
        var job = await GetAsync(owner, id);
        if (!job.HasEnded)
            throw NotEnded(job);
        await store.DeleteAsync(id);
    }

    public async Task<(IReadOnlyList<JobRecord> Jobs, string NextPageToken)> ListAsync(
        string owner,
        JobState state,
        int pageSize,
        string? pageToken
    )
    {
        if (pageSize < 0)
            throw ServiceException.Invalid("INVALID_PAGE_SIZE", "page_size", "The page size is negative.");
        if (!Enum.IsDefined(state))
            throw ServiceException.Invalid(
                "UNKNOWN_ENUM_VALUE",
                "state",
                "The state to list is not one that this version knows."
            );
        var size = pageSize == 0 ? DefaultPageSize : Math.Min(pageSize, MaxPageSize);
        var jobs = await store.ListAsync(owner, state, PageToken.Read(store.PageTokenKey, pageToken, state), size + 1);
        return jobs.Count > size
            ? (jobs[..size], PageToken.Write(store.PageTokenKey, jobs[size - 1].Sequence, state))
            : (jobs, "");
    }

    private async Task AbandonAsync(JobRecord job)
    {
        try
        {
            await CancelAsync(job.Owner, job.Id);
        }
        catch (StoreException error)
        {
            // The job then runs to its end and expires unread.
            logger.Unavailable("database", error.Detail);
        }
    }

    private static ServiceException NotEnded(JobRecord job) =>
        new ServiceException(
            StatusCode.FailedPrecondition,
            "JOB_NOT_ENDED",
            $"Job {job.Id} has not ended. Wait for it, or cancel it."
        ).With("job_id", job.Id);
}
