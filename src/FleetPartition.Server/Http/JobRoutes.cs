using FleetPartition.Jobs;
using FleetPartition.Jobs.Intake;
using FleetPartition.Server.Access;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace FleetPartition.Server.Http;

/// <summary>The HTTP endpoints of <see cref="JobService"/>.</summary>
internal sealed class JobRoutes(JobService jobs, MapFiles files, JobSettings settings)
{
    public async Task<IResult> ReadProblemAsync(HttpRequest request)
    {
        var call = request.HttpContext;
        var (map, read) = await files.ReadAsync(call, new(call));
        return await files.WriteCaseAsync(call, () => map, ProblemSize.Within(settings, read.Problem).Lane);
    }

    public async Task<IResult> ComputePartitionAsync(HttpRequest request)
    {
        var call = request.HttpContext;
        var arguments = new Arguments(call);
        var job = await SubmitAsync(call, arguments, JobKind.Preview);
        return await WritePlanAsync(call, job, await jobs.AwaitOrCancelAsync(job, call.RequestAborted), arguments);
    }

    public async Task<Accepted<JobResponse>> SubmitJobAsync(
        HttpContext call,
        [FromHeader(Name = "Idempotency-Key")] string? requestId
    )
    {
        var job = await SubmitAsync(call, new(call), JobKind.Submitted, requestId);
        return TypedResults.Accepted($"/v1/jobs/{job.Id}", JobResponse.From(job));
    }

    public async Task<JobListResponse> ListJobsAsync(HttpRequest request)
    {
        var arguments = new Arguments(request.HttpContext);
        var (page, next) = await jobs.ListAsync(
            Client.Of(request.HttpContext),
            Parameters.State.From(arguments),
            Parameters.PageSize.From(arguments) ?? 0,
            Parameters.PageToken.From(arguments)
        );
        return new([.. page.Select(JobResponse.From)], next);
    }

    public async Task<JobResponse> GetJobAsync(HttpContext call, string id) =>
        JobResponse.From(await AwaitAsync(call, id, new(call)));

    public async Task<JobResponse> CancelJobAsync(HttpContext call, string id) =>
        JobResponse.From(await jobs.CancelAsync(Client.Of(call), id));

    public async Task<NoContent> DeleteJobAsync(HttpContext call, string id)
    {
        await jobs.DeleteAsync(Client.Of(call), id);
        return TypedResults.NoContent();
    }

    public async Task<IResult> GetProblemAsync(HttpContext call, string id)
    {
        var job = await jobs.GetAsync(Client.Of(call), id);
        return await files.WriteCaseAsync(call, await jobs.ProblemAsync(job), job.Lane);
    }

    public async Task<IResult> GetResultAsync(HttpContext call, string id)
    {
        var arguments = new Arguments(call);
        var job = await AwaitAsync(call, id, arguments);
        return await WritePlanAsync(call, job, await jobs.ResultAsync(job), arguments);
    }

    private async Task<JobRecord> SubmitAsync(
        HttpContext call,
        Arguments arguments,
        JobKind kind,
        string? requestId = null
    )
    {
        var (_, read) = await files.ReadAsync(call, arguments);
        return await jobs.SubmitAsync(
            new(Client.Of(call), read.Problem, kind) { RequestId = requestId, Source = read.Source },
            call.RequestAborted
        );
    }

    private async Task<IResult> WritePlanAsync(
        HttpContext call,
        JobRecord job,
        V1.Partition partition,
        Arguments arguments
    ) => await files.WritePlanAsync(call, await jobs.ProblemAsync(job), partition, arguments, job.Lane);

    /// <summary>The job once it has ended, or as it is when the caller's wait is over.</summary>
    private async Task<JobRecord> AwaitAsync(HttpContext call, string id, Arguments arguments)
    {
        using var wait = CancellationTokenSource.CreateLinkedTokenSource(call.RequestAborted);
        wait.CancelAfter(
            TimeSpan.FromSeconds(Math.Min(Parameters.Wait.From(arguments) ?? 0, Parameters.MaxWaitSeconds))
        );
        JobRecord? latest = null;
        try
        {
            await foreach (var job in jobs.WatchAsync(Client.Of(call), id, wait.Token))
                latest = job;
        }
        catch (Exception error)
            when (latest is not null
                && error is OperationCanceledException or ServiceException { Reason: JobService.ShuttingDown }
            )
        {
            // The caller can see that the job has not ended, and ask again.
        }

        return latest!;
    }
}
