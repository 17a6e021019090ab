using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Routing.Space;

/// <summary>One robot's region as its route sees it, in the frame of routes.</summary>
/// <param name="Vehicle">The robot.</param>
/// <param name="Start">Where the robot stands.</param>
/// <param name="Home">Where it is serviced, and where its route ends. It may be the start.</param>
/// <param name="Region">All of its region.</param>
/// <param name="Unfinished">The region less the finished zones.</param>
/// <param name="Driving">Where in the region its centre can get to, through others' ground if need be.</param>
/// <param name="Working">The same, less the finished zones.</param>
internal sealed record Territory(
    Vehicle Vehicle,
    Station Start,
    Station Home,
    Room Region,
    Figure Unfinished,
    Room Driving,
    Room Working
)
{
    public double Swath => Vehicle.Swath;

    /// <summary>Null if the robot has no width, or if its tool reaches no further than its body.</summary>
    public Screens? Screens { get; init; }

    /// <summary>The nearest point at which the robot can work and sees a point, if one lies within a distance.</summary>
    public Vec? Viewpoint(Vec point, double within)
    {
        var nearest = Working.Nearest(point, within);
        if (nearest is not { } eye || Screens?.Hide(eye, point) != true)
            return nearest;
        return Working
            .NearestOfEachEdge(point, within)
            .OrderBy(point.DistanceTo)
            .Select(other => (Vec?)other)
            .FirstOrDefault(other => !Screens.Hide(other!.Value, point));
    }
}
