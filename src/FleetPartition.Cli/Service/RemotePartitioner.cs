using System.Runtime.InteropServices;
using FleetPartition.Jobs.Messages;
using FleetPartition.V1;
using Google.Rpc;
using Grpc.Core;
using Grpc.Net.Client;

namespace FleetPartition.Cli.Service;

/// <summary>
/// Submits a job and watches it, through a full queue and a restart of the service. Ctrl+C cancels the job.
/// </summary>
internal sealed class RemotePartitioner : IDisposable
{
    private const int MaxRetries = 60;
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan CancelTimeout = TimeSpan.FromSeconds(2);

    private readonly Uri url;
    private readonly GrpcChannel channel;
    private readonly PartitionService.PartitionServiceClient client;
    private readonly Metadata headers = [];

    public RemotePartitioner(Uri url, HttpMessageHandler handler, string? apiKey)
    {
        this.url = url;
        channel = GrpcChannel.ForAddress(
            url,
            new()
            {
                HttpHandler = handler,
                DisposeHttpClient = true,
                MaxReceiveMessageSize = null,
                MaxReconnectBackoff = RetryPause,
            }
        );
        client = new(channel);
        if (apiKey is not null)
            headers.Add("authorization", $"Bearer {apiKey}");
    }

    public async Task<Core.Partition> PartitionAsync(
        Core.Problem problem,
        string? previousJobId,
        IProgress<double>? progress
    )
    {
        var request = new SubmitJobRequest { Problem = problem.ToMessage(), RequestId = Guid.NewGuid().ToString() };
        request.Problem.PreviousJobId = previousJobId ?? "";
        try
        {
            // A service that was never reached is not waited for: the address is more likely wrong.
            var id = (await RetryAsync(() => client.SubmitJobAsync(request, headers).ResponseAsync, IsHintedAt)).Id;
            Terminal.Notice($"Submitted as job {id}.");
            using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Cancel(id));
            var job = await RetryAsync(
                () => WatchAsync(id, progress),
                error => IsHintedAt(error) || error.StatusCode == StatusCode.Unavailable
            );
            return job.State switch
            {
                JobState.Succeeded => Checked(problem, job.Partition.ToModel()),
                JobState.Failed => throw Failure((StatusCode)job.Error.Code, job.Error.Reason, job.Error.Message),
                _ => throw new IOException($"Job {id} was cancelled."),
            };
        }
        catch (RpcException error)
        {
            throw error.GetRpcStatus()?.GetDetail<ErrorInfo>() is { } info
                ? Failure(error.StatusCode, info.Reason, error.Status.Detail)
                : new IOException(
                    $"The call to {url} failed. Is that the service's gRPC port? "
                        + $"{error.Status.DebugException?.GetBaseException().Message ?? error.Status.Detail}"
                );
        }
    }

    public void Dispose() => channel.Dispose();

    /// <summary>A service of release 0.2 states no swaths or times for legs, and passes over fields that it does not know.</summary>
    private Core.Partition Checked(Core.Problem problem, Core.Partition answer)
    {
        var needsShifts =
            problem.Progress.Count + problem.Workspace.Tracks.Count > 0
            || problem.PreviousPlan is not null
            || problem.Options.ForgivenGap > 0
            || problem.Options.Separation > 0
            || problem.Robots.Any(robot =>
                robot.Home is not null || (robot.EnduranceLeft ?? robot.ReadyIn) is not null
            );
        if (needsShifts && answer.Regions.Any(region => region.Route is { Swath: 0 }))
            throw new IOException(
                $"The service at {url} is of release 0.2, which knows no homes, tracks, progress or separation. Upgrade it."
            );
        return Core.Routing.LegTimes.Restore(problem, answer, default);
    }

    private static bool IsHintedAt(RpcException error) => error.GetRpcStatus()?.GetDetail<RetryInfo>() is not null;

    private static Exception Failure(StatusCode code, string reason, string message) =>
        code is StatusCode.InvalidArgument or StatusCode.NotFound or StatusCode.FailedPrecondition
        || reason == "REQUEST_TOO_LARGE"
            ? new Core.InvalidProblemException(reason, "", message)
            : new IOException(
                code == StatusCode.Unauthenticated
                    ? "The service wants another API key. Give --api-key-file, or set FLEETPARTITION_API_KEY."
                    : message
            );

    private static async Task<Job> RetryAsync(Func<Task<Job>> call, Func<RpcException, bool> mayPass)
    {
        for (var retries = 0; ; retries++)
        {
            try
            {
                return await call();
            }
            catch (RpcException error) when (retries < MaxRetries && mayPass(error))
            {
                if (retries == 0)
                    Terminal.Notice($"Waiting for the service: {error.Status.Detail}");
                await Task.Delay(RetryPause);
            }
        }
    }

    private async Task<Job> WatchAsync(string id, IProgress<double>? progress)
    {
        using var watch = client.WatchJob(new() { Id = id }, headers);
        Job? latest = null;
        await foreach (var job in watch.ResponseStream.ReadAllAsync())
        {
            latest = job;
            progress?.Report(job.Progress);
        }

        return latest!;
    }

    private void Cancel(string id)
    {
        try
        {
            client.CancelJob(new() { Id = id }, headers, DateTime.UtcNow + CancelTimeout);
        }
        catch (RpcException)
        {
            Terminal.Error($"Job {id} could not be cancelled, and goes on.");
        }
    }
}
