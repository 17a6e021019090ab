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

    /// <summary>The width with which each robot is to reach its region. 0 means that it is not known.</summary>
    public double RobotWidth { get; init; }

    /// <summary>The distance that regions keep from walls and obstacles.</summary>
    public double SafetyMargin { get; init; }

    /// <summary>In a workspace of several parts, keeps each robot in the part where it starts.</summary>
    public bool KeepRobotsInParts { get; init; }

    /// <summary>Adds each region's convex cells and best sweep direction.</summary>
    public bool IncludeCoverage { get; init; }

    /// <summary>Adds a route that covers each region.</summary>
    public bool Routes { get; init; }

    /// <summary>Where a route ends.</summary>
    public RouteEnd RouteEnd { get; init; }

    /// <summary>
    /// The direction of passes and borders, in degrees counter-clockwise from east. Null leaves it free.
    /// </summary>
    public double? SweepAngle { get; init; }

    /// <summary>What is shared out.</summary>
    public Balance Balance { get; init; }

    /// <summary>The swath of robots that give none. Routes need one.</summary>
    public double? Swath { get; init; }

    /// <summary>The speed of robots that give none. Null means 1.</summary>
    public double? Speed { get; init; }

    /// <summary>The turn time of robots that give none. Null means 0.</summary>
    public double? TurnTime { get; init; }

    /// <summary>The endurance of robots that give none. Null means no limit.</summary>
    public double? Endurance { get; init; }

    /// <summary>The service time of robots that give none. Null means 0.</summary>
    public double? ServiceTime { get; init; }

    /// <summary>
    /// The width of the strip that the outlines of neighbours share. See <see cref="Region.Outline"/>.
    /// </summary>
    public double Overlap { get; init; }

    /// <summary>The width of the strip left between the outlines of neighbours. Give this or an overlap.</summary>
    public double Gap { get; init; }

    /// <summary>
    /// The most area for robots that give none. With no robots, the answer has the fewest equal regions within it.
    /// </summary>
    public double? MaxArea { get; init; }

    /// <summary>
    /// A gap beside finished zones or tracks counts as finished if it is narrower than this. Null means 0.15 of the
    /// narrowest swath where swaths are used, and otherwise 0.
    /// </summary>
    public double? ForgivenGap { get; init; }

    /// <summary>The least distance between two robots' centres, which the conditions of their legs keep. 0 asks for none.</summary>
    public double Separation { get; init; }
}

/// <summary>Where a route ends.</summary>
public enum RouteEnd
{
    /// <summary>At the robot's home, which is its start unless it has another.</summary>
    Start,

    /// <summary>Where its work ends.</summary>
    Anywhere,
}

/// <summary>What is shared out between the robots.</summary>
public enum Balance
{
    /// <summary>Work, in proportion to the capacities.</summary>
    Work,

    /// <summary>The time of the routes, so that the fleet finishes early. Capacities are set aside.</summary>
    Time,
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

    /// <summary>
    /// The region may lie elsewhere, and comes with the way to it. The start may lie off the workspace.
    /// </summary>
    Hint,
}
