using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Routing.Space;

/// <summary>One robot's region as its route sees it, in the frame of routes.</summary>
/// <param name="Start">Where the robot stands.</param>
/// <param name="Entry">The start, or the nearest point where the robot fits if it starts against a wall.</param>
/// <param name="Swath">The width that it works.</param>
/// <param name="Region">All of its region.</param>
/// <param name="Unfinished">The region less the finished zones.</param>
/// <param name="Driving">Where in the region its centre can get to, through others' ground if need be.</param>
/// <param name="Working">The same, less the finished zones.</param>
internal sealed record Territory(
    Vec Start,
    Vec Entry,
    double Swath,
    Room Region,
    Figure Unfinished,
    Room Driving,
    Room Working
)
{
    /// <summary>The points before the start, from the robot's dock on, if that is off the workspace.</summary>
    public Vec[] WayIn { get; init; } = [];
}
