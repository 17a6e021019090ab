using FleetPartition.Core.Recovery;

namespace FleetPartition.Service.Tests.Support;

/// <summary>
/// The real solver, but for problems whose first robot's name asks it to wait or to fail. It lets a test hold a job
/// still.
/// </summary>
internal sealed class ScriptedSolver
{
    public const double HeldProgress = 0.25;

    private readonly TaskCompletionSource released = new();
    private int holding;

    /// <summary>How many calls are waiting just now.</summary>
    public int Holding => Volatile.Read(ref holding);

    public static Problem Held(SearchLevel search = SearchLevel.Fast) => Named("hold", search);

    /// <summary>It is held too, and ignores its token.</summary>
    public static Problem Unstoppable(SearchLevel search) => Named("unstoppable", search);

    public static Problem Unverifiable() => Named("unverifiable", SearchLevel.Fast);

    public static Problem Defective() => Named("defective", SearchLevel.Fast);

    public static Problem Retried() => Named("retried", SearchLevel.Fast);

    public void Release() => released.TrySetResult();

    public Task UntilHoldingAsync(int calls) =>
        Machine.UntilAsync($"the solver holds {calls} jobs", () => Holding == calls);

    public Core.Partition Solve(Core.Problem problem, IProgress<double> progress, CancellationToken cancellation)
    {
        switch (problem.Robots is [var first, ..] ? first.Id : null)
        {
            case "unverifiable":
                throw new Core.PartitionFailedException("The regions overlap.");
            case "defective":
                throw new InvalidOperationException("An inner secret.");
            case "retried":
                return Fallbacks.Attempts(
                    attempt =>
                        attempt == 0
                            ? throw new InvalidCastException("A defect.")
                            : Core.Partitioner.Partition(problem, progress, cancellation),
                    isStrict: false
                );
            case "hold":
                Hold(progress, cancellation);
                break;
            case "unstoppable":
                Hold(progress, CancellationToken.None);
                break;
        }

        return Core.Partitioner.Partition(problem, progress, cancellation);
    }

    private static Problem Named(string firstRobot, SearchLevel search)
    {
        var problem = Problems.Field();
        problem.Robots[0].Id = firstRobot;
        problem.Options = new() { Search = search };
        return problem;
    }

    private void Hold(IProgress<double> progress, CancellationToken cancellation)
    {
        Interlocked.Increment(ref holding);
        try
        {
            progress.Report(HeldProgress);
            released.Task.Wait(cancellation);
        }
        finally
        {
            Interlocked.Decrement(ref holding);
        }
    }
}
