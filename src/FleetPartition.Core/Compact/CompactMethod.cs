using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Compact.Searching;
using FleetPartition.Core.Compact.Seeding;
using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;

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
    /// Gives each site its rings, with the ground on their left. Each attempt searches with other random numbers.
    /// </summary>
    /// <exception cref="PartitionFailedException">No layout was found.</exception>
    public static Vec[][][] Divide(Plot plot, int attempt, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (plot.Sites.Length == 1)
            return [plot.Rings];
        return Run(plot, attempt, progress, cancellation);
    }

    /// <summary>Regions that are quick to make. The cuts follow the sweep direction where they can.</summary>
    /// <returns>Null if there are none.</returns>
    public static Vec[][][]? StraightCuts(Plot plot, CancellationToken cancellation) =>
        Fallbacks.Trial(() =>
        {
            var budget = new SearchBudget(double.PositiveInfinity, cancellation);
            return StraightCuts(
                SubproblemBuilder.Build(plot, cancellation),
                inAnyDirection: true,
                new SeededRandom(0),
                budget
            )
                ?.ToRings();
        });

    private static Vec[][][] Run(Plot plot, int attempt, IProgress<double>? progress, CancellationToken cancellation)
    {
        var settings = SearchSettings.Of(plot.Search);
        var subproblem = SubproblemBuilder.Build(plot, cancellation);
        var random = new SeededRandom((ulong)attempt);
        var trials = new Trials(settings.BudgetFor(subproblem), random, progress, cancellation);
        var stranding = new StrandingTest(plot.StrandedPart);
        Layout SearchOn(Subproblem ground) => new Search(ground, settings, stranding, trials, random).Run();

        if (attempt == 0 && !subproblem.IsReplan && plot.BorderDirection is not null)
        {
            var straight = trials.RunAside(
                (seed, budget) => Fallbacks.Trial(() => StraightCuts(subproblem, inAnyDirection: false, seed, budget))
            );
            if (straight is not null && stranding.CostOf(subproblem, straight) == 0)
                return straight.ToRings();
        }

        // A later attempt leaves the gaps open, in case closing them was why the first failed.
        var closed =
            plot.RobotWidth > 0 && attempt == 0 ? ClosedGaps.Of(subproblem, plot.RobotWidth, cancellation) : null;
        if (closed is null)
            return SearchOn(subproblem).ToRings();
        var reopened = closed.Reopen(SearchOn(closed.Ground));
        var exact = trials.RunOne((_, budget) => new Relaxer(subproblem, reopened, budget).Finish());
        return exact?.Layout.ToRings()
            ?? throw new PartitionFailedException("The shares could not be made exact after opening the narrow gaps.");
    }

    /// <summary>
    /// Straight cuts with exact shares. Unless any direction will do, they must all run along the sweep direction.
    /// </summary>
    private static Layout? StraightCuts(
        Subproblem subproblem,
        bool inAnyDirection,
        SeededRandom random,
        SearchBudget budget
    )
    {
        const double Parallel = 1e-6;
        if (new StraightSeed(subproblem, budget).Divide(random) is not { } seed)
            return null;
        var edges = seed.Regions.SelectMany(region => region).ToHashSet();
        var borders = edges.Where(edge => edges.Contains(edge.Reversed));
        var fits =
            inAnyDirection
            || borders.All(edge =>
                Math.Abs(subproblem.Cost.Preferences.Sweep!.Value.Cross(edge.To - edge.From)) < Parallel * edge.Length
            );
        return fits ? new Relaxer(subproblem, seed, budget).Finish()?.Layout : null;
    }
}
