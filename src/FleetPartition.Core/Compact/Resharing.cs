using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Compact.Searching;
using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;

namespace FleetPartition.Core.Compact;

/// <summary>Gives some regions of a plan new shares of their ground. The other regions keep theirs.</summary>
/// <param name="plot">The plot that the plan was made for. Its shares are not read.</param>
/// <param name="regions">Each site's rings.</param>
/// <param name="group">Sites whose regions are connected together, in ascending order.</param>
/// <param name="shares">A positive weight for each site of the group.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Resharing(
    Plot plot,
    Vec[][][] regions,
    int[] group,
    double[] shares,
    CancellationToken cancellation
)
{
    private readonly Layout layout = new(Array.ConvertAll(regions, Edge.OfRings));

    /// <summary>Moves the borders as little as it can.</summary>
    /// <param name="shapingSteps">With none, the vertices only move until the shares are right.</param>
    /// <returns>Null if the borders cannot get there.</returns>
    public Vec[][][]? ByMoving(int shapingSteps) => WithGroupReplaced(plot.Sites, subproblem =>
        {
            var relaxer = new Relaxer(subproblem, layout.Only(group), NewBudget());
            relaxer.SetShares(shares);
            return relaxer.Shape(shapingSteps) ? relaxer.Finish() : null;
        });

    /// <summary>
    /// Cuts the group's ground again as a re-plan would, so that a border can pass an obstacle or leave a narrow lane.
    /// </summary>
    /// <returns>Null if the search finds no cut.</returns>
    public Vec[][][]? ByCutting() =>
        WithGroupReplaced(plot.Sites.Zip(regions, (site, rings) => site with { Previous = rings }), ground =>
        {
            var subproblem = ground.WithShares(shares);

            // Another try has other shares, and so gets other random numbers.
            var random = new SeededRandom((ulong)BitConverter.DoubleToInt64Bits(shares[0]));
            var settings = SearchSettings.Draft;
            var trials = new Trials(settings.BudgetFor(subproblem), random, progress: null, cancellation);
            var cut = new Search(subproblem, settings, new StrandingTest(plot.StrandedPart), trials, random).Run();
            return new Relaxer(subproblem, cut, NewBudget()).Score();
        });

    private SearchBudget NewBudget() => new(double.PositiveInfinity, cancellation);

    private Vec[][][]? WithGroupReplaced(IEnumerable<Site> sites, Func<Subproblem, ScoredLayout?> divide) =>
        Fallbacks.Trial(() =>
        {
            var works = Array.ConvertAll(regions, rings => rings.Sum(ring => plot.Density.Ring(ring)));
            var total = works.Sum();
            Site[] asTheyAre = [.. sites.Zip(works, (site, work) => site with { Share = work / total })];
            var whole = SubproblemBuilder.Build(plot with { Sites = asTheyAre }, cancellation);
            var isWhole = group.Length == regions.Length;
            if (divide(isWhole ? whole : whole.Around(layout, group)) is not { } result)
                return null;
            return (
                isWhole ? result.Layout : new GroupChooser(whole, new SeededRandom(0)).Replace(layout, group, result)
            ).ToRings();
        });
}
