using FleetPartition.Core.Recovery;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>Cuts the whole plot several times, in pairs of trials, and keeps the best.</summary>
internal sealed class WholeSearch(Patch patch, SearchPlan plan, Trials trials)
{
    /// <summary>So many rounds are tried, whatever the budget, before a way of cutting is given up.</summary>
    private const int RoundsBeforeGivingUp = 2;


    private readonly Cutter cutter = trials.RunOne((_, effort) => new Cutter(patch, plan, effort));
    private Outcome? best;

    /// <summary>Searches until a part of the budget is spent, and until there is a layout.</summary>
    /// <exception cref="PartitionFailedException">There is none.</exception>
public Outcome Run(double until) => Fallbacks.FirstLayout(
warmStart: patch.IsReplan ? () => Mend(until) : null,
coldStart: () => CutAfresh(until),
plainFlow: thinnestLane => trials.RunOne((dice, effort) => cutter.ByPlainFlow(thinnestLane, dice, effort)));

private bool GoesOn(int round, double until) => best is null ? round < RoundsBeforeGivingUp : trials.Used < until;

/// <summary>A warm start can fail where many lanes must shift at once. After a round with no layout, a flow seed runs beside it.</summary>
private Outcome? Mend(double until)
{
for (var round = 0; GoesOn(round, until); round++)
{
var hasFailed = round > 0 && best is null;
if (hasFailed)
FallbackLog.Record(Fallback.FlowBesideWarmStart);
var outcomes = trials.Run(2, (i, dice, effort) =>
hasFailed && i == 1 ? cutter.ByFlow(isFirst: true, double.PositiveInfinity, dice, effort) : cutter.ByMending(isFirst: round == 0 && i == 0, dice, effort));
foreach (var outcome in outcomes)
Keep(outcome);
}

return best;
}

private Outcome? CutAfresh(double until)
{
double flowCost = double.PositiveInfinity, cellCost = double.PositiveInfinity;
for (var round = 0; GoesOn(round, until); round++)
{
var seeds = SeedsOfRound(round, cellsLead: cellCost < flowCost);
var rival = best?.Cost ?? double.PositiveInfinity;
var outcomes = trials.Run(seeds.Length, (i, dice, effort) => seeds[i] == SeedKind.Cells ? cutter.ByCells(rival, dice, effort) : cutter.ByFlow(isFirst: round == 0, rival, dice, effort));
foreach (var (seed, outcome) in seeds.Zip(outcomes))
{
var cost = outcome?.Cost ?? double.PositiveInfinity;
if (seed == SeedKind.Cells)
cellCost = Math.Min(cellCost, cost);
else
flowCost = Math.Min(flowCost, cost);
Keep(outcome);
}
}

return best;
}

/// <summary>Gives most trials to the kind of seed that has done better so far.</summary>
private SeedKind[] SeedsOfRound(int round, bool cellsLead)
{
if (!cutter.SuitsCells)
return round == 0 ? [SeedKind.Flow] : [SeedKind.Flow, SeedKind.Flow];
if (cellsLead)
return [round % 3 == 0 ? SeedKind.Flow : SeedKind.Cells, SeedKind.Cells];
return [SeedKind.Flow, round == 0 || round % 2 == 1 ? SeedKind.Cells : SeedKind.Flow];
}

    private void Keep(Outcome? outcome)
    {
        if (outcome is not null && (best is null || outcome.Cost < best.Cost))
            best = outcome;
    }

private enum SeedKind
{
Flow,
Cells,
}
}
