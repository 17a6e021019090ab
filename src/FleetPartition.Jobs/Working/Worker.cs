using System.Diagnostics;
using FleetPartition.Core;
using FleetPartition.Core.Recovery;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Storage;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace FleetPartition.Jobs.Working;

/// <summary>Takes tickets from a lane, one at a time, and carries each job to its next state.</summary>
internal sealed class Worker(
    JobStore store,
    IJobQueue queue,
    Dispatcher dispatcher,
    LightLane lightLane,
    StuckThreads stuck,
    JobChanges changes,
    Solver solver,
    JobSettings settings,
    Shutdown shutdown,
    JobTelemetry telemetry,
    ILogger<Worker> logger
)
{
    private static readonly TimeSpan DatabaseRetry = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// Runs all of this process's workers, until shutdown has begun and each has finished or handed back its job.
    /// </summary>
    public Task RunAllAsync() =>
        Task.WhenAll(
            from lane in Enum.GetValues<Lane>()
            from _ in Enumerable.Range(0, lane == Lane.Retry ? 1 : settings.Workers)
            select Task.Run(() => RunAsync(lane))
        );

    private async Task RunAsync(Lane lane)
    {
        List<Task> unfinished = [];
        while (await queue.ReceiveAsync(lane, shutdown.Begun) is { } delivery)
        {
            var freed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            var handling = HandleAsync(delivery, freeWorker: freed.SetResult);
            await Task.WhenAny(handling, freed.Task);
            unfinished.Add(handling);
            unfinished.RemoveAll(task => task.IsCompleted);
        }

        await Task.WhenAll(unfinished);
    }

    private async Task HandleAsync(IDelivery delivery, Action freeWorker)
    {
        // Whatever happens, the ticket is given up. If the job has not ended by then, the sweep issues another.
        await using var held = delivery;
        var ticket = delivery.Ticket;
        try
        {
            if (await PersistAsync(ticket, () => store.ClaimAsync(ticket)) is { } claimed)
                await Task.WhenAll(dispatcher.OfferNextAsync(claimed), SuperviseAsync(claimed, freeWorker));
            else if (await FindAbandonedAsync(delivery) is { } abandoned)
                await RequeueAbandonedAsync(abandoned);
        }
        catch (StoreException error)
        {
            logger.Unavailable("database", error.Detail);
        }
        catch (Exception error)
        {
            logger.Defect(ticket.JobId, error);
        }
    }

    private async Task SuperviseAsync(JobRecord job, Action freeWorker)
    {
        using var moved = new CancellationTokenSource();
        using var ended = new CancellationTokenSource();
        var supervising =
            job.Lane == Lane.Light
                ? lightLane.SuperviseAsync(job, freeWorker, moveToHeavyLane: moved.Cancel, ended.Token)
                : Task.CompletedTask;
        try
        {
            await SolveAsync(job, moved.Token);
        }
        finally
        {
            await ended.CancelAsync();
            await supervising;
        }
    }

    private async Task SolveAsync(JobRecord job, CancellationToken moved)
    {
        using var span = JobTelemetry.StartSolving(job);
        var started = Stopwatch.GetTimestamp();
        changes.Announce(job.Id);
        telemetry.Claimed(job);
        logger.Started(job.Id, job.Attempt);
        if (await PersistAsync(job.Ticket, () => store.ReadProblemAsync(job.Id)) is not { } stored)
            return;

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(shutdown.DrainOver, moved);
        stop.CancelAfter(settings.TimeLimit);
        await using var attempt = new Attempt(job, store, changes, stuck, settings);
        string outcome;
        try
        {
            var partition = await attempt.RunAsync(WithFallbacksReported(job), stored.Problem, stop.Token);
            outcome = await RecordAsync(job, "succeeded", () => store.SucceedAsync(job.Ticket, partition));
        }
        catch (OperationCanceledException) when (shutdown.DrainOver.IsCancellationRequested)
        {
            outcome = await RequeueAsync(job, "handed_back", job.Lane, job.Crashes);
        }
        catch (OperationCanceledException) when (moved.IsCancellationRequested)
        {
            outcome = await RequeueAsync(job, "moved", Lane.Heavy, job.Crashes);
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            outcome = "stopped";
        }
        catch (Exception error) when (error is not StoreException)
        {
            var failure = Explain(job, error);
            span?.SetStatus(ActivityStatusCode.Error, failure.Reason);
            outcome = await FailAsync(job, failure);
        }

        var time = Stopwatch.GetElapsedTime(started);
        telemetry.Ran(job.Lane, time);
        logger.Ended(job.Id, outcome, time.TotalMilliseconds, job.Attempt);
    }

    private Solver WithFallbacksReported(JobRecord job)
    {
        void Report(Fallback fallback, Exception? cause)
        {
            telemetry.FellBack(fallback);
            if (fallback == Fallback.UnexpectedException)
                logger.RetriedAfterDefect(job.Id, cause);
        }

        return (problem, progress, cancellation) =>
            FallbackLog.Watch(Report, () => solver(problem, progress, cancellation));
    }

    /// <summary>The ticket's job, if it is recorded as running and its worker has died or gone silent.</summary>
    /// <remarks>
    /// A broker that was down or lost its data gives out the tickets of healthy workers too. Those go on writing their
    /// heartbeat to the database.
    /// </remarks>
    private async Task<JobRecord?> FindAbandonedAsync(IDelivery delivery)
    {
        var ticket = delivery.Ticket;
        for (var isSecondLook = false; ; isSecondLook = true)
        {
            var job = await PersistAsync(ticket, () => store.FindRunningAsync(ticket));
            if (job?.HeartbeatTime is not { } heartbeat || !queue.IsShared)
                return job;
            var timeLeft = settings.WorkerTimeout - TimeSpan.FromMilliseconds(JobRecord.Now - heartbeat);
            if (timeLeft > TimeSpan.Zero)
            {
                delivery.Postpone(timeLeft);
                return null;
            }

            if (isSecondLook)
                return job;

            // The database may have been down too, until just now.
            await Task.Delay(DatabaseRetry);
        }
    }

    private async Task RequeueAbandonedAsync(JobRecord job)
    {
        var crashes = job.Crashes + 1;
        logger.Interrupted(job.Id, job.Attempt, Math.Max(0, settings.MaxAttempts - crashes));
        if (crashes < settings.MaxAttempts)
        {
            // A small job is seldom the cause, so the first time it need not wait behind large ones. A last attempt
            // always runs in the retry lane.
            var staysLight = job.Lane == Lane.Light && crashes == 1 && settings.MaxAttempts > 2;
            await RequeueAsync(job, "interrupted", staysLight ? Lane.Light : Lane.Retry, crashes);
            return;
        }

        var message =
            $"The job's worker died in each of {crashes} attempts (--max-attempts). "
            + $"It may need more memory than a worker has.";
        await FailAsync(
            job,
            new ServiceException(StatusCode.Aborted, "ATTEMPTS_EXHAUSTED", message).With("limit", crashes)
        );
    }

    private ServiceException Explain(JobRecord job, Exception error)
    {
        switch (error)
        {
            case InvalidProblemException refusal:
                return ServiceException.From(refusal);
            case OperationCanceledException:
                return Attempt.TimeLimitExceeded(settings);
            case PartitionFailedException { InnerException: not OutOfMemoryException }:
                logger.Defect(job.Id, error);
                telemetry.VerifierFailed();
                return new(StatusCode.Internal, "VERIFICATION_FAILED", error.Message);
            case var _ when error.GetBaseException() is OutOfMemoryException:
                return new(StatusCode.ResourceExhausted, "OUT_OF_MEMORY", "The worker ran out of memory.");
            default:
                logger.Defect(job.Id, error);
                return ServiceException.Unexpected(error);
        }
    }

    private Task<string> FailAsync(JobRecord job, ServiceException failure) =>
        RecordAsync(job, "failed", () => store.FailAsync(job.Ticket, failure.ToJobError()));

    private async Task<string> RequeueAsync(JobRecord job, string outcome, Lane lane, int crashes)
    {
        var recorded = await RecordAsync(job, outcome, () => store.RequeueAsync(job.Ticket, lane, crashes));
        if (recorded == outcome)
            await dispatcher.OfferNextAsync(job with { State = V1.JobState.Queued, Lane = lane });
        return recorded;
    }

    /// <returns>The outcome, or "superseded" if the job had been cancelled or given to another worker.</returns>
    private async Task<string> RecordAsync(JobRecord job, string outcome, Func<Task<bool>> transition)
    {
        if (!await PersistAsync(job.Ticket, transition))
            return "superseded";
        changes.Announce(job.Id);
        telemetry.Outcome(outcome);
        return outcome;
    }

    /// <summary>
    /// Waits out a database that is down or full, so that an outage costs a job neither its result nor an attempt.
    /// </summary>
    private async Task<T> PersistAsync<T>(Ticket ticket, Func<Task<T>> operation)
    {
        for (var first = true; ; first = false)
        {
            try
            {
                return await operation();
            }
            catch (StoreException error) when (!shutdown.DrainOver.IsCancellationRequested)
            {
                if (first)
                    logger.WaitingForDatabase(ticket.JobId, error.Detail);
                await Task.Delay(DatabaseRetry);
            }
        }
    }
}
