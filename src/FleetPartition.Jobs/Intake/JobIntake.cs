using System.Diagnostics;
using System.Security.Cryptography;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Messages;
using FleetPartition.Jobs.Storage;
using FleetPartition.V1;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace FleetPartition.Jobs.Intake;

/// <summary>Turns a submission into a stored job, or refuses it. The cheap refusals come first.</summary>
internal sealed class JobIntake(
    JobStore store,
    Dispatcher dispatcher,
    RequestWork requestWork,
    JobSettings settings,
    ILogger<JobIntake> logger
)
{
    private const int MaxRequestIdLength = 128;
    private static readonly TimeSpan AwaitedRetention = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan PreviewRetention = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan FullQueueRetry = TimeSpan.FromSeconds(1);

    public async Task<JobRecord> AcceptAsync(Submission submission, CancellationToken cancellation)
    {
        var problem = submission.Problem
            ?? throw ServiceException.Invalid("MISSING_PROBLEM", "problem", "The request holds no problem.");
        var size = ProblemSize.Within(settings, problem);
        var job = NewJob(submission, problem, size);
        if (await FindRepeatAsync(job) is { } first)
            return first;
        if (problem.PreviousJobId.Length > 0)
        {
            await FillInPreviousPlanAsync(job.Owner, problem);
            job = job with { Lane = ProblemSize.Within(settings, problem).Lane };
        }

        if (ProblemCompletion.IsNeeded(problem))
        {
            await requestWork.IntakeAsync(
                job.Owner,
                job.Lane,
                token => ProblemCompletion.Complete(problem, token),
                cancellation
            );
            size = ProblemSize.Within(settings, problem);
            job = job with { Lane = size.Lane, RobotCount = size.Robots, VertexCount = size.Vertices };
        }

        if (job.Lane == Lane.Heavy && !await store.HasRoomAsync(job, settings.MaxQueue))
            throw QueueFull();

        // A caller that waits gets the worker's refusal as its error, so a large map need not be cleaned twice.
        if (job.Kind == JobKind.Submitted || job.Lane == Lane.Light)
            await requestWork.IntakeAsync(job.Owner, job.Lane, token => Validate(problem, token), cancellation);

        if (!await store.InsertAsync(job, new(problem, submission.Source), settings.MaxQueue))
            return await FindRepeatAsync(job) ?? throw QueueFull();
        logger.Accepted(job.Id, job.Owner, job.RobotCount, job.VertexCount, job.Lane);
        Activity.Current?.SetTag("fleetpartition.job.id", job.Id);

        // The job is safe now: if this fails, the sweep publishes it.
        await dispatcher.OfferNextAsync(job);
        return job;
    }

    private static Problem Validate(Problem problem, CancellationToken cancellation)
    {
        Core.Partitioner.Validate(problem.ToModel(), cancellation);
        return problem;
    }

    private JobRecord NewJob(Submission submission, Problem problem, ProblemSize size)
    {
        var requestId = submission.RequestId is "" ? null : submission.RequestId;
        if (
            requestId is not null
            && (requestId.Length > MaxRequestIdLength || requestId.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        )
            throw ServiceException
                .Invalid(
                    "INVALID_REQUEST_ID",
                    "request_id",
                    $"A request id is up to {MaxRequestIdLength} printable ASCII characters."
                )
                .With("limit", MaxRequestIdLength);
        var keepFor = submission.Kind switch
        {
            JobKind.Awaited => AwaitedRetention,
            JobKind.Preview => PreviewRetention,
            _ => settings.Retention,
        };
        return new()
        {
            Id = JobIds.New(),
            Owner = submission.Owner,
            RequestId = requestId,
            Fingerprint = requestId is null ? null : Convert.ToHexStringLower(SHA256.HashData(problem.ToByteArray())),
            Kind = submission.Kind,
            Lane = size.Lane,
            RobotCount = size.Robots,
            VertexCount = size.Vertices,
            CreateTime = JobRecord.Now,
            KeepFor = (long)Math.Min(keepFor.TotalMilliseconds, settings.Retention.TotalMilliseconds),
            TraceParent = Activity.Current?.Id,
        };
    }

    private async Task<JobRecord?> FindRepeatAsync(JobRecord job)
    {
        if (job.RequestId is null || await store.FindByRequestAsync(job.Owner, job.RequestId) is not { } first)
            return null;
        if (first.Fingerprint == job.Fingerprint)
            return first;
        throw new ServiceException(
            StatusCode.AlreadyExists,
            "REQUEST_ID_REUSED",
            $"The request id was used for another problem, in job {first.Id}."
        )
            .With("field", "request_id")
            .With("job_id", first.Id);
    }

    /// <summary>Copies the plan into the problem, so that the new job outlives the old one.</summary>
    private async Task FillInPreviousPlanAsync(string owner, Problem problem)
    {
        const string Field = "problem.previous_job_id";
        if (problem.PreviousRegions.Count > 0 || problem.PreviousPlan is not null)
            throw ServiceException.Invalid(
                "TWO_PREVIOUS_PLANS",
                Field,
                "Give the plan in force only once: as regions, as an answer or as a job's id."
            );
        var id = problem.PreviousJobId;
        var previous = await store.FindAsync(owner, JobIds.Checked(id))
            ?? throw JobIds.NotFound(id).With("field", Field);
        var plan = await StoredResults.ReadAsync(store, requestWork, previous)
            ?? throw new ServiceException(
                StatusCode.FailedPrecondition,
                "PREVIOUS_JOB_HAS_NO_PLAN",
                $"Job {id} has not succeeded, so it is no plan in force."
            )
                .With("field", Field)
                .With("job_id", id);
        if ((plan.Frame == Frame.Wgs84) != (problem.Workspace?.Frame == Frame.Wgs84))
            throw ServiceException
                .Invalid("PREVIOUS_JOB_IN_OTHER_FRAME", Field, $"Job {id} is in another frame than this problem.")
                .With("job_id", id);

        // Routes are many times the size of regions, so they are stored again only for a shift.
        if (
            problem.Progress.Count > 0
            || problem.Workspace?.Tracks.Count > 0
            || plan.Regions.Any(region => region.Route?.HasChanged == true)
        )
            problem.PreviousPlan = plan;
        else
            problem.PreviousRegions.Add(
                plan.Regions.Select(region => new PreviousRegion
                {
                    RobotId = region.RobotId,
                    Polygons = { region.Polygons },
                })
            );
        problem.PreviousJobId = "";
    }

    private ServiceException QueueFull() =>
        new ServiceException(
            StatusCode.ResourceExhausted,
            "QUEUE_FULL",
            $"The queue is at its limit of {settings.MaxQueue} jobs (--max-queue). Try again shortly."
        )
        {
            RetryAfter = FullQueueRetry,
        }.With("limit", settings.MaxQueue);
}
