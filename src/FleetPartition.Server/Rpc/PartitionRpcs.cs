using System.Threading.RateLimiting;
using FleetPartition.Jobs;
using FleetPartition.Jobs.Messages;
using FleetPartition.Server.Access;
using FleetPartition.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace FleetPartition.Server.Rpc;

/// <summary>The gRPC endpoints of <see cref="JobService"/>.</summary>
internal sealed class PartitionRpcs(JobService jobs) : PartitionService.PartitionServiceBase
{
    public override async Task<Partition> ComputePartition(ComputePartitionRequest request, ServerCallContext context)
    {
        var job = await jobs.SubmitAsync(
            new(Owner(context), request.Problem, JobKind.Awaited),
            context.CancellationToken
        );

        // The problem is stored now, so a call that waits long need hold neither its memory nor its room.
        request.Problem = null;
        context.GetHttpContext().Features.Get<RateLimitLease>()?.Dispose();
        var partition = await jobs.AwaitOrCancelAsync(job, context.CancellationToken);
        context.ResponseTrailers.Add("fleetpartition-job-id", job.Id);
        return partition;
    }

    public override async Task<Job> SubmitJob(SubmitJobRequest request, ServerCallContext context) =>
        await InFullAsync(
            await jobs.SubmitAsync(
                new(Owner(context), request.Problem, JobKind.Submitted) { RequestId = request.RequestId },
                context.CancellationToken
            )
        );

    public override async Task<Job> GetJob(GetJobRequest request, ServerCallContext context) =>
        await InFullAsync(await jobs.GetAsync(Owner(context), request.Id));

    public override async Task WatchJob(
        WatchJobRequest request,
        IServerStreamWriter<Job> responseStream,
        ServerCallContext context
    )
    {
        await foreach (var job in jobs.WatchAsync(Owner(context), request.Id, context.CancellationToken))
            await responseStream.WriteAsync(await InFullAsync(job), context.CancellationToken);
    }

    public override async Task<Job> CancelJob(CancelJobRequest request, ServerCallContext context) =>
        await InFullAsync(await jobs.CancelAsync(Owner(context), request.Id));

    public override async Task<ListJobsResponse> ListJobs(ListJobsRequest request, ServerCallContext context)
    {
        var (page, next) = await jobs.ListAsync(Owner(context), request.State, request.PageSize, request.PageToken);
        return new() { Jobs = { page.Select(job => job.ToMessage()) }, NextPageToken = next };
    }

    public override async Task<Empty> DeleteJob(DeleteJobRequest request, ServerCallContext context)
    {
        await jobs.DeleteAsync(Owner(context), request.Id);
        return new();
    }

    private static string Owner(ServerCallContext context) => Client.Of(context.GetHttpContext());

    private async Task<Job> InFullAsync(JobRecord job)
    {
        var message = job.ToMessage();
        if (job.State == JobState.Succeeded)
            message.Partition = await jobs.ResultAsync(job);
        return message;
    }
}
