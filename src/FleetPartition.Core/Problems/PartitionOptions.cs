namespace FleetPartition.Core;

/// <summary>How to divide. Lengths are in metres, or in the frame's unit when it is planar.</summary>
public sealed record PartitionOptions
{
    /// <summary>The method.</summary>
    public Method Method { get; init; }

    /// <summary>How much work <see cref="Method.Compact"/> spends on shorter borders.</summary>
    public SearchLevel Search { get; init; }

    /// <summary>Whether a region must hold its robot's start.</summary>
    public StartMode StartMode { get; init; }

    /// <summary>How far a start may be moved onto free ground. Null means 0.5% of the workspace's diameter.</summary>
    public double? StartTolerance { get; init; }

    /// <summary>The width that lanes keep wherever the map allows. 0 means that it is not known.</summary>
    public double RobotWidth { get; init; }

    /// <summary>The distance that regions keep from walls and obstacles.</summary>
    public double SafetyMargin { get; init; }

    /// <summary>In a workspace of several parts, keeps each robot in the part where it starts.</summary>
    public bool KeepRobotsInParts { get; init; }

    /// <summary>Adds each region's convex cells and best sweep direction.</summary>
    public bool IncludeCoverage { get; init; }
}

/// <summary>A way of dividing.</summary>
public enum Method
{
    /// <summary>Connected regions with short borders.</summary>
    Compact,

    /// <summary>Hert and Lumelsky's sweep. Quick, but regions can be jagged or in pieces.</summary>
    HertLumelsky,
}

/// <summary>
/// A bound on the work spent searching. It is never a time, so an answer does not depend on the machine.
/// </summary>
public enum SearchLevel
{
    /// <summary>The default.</summary>
    Balanced,

    /// <summary>For control loops and very large maps.</summary>
    Fast,

    /// <summary>For plans that are made once and driven often.</summary>
    Best,
}

/// <summary>What a robot's start means for its region.</summary>
public enum StartMode
{
    /// <summary>The region holds the start.</summary>
    Anchored,

    /// <summary>The region may lie elsewhere, and comes with the way to it.</summary>
    Hint,
}
