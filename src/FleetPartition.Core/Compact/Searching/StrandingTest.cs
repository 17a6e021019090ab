using System.Runtime.CompilerServices;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>Applies the verifier's test of width to layouts. Without a width, it finds no robot stranded.</summary>
internal sealed class StrandingTest(Func<Vec[][], Vec?, double>? strandedPart)
{
    /// <summary>
    /// Layouts share the arrays of the regions that they have in common, so each region is tested once.
    /// </summary>
    private readonly ConditionalWeakTable<Edge[], StrongBox<double>> known = [];

    /// <summary>The part of each region that its robot is kept from.</summary>
    public double[] StrandedParts(Subproblem subproblem, Layout layout) =>
        [.. layout.Regions.Zip(subproblem.Claims, StrandedPart)];

    public double CostOf(Subproblem subproblem, Layout layout) =>
        strandedPart is null ? 0 : StrandedParts(subproblem, layout).Sum(LayoutCost.OfStrandedRobot);

    /// <summary>
    /// A result with the cost of its stranded robots added, or null if it cannot beat a cost even without them.
    /// </summary>
    public ScoredLayout? Judge(Subproblem subproblem, ScoredLayout? result, double costToBeat, SearchBudget budget)
    {
        if (result is null || strandedPart is null)
            return result;
        var cost = result.Cost;
        for (var region = 0; region < result.Layout.Count && cost < costToBeat; region++)
        {
            budget.Spend(100 + 6 * result.Layout[region].Length);
            cost += LayoutCost.OfStrandedRobot(StrandedPart(result.Layout[region], subproblem.Claims[region]));
        }

        return cost < costToBeat ? result with { Cost = cost } : null;
    }

    private double StrandedPart(Edge[] region, Claim claim) =>
        strandedPart is null
            ? 0
            : known.GetValue(region, edges => new(strandedPart(RingChainer.Of(edges), claim.Anchor))).Value;
}
