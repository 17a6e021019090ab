using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Searching;
using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact;

/// <summary>
/// Divides a plot into connected regions with exact shares, short borders and lanes that a robot fits.
/// </summary>
/// <remarks>
/// Seeding makes rough layouts, Relaxing takes each to the nearest good one with exact shares, and Searching decides
/// what to seed next. The answer is good, not proven best. It depends on the plot and the attempt alone.
/// </remarks>
internal static class CompactMethod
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
    /// Gives each site its rings, with the ground on their left. Each attempt searches with other random numbers.
    /// </summary>
    /// <exception cref="PartitionFailedException">No layout was found.</exception>
    public static Vec[][][] Divide(Plot plot, int attempt, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (plot.Sites.Length == 1)
            return [plot.Rings];
        var subproblem = SubproblemBuilder.Build(plot, cancellation);
        var settings = SearchSettings.Of(plot.Search);
        var random = new SeededRandom((ulong)attempt);
        var trials = new Trials(settings.BudgetFor(subproblem), random, progress, cancellation);
        var hasGroups = subproblem.Claims.Length > 2 && !subproblem.IsReplan;

        var layout = new WholeSearch(subproblem, settings, trials).Run(hasGroups ? WholeShare : OnlyShare).Layout;
        if (hasGroups)
            layout = new GroupSearch(subproblem, settings, trials, random).Improve(layout);
        return layout.ToRings();
    }
}
