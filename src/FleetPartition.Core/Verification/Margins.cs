namespace FleetPartition.Core.Verification;

/// <summary>The distances that the verifier derives from a robot's width, in widths.</summary>
/// <remarks>
/// What a path must keep is a little less than the planner keeps. What a robot must reach is a little less than the
/// planner reaches. No figure is taken from the planner.
/// </remarks>
internal static class Margins
{
    /// <summary>What a way off the workspace keeps from obstacles. The safety margin counts in the same proportion.</summary>
    public const double OffGround = 0.49;

    /// <summary>What a path keeps from walls: half the width, less what the chords of its arcs cut off.</summary>
    public const double LeastClearance = 0.495;

    /// <summary>A robot surely gets wherever a disc of this radius does.</summary>
    public const double SureRadius = 0.502;

    /// <summary>A start against a wall surely leads to a room that lies this near.</summary>
    public const double SureExit = 0.9;

    /// <summary>A path may be nearer to the walls within this distance of a start that is.</summary>
    public const double LongestExit = 1;
}
