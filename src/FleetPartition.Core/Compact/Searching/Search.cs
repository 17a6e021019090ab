using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Recovery;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>
/// The stages of a search: cuts of the whole, more of them while a robot is stranded, then cuts of groups.
/// </summary>
internal sealed class Search(
    Subproblem subproblem,
    SearchSettings settings,
    StrandingTest stranding,
    Trials trials,
    SeededRandom random
)
{
    /// <summary>
    /// The part of the budget for cuts of the whole plot, when the rest goes to groups of neighbours.
    /// </summary>
    private const double WholeShare = 0.35;

    /// <summary>
    /// The same when there is no such rest. Groups are not cut again in a re-plan, as that would only move more work.
    /// </summary>
    private const double OnlyShare = 0.55;

    /// <summary>
    /// A re-plan that moves more than this many times the least work searches again, with so many budgets and at a
    /// higher price.
    /// </summary>
    private const double MostMovedOverLeast = 3.5;

    private const double BudgetsForMovingLess = 4;
    private const double HigherMovingPrice = 6;

    private readonly WholeSearch whole = new(subproblem, settings, stranding, trials);
    private readonly GroupSearch groups = new(subproblem, settings, stranding, trials, random);

    public Layout Run()
    {
        var hasGroups = subproblem.Claims.Length > 2 && !subproblem.IsReplan;
        var layout = whole.Run(hasGroups ? WholeShare : OnlyShare).Layout;
        if (subproblem.IsReplan && whole.MovedOverLeast(layout) > MostMovedOverLeast)
            layout = trials.WithBudgetOfItsOwn(BudgetsForMovingLess * settings.BudgetFor(subproblem), () =>
                Fallbacks.SecondTry(Fallback.SecondWarmStart, () => MoveLess(layout))
            );
        if (settings.FreesStranded && stranding.CostOf(subproblem, layout) > 0)
            layout = trials.WithBudgetOfItsOwn(settings.BudgetWhileStranded(subproblem), () =>
                Fallbacks.SecondTry(Fallback.StrandedRepair, () => FreeStranded(layout))
            );
        return hasGroups ? groups.Improve(layout) : layout;
    }

    /// <summary>
    /// Where all lanes of a row must shift, much work moves. At a higher price for that, regions reach round each other
    /// instead.
    /// </summary>
    private Layout MoveLess(Layout first)
    {
        var dearer = new WholeSearch(subproblem.WithMovingPriceScaled(HigherMovingPrice), settings, stranding, trials);
        var second = dearer.RunFrom(first);
        var isBetter =
            second is not null
            && whole.MovedOverLeast(second) < whole.MovedOverLeast(first)
            && stranding.CostOf(subproblem, second) <= stranding.CostOf(subproblem, first);
        return isBetter ? second! : first;
    }

    /// <summary>Repairs a layout group by group. If a robot stays stranded, it begins again from other seeds.</summary>
    private Layout FreeStranded(Layout first)
    {
        var best = first;
        for (var next = first; trials.Used < 1; next = whole.AnotherRound(costToBeat: double.MaxValue)?.Layout)
        {
            if (next is null)
                continue;

            // A seed that strands far more robots than the best is seldom repaired in time.
            var isPromising =
                stranding.CostOf(subproblem, next)
                <= stranding.CostOf(subproblem, best) + 2 * LayoutCost.StrandedRobotPrice;
            if (isPromising && subproblem.Claims.Length > 2)
                next = groups.FreeStranded(next, until: 1);
            if (stranding.CostOf(subproblem, next) < stranding.CostOf(subproblem, best))
                best = next;
            if (stranding.CostOf(subproblem, best) == 0)
                break;
        }

        return best;
    }
}
