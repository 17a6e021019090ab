using System.Diagnostics;
using FleetPartition.Core;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Messages;
using FleetPartition.Jobs.Storage;
using Grpc.Core;

namespace FleetPartition.Jobs.Working;

/// <summary>Divides a workspace. The product's is <see cref="Partitioner.Partition"/>.</summary>
internal delegate Partition Solver(Problem problem, IProgress<double> progress, CancellationToken cancellation);

/// <summary>
/// One run of the solver for a claimed job. It stores the progress and a heartbeat, and stops when the job is no longer
/// this worker's.
/// </summary>
internal sealed class Attempt(
    JobRecord job,
    JobStore store,
    JobChanges changes,
    StuckThreads stuck,
    JobSettings settings
) : IProgress<double>, IAsyncDisposable
{
    private const int HeartbeatsPerTimeout = 5;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    private readonly CancellationTokenSource over = new();
    private Task solving = Task.CompletedTask;
    private Task following = Task.CompletedTask;
    private double progress;

    public static ServiceException TimeLimitExceeded(JobSettings settings) =>
        new ServiceException(
            StatusCode.DeadlineExceeded,
            "TIME_LIMIT_EXCEEDED",
            $"The job ran past the time limit of {settings.TimeLimit.TotalSeconds} s (--time-limit)."
        ).With("limit", settings.TimeLimit.TotalSeconds);

    public void Report(double value) => Volatile.Write(ref progress, value);

    /// <exception cref="OperationCanceledException">
    /// The caller stopped it, or the job was cancelled or given to another worker.
    /// </exception>
    public async Task<V1.Partition> RunAsync(Solver solver, V1.Problem problem, CancellationToken stop)
    {
        using var link = stop.Register(over.Cancel);
        var token = over.Token;
        var result = OwnThread.Run(() => solver(problem.ToModel(), this, token).ToMessage());
        solving = result;
        following = FollowRecordAsync();
        return await result.WaitAsync(over.Token);
    }

    /// <summary>Waits for the solver's thread, so that a worker runs no two unless one is stuck.</summary>
    public async ValueTask DisposeAsync()
    {
        await over.CancelAsync();
        await stuck.WaitOrLeaveAsync(solving, $"job {job.Id}");
        await following.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        over.Dispose();
    }

    private async Task FollowRecordAsync()
    {
        using var subscription = changes.Subscribe(job.Id);
        var stored = 0.0;
        var lastWrite = Stopwatch.GetTimestamp();
        while (true)
        {
            var woken = await subscription.WaitAsync(ProgressInterval, over.Token);
            try
            {
                var now = Volatile.Read(ref progress);
                var hasAdvanced = !woken && now > stored;
                var isHeartbeatDue =
                    Stopwatch.GetElapsedTime(lastWrite) > settings.WorkerTimeout / HeartbeatsPerTimeout;
                if ((hasAdvanced || isHeartbeatDue) && await store.SetProgressAsync(job.Ticket, now))
                {
                    if (now > stored)
                        changes.Announce(job.Id);
                    stored = now;
                    lastWrite = Stopwatch.GetTimestamp();
                }
                else if (await store.FindRunningAsync(job.Ticket) is null)
                    await over.CancelAsync();
            }
            catch (StoreException)
            {
                // The work is still worth finishing; storing its result waits for the database.
            }
        }
    }
}
