using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>The rooms that a robot surely gets to. They follow from the problem and its region, and from no route.</summary>
/// <remarks>Where a planner could rightly choose between two rooms, neither is sure.</remarks>
internal sealed class Access(Course course)
{
    /// <summary>In widths. Of two rooms beside a start, one that is nearer by this much is the robot's.</summary>
    private const double ClearlyNearer = 0.1;

    /// <summary>In another part, a robot is surely set down in a room that has this much of the weight of all.</summary>
    private const double ClearMajority = 2.0 / 3;

    /// <summary>A straight crossing is surely open if it keeps this many times the clearance asked from obstacles.</summary>
    private const double SpareClearance = 1.002;

    /// <summary>The room of the start, and those in other areas to which the robot can be brought.</summary>
    /// <param name="start">Where it stands.</param>
    /// <param name="region">Its region, or null if the largest room of each part counts, whoever holds it.</param>
    public int[] RoomsFrom(Vec start, Figure? region)
    {
        if (HomeOf(start) is not { } home)
            return [];
        if (course.Ground.Figure.Polygons.Length == 1)
            return [home];

        var shapes = region is null ? null : course.Overlay.ToShapes(region);
        double Weight(Polygon room) => (shapes is null ? room : course.Overlay.Intersection(shapes, room)).Area;
        var elsewhere =
            from room in Enumerable.Range(0, course.RoomPolygons.Length)
            where course.AreaOf(PointOf(room)) != course.AreaOf(PointOf(home))
            group (Room: room, Weight: Weight(course.RoomPolygons[room])) by course.Ground.PolygonOf(
                PointOf(room)
            ) into part
            let most = part.MaxBy(each => each.Weight)
            where most.Weight > ClearMajority * part.Sum(each => each.Weight) && CanCross(home, most.Room)
            select most.Room;
        return [home, .. elsewhere];
    }

    private Vec PointOf(int room) => course.Rooms.Figure.Polygons[room][0][0];

    private int? HomeOf(Vec start)
    {
        if (course.Rooms.PolygonOf(start) is { } holding)
            return holding;

        // A pocket is no rival, since a robot passes one for open ground.
        var width = course.Width;
        var exits = course
            .Rooms.NearestOfEachEdge(start, (Margins.LongestExit + ClearlyNearer) * width)
            .Where(exit => course.RoomPolygons[exit.Polygon].Area > width * width / 2)
            .Select(exit => (Room: exit.Polygon, Way: new Edge(start, exit.Point)))
            .Where(exit => course.Ground.Holds(exit.Way))
            .OrderBy(exit => exit.Way.Length)
            .DistinctBy(exit => exit.Room)
            .ToArray();
        if (exits is not [var (room, way), .. var rivals] || course.RoomPolygons[room].Area <= width * width)
            return null;

        // A start that fits may lie in a pocket too snug for these rooms, unless it is all but in one of them.
        var isAtWall = course.IsNearWall(new Edge(start, start), Margins.LeastClearance * width);
        var longest = (isAtWall ? Margins.SureExit : ClearlyNearer / 10) * width;
        return way.Length <= longest && rivals.All(rival => rival.Way.Length > way.Length + ClearlyNearer * width)
            ? room
            : null;
    }

    private bool CanCross(int from, int to)
    {
        var ends = IndexedFacetDistance.NearestPoints(course.RoomPolygons[from], course.RoomPolygons[to]);
        var crossing = new Edge(course.Overlay.ToVec(ends[0]), course.Overlay.ToVec(ends[1]));
        return !course.IsNearObstacle(crossing, SpareClearance * (course.Width / 2 + course.SafetyMargin));
    }
}
