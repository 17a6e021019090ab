using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Verification;

/// <summary>What the verifier found: either a plan, or at least one violation.</summary>
internal sealed record Verdict(VerifiedPlan? Plan, IReadOnlyList<Violation> Violations)
{
    public static Verdict Passed(VerifiedPlan plan) => new(plan, []);

    public static Verdict Failed(IReadOnlyList<Violation> violations) => new(null, violations);
}

/// <summary>Regions that keep every promise, with what was measured on the way.</summary>
internal record VerifiedPlan(
    Figure[] Regions,
    double[] Works,
    double WorstShareError,
    IReadOnlyList<SharedEdge> Borders
)
{
    /// <summary>Each region's edges that it shares with another, with the region on their left.</summary>
    public ILookup<int, Edge> BordersByRegion() =>
        Borders
            .Select(edge => (Region: edge.Left, Edge: new Edge(edge.From, edge.To)))
            .Concat(Borders.Select(edge => (Region: edge.Right, Edge: new Edge(edge.To, edge.From))))
            .ToLookup(side => side.Region, side => side.Edge);
}

/// <summary>A broken promise, with a message that names the robot or the place.</summary>
internal sealed record Violation(Promise Promise, string Message);

internal enum Promise
{
    OneRegionEach,
    ValidPolygons,
    HoldsStart,
    Tiling,
    Connected,
    OwnPart,
    ExactShare,
    WithinMaxArea,
    ClearApproach,
}
