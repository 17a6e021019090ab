using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Recovery;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>Flow seeds of a bounded size.</summary>
/// <remarks>
/// A seed has an edge for each lane in each triangle. Where many lanes run far side by side, only a coarser mesh keeps
/// that small.
/// </remarks>
internal static class BoundedFlow
{
    /// <summary>A plan with more border edges than this is refused.</summary>
    public const int MostEdgesOfPlan = 300_000;

    /// <summary>Each mesh has triangles this many times as large as the one before.</summary>
    private const double Coarsening = 4;

    /// <summary>
    /// With triangles this many times as large, a mesh has hardly any vertices but those of the outline.
    /// </summary>
    private const double MostCoarseness = 1000;

    /// <summary>A seed on the finest mesh that keeps it within the limit of the cutoffs.</summary>
    /// <exception cref="InvalidProblemException">
    /// Even on the coarsest mesh it has more edges than a plan may.
    /// </exception>
    public static Layout Divide(
        SeedMesh finest,
        int triangles,
        FlowCutoffs cutoffs,
        double unevenness,
        SeededRandom random,
        SearchBudget budget
    )
    {
        var ground = finest;
        for (var coarseness = Coarsening; coarseness < MostCoarseness; coarseness *= Coarsening)
        {
            if (FlowSeed.Divide(ground, cutoffs, unevenness, random, budget) is { } seed)
                return seed;
            FallbackLog.Record(Fallback.CoarserFlow);
            ground = new SeedMesh(finest.Subproblem, triangles, budget, coarseness);
        }

        var most = Math.Max(MostEdgesOfPlan, cutoffs.MostBorderEdges);
        return FlowSeed.Divide(ground, cutoffs with { MostBorderEdges = most }, unevenness, random, budget)
            ?? throw new InvalidProblemException(
                "PLAN_TOO_LARGE",
                "robots",
                $"So many lanes would run side by side from the starts that the borders need more than {most} "
                    + $"edges. Spread the starts, or take them as hints."
            );
    }
}
