using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Model;

/// <summary>What one robot must get.</summary>
internal sealed record Claim
{
    /// <summary>
    /// The point that its region must hold: a vertex of the outline, or clear of it. Null for a free robot.
    /// </summary>
    public required Vec? Anchor { get; init; }

    public required double Work { get; init; }

    /// <summary>
    /// The side of a square with about its region's area. Lengths that concern the region are measured against it.
    /// </summary>
    public required double TargetSide { get; init; }

    /// <summary>The narrowest lane that it can drive.</summary>
    public required double LaneWidth { get; init; }

    /// <summary>The distance to the nearest other anchor that is not at the same point.</summary>
    public required double StartSpacing { get; init; }

    public bool SharesAnchor { get; init; }

    /// <summary>Its region in the plan in force, if it has one.</summary>
    public RegionLocator? Previous { get; init; }
}
