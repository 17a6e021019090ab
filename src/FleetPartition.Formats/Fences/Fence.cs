using FleetPartition.Formats.Writing;
using NetTopologySuite.Geometries;

namespace FleetPartition.Formats.Fences;

/// <summary>
/// A geofence on a <see cref="GroundPlane"/>. A vehicle may be inside the inclusion and outside all exclusions.
/// No polygon has holes. Exclusions may overlap each other, and stick out of the inclusion.
/// </summary>
internal sealed class Fence(Polygon inclusion, IReadOnlyList<Polygon> exclusions)
{
    public Polygon Inclusion => inclusion;

    public IReadOnlyList<Polygon> Exclusions => exclusions;

    public int Points => exclusions.Prepend(inclusion).Sum(polygon => polygon.NumPoints - 1);

    /// <summary>Where the vehicle may be.</summary>
    public MultiPolygon Allowed => field ??= inclusion.Without(Figures.Union(exclusions));
}

/// <summary>A robot's fence, and what it was made for.</summary>
internal sealed record RobotFence(string RobotId, FenceTask Task, Fence Fence);
