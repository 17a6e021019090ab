using FleetPartition.V1;
using Google.Rpc;
using Grpc.Core;
using static FleetPartition.V1.PartitionService;

namespace FleetPartition.Testing;

/// <summary>The calls that tests make again and again, each with a deadline.</summary>
public static class Calls
{
    public static CallOptions Patiently => new(deadline: DateTime.UtcNow + Machine.Timeout);

    public static CallOptions Gzipped => Patiently.WithHeaders(new() { { "grpc-internal-encoding-request", "gzip" } });

    /// <summary>Sends bytes as they are, which need be no message.</summary>
    public static Task<byte[]> CallWithBytesAsync(
        this ChannelBase channel,
        string rpc,
        byte[] request,
        CallOptions? options = null
    )
    {
        var bytes = new Marshaller<byte[]>(same => same, same => same);
        return channel
            .CreateCallInvoker()
            .AsyncUnaryCall(
                new Method<byte[], byte[]>(MethodType.Unary, Descriptor.FullName, rpc, bytes, bytes),
                null,
                options ?? Patiently,
                request
            )
            .ResponseAsync;
    }

    public static Task<Partition> ComputeAsync(this PartitionServiceClient client, Problem problem) =>
        client.ComputePartitionAsync(new() { Problem = problem }, Patiently).ResponseAsync;

    public static Task<Job> SubmitAsync(this PartitionServiceClient client, Problem problem, string requestId = "") =>
        client.SubmitJobAsync(new() { Problem = problem, RequestId = requestId }, Patiently).ResponseAsync;

    public static Task<Job> GetAsync(this PartitionServiceClient client, string id) =>
        client.GetJobAsync(new() { Id = id }, Patiently).ResponseAsync;

    public static Task<Job> CancelAsync(this PartitionServiceClient client, string id) =>
        client.CancelJobAsync(new() { Id = id }, Patiently).ResponseAsync;

    public static Task DeleteAsync(this PartitionServiceClient client, string id) =>
        client.DeleteJobAsync(new() { Id = id }, Patiently).ResponseAsync;

    public static Task<ListJobsResponse> ListAsync(
        this PartitionServiceClient client,
        ListJobsRequest? request = null
    ) => client.ListJobsAsync(request ?? new(), Patiently).ResponseAsync;

    /// <summary>Watches a job until it is as wanted, or else until it ends.</summary>
    public static async Task<Job> WatchAsync(
        this PartitionServiceClient client,
        string id,
        Func<Job, bool>? until = null
    )
    {
        using var watch = client.WatchJob(new() { Id = id }, Patiently.WithWaitForReady());
        Job? latest = null;
        await foreach (var job in watch.ResponseStream.ReadAllAsync())
        {
            latest = job;
            if (until?.Invoke(job) == true)
                break;
        }

        return latest!;
    }

    /// <summary>Submits a job, and waits until a worker has it.</summary>
    public static async Task<Job> StartAsync(this PartitionServiceClient client, Problem problem) =>
        await client.WatchAsync((await client.SubmitAsync(problem)).Id, job => job.State == JobState.Running);

    public static ErrorInfo? Info(this RpcException error) => error.GetRpcStatus()?.GetDetail<ErrorInfo>();
}
