using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>Shortest paths between points of a room. Not safe to share between threads.</summary>
internal sealed class RoomPaths(Room room)
{
    private ShortestPaths? paths;

    /// <summary>The work that all searches have done.</summary>
    public long Steps => paths?.Steps ?? 0;

    /// <summary>The path between two points of one polygon, with both its ends.</summary>
    /// <exception cref="PartitionFailedException">There is none.</exception>
    public Vec[] Between(Vec from, Vec to)
    {
        if (room.Holds(from, to))
            return [from, to];
        paths ??= new ShortestPaths(room.Corners);
        return paths.RoundCorners(from, to)
            ?? throw new PartitionFailedException("No path joins two points of connected ground.");
    }
}
