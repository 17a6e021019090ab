using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Compact.Searching;
using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;

namespace FleetPartition.Core.Compact;

/// <summary>
/// Moves the borders of a plan as little as it can, so that some of its regions get new shares of their ground.
/// </summary>
internal static class Resharing
{
    /// <param name="plot">The plot that the plan was made for. Its shares are not read.</param>
    /// <param name="regions">Each site's rings.</param>
    /// <param name="group">
    /// Sites whose regions are connected together, in ascending order. The others keep their ground.
    /// </param>
    /// <param name="shares">A positive weight for each site of the group.</param>
    /// <param name="shapingSteps">With none, the vertices only move until the shares are right.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>Null if the borders cannot get there.</returns>
    public static Vec[][][]? Of(
        Plot plot,
        Vec[][][] regions,
        int[] group,
        double[] shares,
        int shapingSteps,
        CancellationToken cancellation
    ) =>
        Fallbacks.Trial(() =>
        {
            var layout = new Layout(Array.ConvertAll(regions, Edge.OfRings));
            var works = Array.ConvertAll(regions, rings => rings.Sum(ring => plot.Density.Ring(ring)));
            var total = works.Sum();
            var whole = SubproblemBuilder.Build(
                plot with
                {
                    Sites = [.. plot.Sites.Zip(works, (site, work) => site with { Share = work / total })],
                },
                cancellation
            );
            var isWhole = group.Length == regions.Length;
            var subproblem = isWhole ? whole : whole.Around(layout, group);
            var budget = new SearchBudget(double.PositiveInfinity, cancellation);
            var relaxer = new Relaxer(subproblem, layout.Only(group), budget);
            relaxer.SetShares(shares);
            if (!relaxer.Shape(shapingSteps) || relaxer.Finish() is not { } result)
                return null;
            return (
                isWhole ? result.Layout : new GroupChooser(whole, new SeededRandom(0)).Replace(layout, group, result)
            ).ToRings();
        });
}
