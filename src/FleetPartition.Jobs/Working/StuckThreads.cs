using Microsoft.Extensions.Logging;

namespace FleetPartition.Jobs.Working;

/// <summary>Keeps count of the threads that go on computing after they were told to stop.</summary>
/// <remarks>
/// .NET cannot end a thread, so only a restart gets rid of one. Until then it has no worker's place, but uses a core.
/// </remarks>
internal sealed class StuckThreads(JobSettings settings, JobTelemetry telemetry, ILogger<StuckThreads> logger)
{
    /// <summary>A thread counts as endless after this many stop times. Any slow step of a library ends sooner.</summary>
    private const int StopTimesUntilEndless = 15;

    private int endless;

    /// <summary>So many endless threads take half of the cores.</summary>
    public static int TooMany => (Environment.ProcessorCount + 1) / 2;

    public bool CouldStarveReplica => Volatile.Read(ref endless) >= TooMany;

    /// <summary>Waits for a thread whose token is cancelled, for no longer than the stop time.</summary>
    /// <param name="thread">Its task. Its exception is not thrown.</param>
    /// <param name="work">What it does, for the log.</param>
    public async Task WaitOrLeaveAsync(Task thread, string work)
    {
        if (await EndsWithinAsync(thread, settings.StopTime))
            return;
        logger.ThreadIsStuck(work, settings.StopTime.TotalSeconds);
        _ = FollowAsync(thread, work);
    }

    private static async Task<bool> EndsWithinAsync(Task thread, TimeSpan time)
    {
        await thread.WaitAsync(time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return thread.IsCompleted;
    }

    private async Task FollowAsync(Task thread, string work)
    {
        telemetry.ThreadGotStuck();
        if (!await EndsWithinAsync(thread, StopTimesUntilEndless * settings.StopTime))
        {
            Interlocked.Increment(ref endless);
            await thread.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Interlocked.Decrement(ref endless);
        }

        telemetry.StuckThreadEnded();
        logger.StuckThreadEnded(work);
    }
}
