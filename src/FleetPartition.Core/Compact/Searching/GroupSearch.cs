using FleetPartition.Core.Recovery;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>Joins a few neighbours and cuts them apart afresh, keeping what is better. The layout is a right answer at every step.</summary>
internal sealed class GroupSearch(Patch patch, SearchPlan plan, Trials trials, Dice dice)
{
/// <summary>After each such part of the budget the whole layout is relaxed, since a group is cut without regard to the borders round it.</summary>
    private const double Sweep = 0.3;

    /// <summary>The chance that a group which cells could not cut is given to the flow, which is slower and seldom better.</summary>
    private const double FlowChance = 0.4;

/// <summary>A small fleet has few groups to try, so the least number of new cuts is at most this many a robot.</summary>
    private const int MostRecutsARobot = 3;

/// <summary>The least number of new cuts is not made if it takes more than this many budgets.</summary>
    private const double MostOverdraft = 3;

public Layout Improve(Layout layout)
    {
        var regrouper = new Regrouper(patch, dice);
var owed = Math.Min(plan.Recuts, MostRecutsARobot * layout.Count);
        while (trials.Used < 1 || IsOwed(owed))
        {
            var (before, until) = (layout, Math.Min(1, trials.Used + Sweep));
            var owedUntil = Math.Max(0, owed - plan.Recuts / 2);
            while (trials.Used < until || (until == 1 && IsOwed(owed - owedUntil)))
            {
                var groups = regrouper.NextGroups(layout);
var outcomes = trials.Run(groups.Length, (i, dice, effort) => Fallbacks.Trial(() => Recut(layout, groups[i], dice, effort)));
layout = regrouper.Adopt(layout, groups, outcomes);
                owed -= groups.Length;
            }

            if (layout != before)
layout = trials.RunOne((_, effort) => Fallbacks.Trial(() => Polish(layout, effort)))?.Layout ?? layout;
        }

        return layout;
    }

    private bool IsOwed(int recuts) => recuts > 0 && trials.Used < MostOverdraft;

private Outcome? Recut(Layout layout, int[] group, Dice dice, Effort effort)
    {
        var part = patch.Around(layout, group);
var rival = new Relaxer(part, layout.Only(group), effort).Appraise()?.Cost ?? double.PositiveInfinity;
        var cutter = new Cutter(part, plan, effort);
        var outcome = cutter.ByCells(rival, dice, effort) ?? (dice.Fraction() < FlowChance ? cutter.ByFlow(isFirst: false, rival, dice, effort) : null);
        return outcome?.Cost < rival ? outcome : null;
    }

private Outcome? Polish(Layout layout, Effort effort)
    {
        var relaxer = new Relaxer(patch, layout, effort);
        var before = relaxer.Appraise();
        var after = relaxer.Shape(plan.Steps * 3 / 4) ? relaxer.Finish() : null;
        return after?.Cost < (before?.Cost ?? double.PositiveInfinity) ? after : before;
    }
}
