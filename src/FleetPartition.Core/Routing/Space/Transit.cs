using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Routing.Space;

/// <summary>
/// One robot's way between two points: within its region if there is one, else over others' ground, else between parts.
/// </summary>
internal sealed class Transit(Terrain terrain, Territory territory)
{
    private readonly PathFinder own = new(territory.Driving);
    private readonly Dictionary<int, PathFinder> others = [];
    private readonly Dictionary<Vec, int> polygons = [];

    /// <summary>The work that all searches have done.</summary>
    public long Steps => own.Steps + (others.Count == 0 ? 0 : others.Values.Sum(finder => finder.Steps));

    public bool StaysInRegion(Vec from, Vec to)
    {
        var polygon = PolygonAt(from);
        return polygon >= 0 && polygon == PolygonAt(to);
    }

    /// <summary>The shortest path, with both its ends.</summary>
    public Vec[] Shortest(Vec from, Vec to)
    {
        if (StaysInRegion(from, to))
            return own.Path(from, to);
        var (first, last) = (terrain.IndexAt(from), terrain.IndexAt(to));
        if (first < 0 || last < 0)
            throw new PartitionFailedException("A route would lead to where its robot does not fit.");
        if (first == last)
            return FinderIn(first).Path(from, to);
        var gap = terrain.Crossing(first, last);
        return [.. FinderIn(first).Path(from, gap.From), .. FinderIn(last).Path(gap.To, to)];
    }

    /// <summary>The shortest path, with the many small bends round a corner made into a few.</summary>
    public Vec[] Path(Vec from, Vec to)
    {
        var path = Shortest(from, to);
        if (path.Length < 4)
            return path;
        var room = StaysInRegion(from, to) ? territory.Driving : terrain.RoomAt(terrain.IndexAt(from));
        return Polyline.MergeBends(path, room, territory.Swath);
    }

    private int PolygonAt(Vec point)
    {
        if (polygons.TryGetValue(point, out var polygon))
            return polygon;
        polygon = territory.Driving.PolygonNear(point);
        polygons.Add(point, polygon);
        return polygon;
    }

    private PathFinder FinderIn(int room)
    {
        if (!others.ContainsKey(room))
            others.Add(room, new PathFinder(terrain.RoomAt(room)));
        return others[room];
    }
}
