using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Scheduling;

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
    /// One trial may spend this many times the whole budget, and at least so much. A fast search of a large map needs a
    /// few times.
    /// </summary>
    private const double MostBudgetsPerTrial = 4;

    private const double LeastLimit = 1_000_000;

    /// <summary>A large budget has room for a whole trial, so one may pass it by no more than this.</summary>
    private const double MostOverBudget = 4_000_000;

    /// <summary>
    /// A batch counts as at least this part of the budget. Trials can fail before they spend anything, and a search that
    /// runs until its budget is spent would then never end.
    /// </summary>
    private const double LeastPartPerBatch = 1e-4;

    private readonly double limitOfTrial = Math.Clamp(
        MostBudgetsPerTrial * totalBudget,
        LeastLimit,
        totalBudget + MostOverBudget
    );
    private double total = totalBudget;
    private double spent;

    /// <summary>The part of the budget that is spent. A batch that has begun is finished, so this can pass 1.</summary>
    public double Used => spent / total;

    /// <summary>The same in units of <see cref="SearchBudget"/>.</summary>
    public double Spent => spent;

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
        var forks = new SeededRandom[count];
        var budgets = new SearchBudget[count];
        for (var i = 0; i < count; i++)
        {
            forks[i] = random.Fork();
            budgets[i] = new SearchBudget(limitOfTrial, cancellation);
        }

        var results = SideBySide.Run(count, i => trial(i, forks[i], budgets[i]));
        cancellation.ThrowIfCancellationRequested();
        spent += Math.Max(budgets.Sum(budget => budget.Spent), LeastPartPerBatch * total);
        progress?.Report(Math.Min(1, Used));
        return results;
    }
}
