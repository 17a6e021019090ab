using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;
using NetTopologySuite.Geometries;

namespace FleetPartition.Formats.Fences;

/// <summary>Checks a finished fence against the map, so that a defect gives an error and not a wrong fence.</summary>
internal static class FenceCheck
{
    /// <summary>In square metres: what an overlay leaves of two edges that nearly coincide.</summary>
    private const double Sliver = 1e-4;

    /// <exception cref="PartitionFailedException">The fence breaks a rule.</exception>
    public static RobotFence Checked(this RobotFence each, Site site, double clearance) =>
        FaultOf(each.Task, each.Fence, site, clearance) is { } fault
            ? throw new PartitionFailedException($"The fence of robot {Refusal.Quote(each.RobotId)} {fault}.")
            : each;

    private static string? FaultOf(FenceTask task, Fence fence, Site site, double clearance)
    {
        if (!fence.Exclusions.Prepend(fence.Inclusion).All(polygon => polygon.IsValid))
            return "crosses itself";
        var inside = new Proximity(fence.Inclusion);
        if (!task.Ground.Geometries.Concat(task.Paths.Geometries).All(part => inside.Holds(part, clearance)))
            return "does not hold its region and its paths";
        var obstacles = new MultiPolygon([.. site.ObstaclesAround(fence.Inclusion)]);
        return fence.Allowed.Inside(obstacles).Area > Sliver ? "opens an obstacle" : null;
    }
}
