using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Routing.Space;

/// <summary>A robot's start or its home, with the way from there to where it fits. It is in the frame of routes.</summary>
/// <param name="WayIn">The points before the ground, if it lies off the workspace or in a closed place.</param>
/// <param name="Point">Its point on the ground.</param>
/// <param name="Entry">The same, or the nearest point where the robot fits if that is against a wall.</param>
internal sealed record Station(Vec[] WayIn, Vec Point, Vec Entry)
{
    /// <summary>The points from where the robot stands up to the entry, which is left out.</summary>
    public Vec[] Way { get; } = [.. WayIn, Point];

    /// <summary>Whether its way in leads out of a closed place. That way is driven just as it was found.</summary>
    public bool IsLedOut { get; init; }

    /// <summary>Where the robot stands.</summary>
    public Vec Place => Way[0];
}
