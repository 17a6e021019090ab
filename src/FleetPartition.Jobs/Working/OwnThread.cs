namespace FleetPartition.Jobs.Working;

/// <summary>
/// Keeps long computations off the thread pool, which has to answer calls and health probes meanwhile.
/// </summary>
internal static class OwnThread
{
    public static Task<T> Run<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
