using System.Runtime.ExceptionServices;
using FleetPartition.Core.Compact.Model;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>Runs batches of trials side by side, and adds up their work against a budget.</summary>
/// <remarks>
/// Each trial has its own random numbers and its own budget, so the number of cores changes only the time.
/// </remarks>
internal sealed class Trials(
    double totalBudget,
    SeededRandom random,
    IProgress<double>? progress,
    CancellationToken cancellation
)
{
    /// <summary>
    /// Shared by all searches, so that many at once cannot fill the thread pool that a service answers calls with.
    /// </summary>
    private static readonly SemaphoreSlim SpareCores = new(Environment.ProcessorCount - 1);

    /// <summary>
    /// One trial may spend this many times the whole budget, and at least so much. A fast search of a large map needs a
    /// few times.
    /// </summary>
    private const double MostBudgetsPerTrial = 4;

    private const double LeastLimit = 1_000_000;

    private readonly double limitOfTrial = Math.Max(LeastLimit, MostBudgetsPerTrial * totalBudget);
    private double total = totalBudget;
    private double spent;

    /// <summary>The part of the budget that is spent. A batch that has begun is finished, so this can pass 1.</summary>
    public double Used => spent / total;

    /// <summary>Runs a stage against another budget, and leaves this one as it was.</summary>
    public T WithBudgetOfItsOwn<T>(double budget, Func<T> stage)
    {
        var usual = (total, spent);
        total = budget;
        spent = 0;
        var result = stage();
        (total, spent) = usual;
        return result;
    }

    /// <summary>
    /// Runs a trial that takes neither budget nor random numbers from the others, so that trying it cannot make their
    /// result worse.
    /// </summary>
    public T RunAside<T>(Func<SeededRandom, SearchBudget, T> trial) =>
        trial(new SeededRandom(0), new SearchBudget(limitOfTrial, cancellation));

    public T RunOne<T>(Func<SeededRandom, SearchBudget, T> trial) =>
        Run(1, (_, fork, budget) => trial(fork, budget))[0];

    public T[] Run<T>(int count, Func<int, SeededRandom, SearchBudget, T> trial)
    {
        // With no trial, none would signal that the batch is finished.
        if (count == 0)
            return [];

        var results = new T[count];
        var forks = new SeededRandom[count];
        var budgets = new SearchBudget[count];
        var failures = new ExceptionDispatchInfo?[count];
        for (var i = 0; i < count; i++)
        {
            forks[i] = random.Fork();
            budgets[i] = new SearchBudget(limitOfTrial, cancellation);
        }

        // The caller works too, and waits only for trials that have begun, so a busy thread pool cannot hold it up.
        int taken = 0;
        var unfinished = count;
        var finished = new TaskCompletionSource();
        void Work()
        {
            while (true)
            {
                var i = Interlocked.Increment(ref taken) - 1;
                if (i >= count)
                    return;
                if (i + 1 < count && !StageTrace.IsOn && SpareCores.Wait(0, CancellationToken.None))
                    ThreadPool.QueueUserWorkItem(WorkOnSpareCore);
                try
                {
                    results[i] = trial(i, forks[i], budgets[i]);
                }
                catch (Exception failure)
                {
                    failures[i] = ExceptionDispatchInfo.Capture(failure);
                }

                if (Interlocked.Decrement(ref unfinished) == 0)
                    finished.SetResult();
            }
        }

        void WorkOnSpareCore(object? _)
        {
            Work();
            SpareCores.Release();
        }

        Work();
        finished.Task.Wait(CancellationToken.None);
        for (var i = 0; i < count; i++)
        {
            failures[i]?.Throw();
            spent += budgets[i].Spent;
        }

        progress?.Report(Math.Min(1, Used));
        return results;
    }
}
