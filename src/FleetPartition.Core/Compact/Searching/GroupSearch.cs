using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Recovery;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>
/// Joins a few neighbours and cuts them apart afresh, keeping what is better. The layout is a right answer at every
/// step.
/// </summary>
internal sealed class GroupSearch(
    Subproblem subproblem,
    SearchSettings settings,
    StrandingTest stranding,
    Trials trials,
    SeededRandom random
)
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

    /// <summary>Freeing stranded robots ends after so many rounds in a row that gain nothing.</summary>
    private const int MostRoundsWithoutGain = 3;

    /// <summary>The part of a region that must be freed for a round to count as a gain.</summary>
    private const double LeastGain = 0.1;

    public Layout Improve(Layout layout)
    {
        var chooser = new GroupChooser(subproblem, random);
        var cutsDue = Math.Min(settings.MinGroupCuts, MinCutsPerRobot * layout.Count);
        var patience = new Patience(layout.Count, trials.Spent);
        bool IsSettled() => settings.StopsEarly && patience.HasRunOut;
        while (!IsSettled() && (trials.Used < 1 || MustGoOn(cutsDue)))
        {
            var before = layout;
            var until = Math.Min(1, trials.Used + BudgetBetweenRelaxations);
            var cutsDueLater = Math.Max(0, cutsDue - settings.MinGroupCuts / 2);
            while (!IsSettled() && (trials.Used < until || (until == 1 && MustGoOn(cutsDue - cutsDueLater))))
            {
                var groups = chooser.NextGroups(layout);
                var cuts = RecutAll(layout, groups);
                layout = chooser.ApplyResults(layout, groups, Array.ConvertAll(cuts, cut => cut?.Result));
                cutsDue -= groups.Length;
                foreach (var cut in cuts)
                    patience.RecordCut(cut?.Saving ?? 0, trials.Spent);
            }

            if (layout != before)
                layout = trials.RunOne((_, budget) => Fallbacks.Trial(() => RelaxWhole(layout, budget)))?.Layout
                    ?? layout;
        }

        return layout;
    }

    /// <summary>Cuts the groups round stranded robots again, for as long as that frees some of their ground.</summary>
    public Layout FreeStranded(Layout layout, double until)
    {
        var chooser = new GroupChooser(subproblem, random);
        for (var failures = 0; failures < MostRoundsWithoutGain && trials.Used < until; )
        {
            var parts = stranding.StrandedParts(subproblem, layout);
            var cost = stranding.CostOf(subproblem, layout);
            if (cost == 0)
                break;
            var groups = chooser.GroupsRound(
                layout,
                [.. Enumerable.Range(0, parts.Length).Where(region => parts[region] > 0)]
            );
            var cuts = RecutAll(layout, groups);
            layout = chooser.ApplyResults(layout, groups, Array.ConvertAll(cuts, cut => cut?.Result));
            var hasGained = stranding.CostOf(subproblem, layout) < cost - LeastGain * LayoutCost.StrandedRobotPrice;
            failures = hasGained ? 0 : failures + 1;
        }

        return layout;
    }

    private bool MustGoOn(int recuts) => recuts > 0 && trials.Used < MostBudgets;

    private BetterCut?[] RecutAll(Layout layout, int[][] groups) =>
        trials.Run(groups.Length, (i, random, budget) =>
            Fallbacks.Trial(() => Recut(layout, groups[i], random, budget))
        );

    private BetterCut? Recut(Layout layout, int[] group, SeededRandom random, SearchBudget budget)
    {
        var part = subproblem.Around(layout, group);
        var costToBeat = new Relaxer(part, layout.Only(group), budget).Score()?.Cost ?? double.PositiveInfinity;
        costToBeat += stranding.CostOf(part, layout.Only(group));
        var pipeline = new TrialPipeline(part, settings, stranding, budget);
        var result = pipeline.ByCells(costToBeat, random, budget);
        var isStranded = (result?.Cost ?? costToBeat) >= LayoutCost.StrandedRobotPrice;
        if (isStranded || (result is null && random.Fraction() < FlowChance))
            result = pipeline.ByFlow(isFirst: false, result?.Cost ?? costToBeat, random, budget) ?? result;
        return result?.Cost < costToBeat ? new BetterCut(result, 1 - result.Cost / costToBeat) : null;
    }

    private ScoredLayout? RelaxWhole(Layout layout, SearchBudget budget)
    {
        var relaxer = new Relaxer(subproblem, layout, budget);
        if (!relaxer.CanAfford(settings.Steps * 3 / 4))
            return null;
        var costToBeat = (relaxer.Score()?.Cost ?? double.PositiveInfinity) + stranding.CostOf(subproblem, layout);
        var after = relaxer.Shape(settings.Steps * 3 / 4)
            ? stranding.Judge(subproblem, relaxer.Finish(), costToBeat, budget)
            : null;
        return after?.Cost < costToBeat ? after : null;
    }

    /// <summary>A group's new layout, and the part of the old one's cost that it saves.</summary>
    private sealed record BetterCut(ScoredLayout Result, double Saving);
}
