using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>
/// Joins a few neighbours and cuts them apart afresh, keeping what is better. The layout is a right answer at every
/// step.
/// </summary>
internal sealed class GroupSearch(Subproblem subproblem, SearchSettings settings, Trials trials, SeededRandom random)
{
    /// <summary>
    /// After each such part of the budget the whole layout is relaxed, since a group is cut without regard to the
    /// borders round it.
    /// </summary>
    private const double BudgetBetweenRelaxations = 0.3;

    /// <summary>
    /// The chance that a group which cells could not cut is given to the flow, which is slower and seldom better.
    /// </summary>
    private const double FlowChance = 0.4;

    /// <summary>
    /// A small fleet has few groups to try, so the least number of new cuts is at most this many a robot.
    /// </summary>
    private const int MinCutsPerRobot = 3;

    /// <summary>The least number of new cuts is not made if it takes more than this many budgets.</summary>
    private const double MostBudgets = 3;

    public Layout Improve(Layout layout)
    {
        var chooser = new GroupChooser(subproblem, random);
        var cutsDue = Math.Min(settings.MinGroupCuts, MinCutsPerRobot * layout.Count);
        while (trials.Used < 1 || MustGoOn(cutsDue))
        {
            var before = layout;
            var until = Math.Min(1, trials.Used + BudgetBetweenRelaxations);
            var cutsDueLater = Math.Max(0, cutsDue - settings.MinGroupCuts / 2);
            while (trials.Used < until || (until == 1 && MustGoOn(cutsDue - cutsDueLater)))
            {
                var groups = chooser.NextGroups(layout);
                var results = trials.Run(groups.Length, (i, random, budget) =>
                    Fallbacks.Trial(() => Recut(layout, groups[i], random, budget))
                );
                layout = chooser.ApplyResults(layout, groups, results);
                cutsDue -= groups.Length;
            }

            if (layout != before)
                layout = trials.RunOne((_, budget) => Fallbacks.Trial(() => RelaxWhole(layout, budget)))?.Layout
                    ?? layout;
        }

        return layout;
    }

    private bool MustGoOn(int recuts) => recuts > 0 && trials.Used < MostBudgets;

    private ScoredLayout? Recut(Layout layout, int[] group, SeededRandom random, SearchBudget budget)
    {
        var part = subproblem.Around(layout, group);
        var costToBeat = new Relaxer(part, layout.Only(group), budget).Score()?.Cost ?? double.PositiveInfinity;
        var pipeline = new TrialPipeline(part, settings, budget);
        var result = pipeline.ByCells(costToBeat, random, budget)
            ?? (random.Fraction() < FlowChance ? pipeline.ByFlow(isFirst: false, costToBeat, random, budget) : null);
        return result?.Cost < costToBeat ? result : null;
    }

    private ScoredLayout? RelaxWhole(Layout layout, SearchBudget budget)
    {
        var relaxer = new Relaxer(subproblem, layout, budget);
        var before = relaxer.Score();
        var after = relaxer.Shape(settings.Steps * 3 / 4) ? relaxer.Finish() : null;
        return after?.Cost < (before?.Cost ?? double.PositiveInfinity) ? after : before;
    }
}
