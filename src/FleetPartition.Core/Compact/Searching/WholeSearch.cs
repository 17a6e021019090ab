using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Scheduling;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>Cuts the whole plot several times, in pairs of trials, and keeps the best.</summary>
internal sealed class WholeSearch(
    Subproblem subproblem,
    SearchSettings settings,
    StrandingTest stranding,
    Trials trials
)
{
    /// <summary>So many rounds are tried, whatever the budget, before a way of cutting is given up.</summary>
    private const int RoundsBeforeGivingUp = 2;

    /// <summary>
    /// Straight cuts are relaxed too if they cost at most this many times as much as the best layout.
    /// </summary>
    private const double PromisingStraightCuts = 1.2;

    /// <summary>Two layouts whose costs differ by less than this part are taken to be the same.</summary>
    private const double SameCost = 0.005;

    private readonly TrialPipeline pipeline = trials.RunOne(
        (_, budget) => new TrialPipeline(subproblem, settings, stranding, budget)
    );
    private ScoredLayout? best;
    private int laterRounds;

    /// <summary>Whether two trials have found the best layout. More of them then seldom find a better one.</summary>
    private bool isConfirmed;

    private bool IsSettled => settings.StopsEarly && isConfirmed && CostToBeat < LayoutCost.StrandedRobotPrice;

    private double CostToBeat => best?.Cost ?? double.PositiveInfinity;

    /// <summary>Searches until a part of the budget is spent, and until there is a layout.</summary>
    /// <exception cref="PartitionFailedException">There is none.</exception>
    public ScoredLayout Run(double until) =>
        Fallbacks.FirstLayout(
            warmStart: subproblem.IsReplan ? () => WarmStart(until) : null,
            coldStart: () => ColdStart(until),
            plainFlow: thinnestLane =>
                trials.RunOne((random, budget) => pipeline.ByPlainFlow(thinnestLane, random, budget))
        );

    /// <summary>One more round of other seeds, for a search that has stranded a robot so far.</summary>
    /// <returns>Its best layout, whether or not that beats the earlier ones.</returns>
    public ScoredLayout? AnotherRound(double costToBeat)
    {
        laterRounds++;
        var results = trials.Run(2, (i, random, budget) =>
        {
            if (i == 1 && subproblem.IsReplan)
                return pipeline.ByWarmStart(isFirst: false, costToBeat, random, budget);
            if (i == 1 && laterRounds % 4 == 1)
                return pipeline.ByStraightCuts(random, budget) is { } straight
                    ? pipeline.ByRelaxing(straight.Layout, straight.Cost, budget) ?? straight
                    : null;
            if (i == 1 && laterRounds % 2 == 0 && pipeline.SuitsCells)
                return pipeline.ByCells(costToBeat, random, budget);
            return pipeline.ByFlow(isFirst: false, costToBeat, random, budget);
        });
        return results.MinBy(result => result?.Cost ?? double.PositiveInfinity);
    }

    public double MovedOverLeast(Layout layout) =>
        trials.RunAside((_, budget) => pipeline.MovedOverLeast(layout, budget));

    /// <summary>Goes on from a layout that was found at other prices, and from the plan in force.</summary>
    public Layout? RunFrom(Layout layout)
    {
        Keep(trials.RunOne((_, budget) => pipeline.ByRelaxing(layout, double.PositiveInfinity, budget)));
        return WarmStart(until: 1)?.Layout;
    }

    private bool ShouldContinue(int round, double until) =>
        best is null ? round < RoundsBeforeGivingUp : trials.Used < until;

    /// <summary>
    /// A warm start can fail where many lanes must shift at once. After a round with no layout, a flow seed runs beside
    /// it.
    /// </summary>
    private ScoredLayout? WarmStart(double until)
    {
        for (var round = 0; ShouldContinue(round, until); round++)
        {
            var hasFailed = round > 0 && best is null;
            if (hasFailed)
                FallbackLog.Record(Fallback.FlowBesideWarmStart);
            var results = trials.Run(2, (i, random, budget) =>
                hasFailed && i == 1
                    ? pipeline.ByFlow(isFirst: true, CostToBeat, random, budget, mayCoarsen: () => true)
                    : pipeline.ByWarmStart(isFirst: round == 0 && i == 0, double.PositiveInfinity, random, budget)
            );
            foreach (var result in results)
                Keep(result);
        }

        return best;
    }

    private ScoredLayout? ColdStart(double until)
    {
        var flowCost = double.PositiveInfinity;
        var cellCost = double.PositiveInfinity;
        var straightCuts = new Lazy<ScoredLayout?>(() => trials.RunAside(pipeline.ByStraightCuts));
        bool HasNoLayout() => best is null && straightCuts.Value is null;

        // Where cells find no layout, robots need lanes. Flows then often agree on a poor order of them.
        bool MayStop() => IsSettled && double.IsFinite(cellCost);
        for (var round = 0; ShouldContinue(round, until) && !MayStop(); round++)
        {
            var seeds = SeedsOfRound(round, cellsLead: cellCost < flowCost);
            ScoredLayout?[] RunSeeds() =>
                trials.Run(seeds.Length, (i, random, budget) =>
                    seeds[i] == SeedKind.Cells
                        ? pipeline.ByCells(CostToBeat, random, budget)
                        : pipeline.ByFlow(isFirst: round == 0, CostToBeat, random, budget, mayCoarsen: HasNoLayout)
                );

            // The first flow is the longest trial, which leaves another core time for the straight cuts.
            var results = round == 0 ? SideBySide.Beside(RunSeeds, () => _ = straightCuts.Value) : RunSeeds();
            foreach (var (seed, result) in seeds.Zip(results))
            {
                var cost = result?.Cost ?? double.PositiveInfinity;
                if (seed == SeedKind.Cells)
                    cellCost = Math.Min(cellCost, cost);
                else
                    flowCost = Math.Min(flowCost, cost);
                Keep(result);
            }
        }

        var straight = straightCuts.Value;
        if (straight?.Cost < PromisingStraightCuts * CostToBeat)
        {
            Keep(straight);
            Keep(trials.RunAside((_, budget) => pipeline.ByRelaxing(straight.Layout, CostToBeat, budget)));
        }

        return best;
    }

    /// <summary>Gives most trials to the kind of seed that has done better so far.</summary>
    private SeedKind[] SeedsOfRound(int round, bool cellsLead)
    {
        if (!pipeline.SuitsCells)
            return round == 0 ? [SeedKind.Flow] : [SeedKind.Flow, SeedKind.Flow];
        if (cellsLead)
            return [round % 3 == 0 ? SeedKind.Flow : SeedKind.Cells, SeedKind.Cells];
        return [SeedKind.Flow, round == 0 || round % 2 == 1 ? SeedKind.Cells : SeedKind.Flow];
    }

    private void Keep(ScoredLayout? result)
    {
        if (result is null)
            return;
        if (Math.Abs(result.Cost / CostToBeat - 1) < SameCost)
            isConfirmed = true;
        else if (result.Cost < CostToBeat)
            isConfirmed = false;
        if (best is null || result.Cost < best.Cost)
            best = result;
    }

    private enum SeedKind
    {
        Flow,
        Cells,
    }
}
