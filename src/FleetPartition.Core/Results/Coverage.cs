namespace FleetPartition.Core;

/// <summary>A region as a coverage planner first sees it.</summary>
public sealed record Coverage
{
    /// <summary>Convex cells that tile the region.</summary>
    public required IReadOnlyList<ConvexCell> Cells { get; init; }

    /// <summary>
    /// The direction of passes that needs the fewest turns, in degrees counter-clockwise from east, from 0 up to 180.
    /// </summary>
    public double SweepAngle { get; init; }
}

/// <summary>A convex piece of a region.</summary>
public sealed record ConvexCell
{
    /// <summary>Its corners, counter-clockwise.</summary>
    public required IReadOnlyList<Position> Corners { get; init; }

    /// <summary>The indices of the region's cells that share an edge with it.</summary>
    public IReadOnlyList<int> Neighbours { get; init; } = [];
}
