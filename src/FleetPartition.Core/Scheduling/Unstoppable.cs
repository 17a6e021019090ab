namespace FleetPartition.Core.Scheduling;

/// <summary>Runs a long call of a library that takes no cancellation token.</summary>
internal static class Unstoppable
{
    /// <summary>The call gets a thread of its own, which a cancelled caller leaves to end by itself.</summary>
    public static T Run<T>(Func<T> call, CancellationToken cancellation) =>
        Task
            .Factory.StartNew(call, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(cancellation)
            .GetAwaiter()
            .GetResult();
}
