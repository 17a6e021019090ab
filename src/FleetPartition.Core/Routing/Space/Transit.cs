using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Routing.Space;

/// <summary>
/// One robot's way between two points: within its region if there is one, else over others' ground, else between parts.
/// </summary>
internal sealed class Transit(Terrain terrain, Territory territory)
{
    /// <summary>How far two bends may move to become one, in swaths.</summary>
    public const double MergedBendShift = 0.025;

    private readonly FreeSpace space = terrain.Space;
    private readonly RoomPaths own = new(territory.Driving);
    private readonly Dictionary<int, RoomPaths> others = [];
    private readonly Dictionary<Vec, int> polygons = [];

    /// <summary>The work that all searches have done.</summary>
    public long Steps => own.Steps + (others.Count == 0 ? 0 : others.Values.Sum(paths => paths.Steps));

    public bool StaysInRegion(Vec from, Vec to)
    {
        var polygon = PolygonAt(from);
        return polygon >= 0 && polygon == PolygonAt(to);
    }

    /// <summary>The shortest path, with both its ends.</summary>
    public Vec[] Shortest(Vec from, Vec to)
    {
        if (StaysInRegion(from, to))
            return own.Between(from, to);
        var (first, last) = (space.IndexAt(from), space.IndexAt(to));
        if (first < 0 || last < 0)
            throw new PartitionFailedException("A route would lead to where its robot does not fit.");
        if (first == last)
            return PathsIn(first).Between(from, to);
        var way = Crossing(first, last);
        return [.. PathsIn(first).Between(from, way[0]), .. way[1..^1], .. PathsIn(last).Between(way[^1], to)];
    }

    /// <summary>The shortest path, with the many small bends round a corner made into a few.</summary>
    public Vec[] Path(Vec from, Vec to)
    {
        var path = Shortest(from, to);
        if (path.Length < 4)
            return path;
        var room = StaysInRegion(from, to) ? territory.Driving : space.AllRooms;
        return Polyline.MergeBends(path, room, MergedBendShift * territory.Swath);
    }

    /// <summary>The path from a point to where the robot stands at its start or at its home.</summary>
    public Vec[] To(Station station, Vec from) => [.. Path(from, station.Entry), .. Enumerable.Reverse(station.Way)];

    /// <summary>The path from the robot's start straight to its home. It is one point if they are the same.</summary>
    public Vec[] StartToHome() =>
        territory.Start.Place == territory.Home.Place
            ? [territory.Home.Place]
            : [.. territory.Start.Way, .. To(territory.Home, territory.Start.Entry)];

    /// <summary>Whether a step of transit may stand for another. It keeps to the same kind of ground.</summary>
    public bool MayReplace(Edge old, Edge step)
    {
        var start = territory.Start;
        if (start.IsLedOut && (start.WayIn.Contains(old.From) || start.WayIn.Contains(old.To)))
            return false;
        if (territory.Driving.Holds(old.From, old.To))
            return territory.Driving.Holds(step.From, step.To)
                || (IsExit(step) && territory.Region.Holds(step.From, step.To));
        if (space.AllRooms.Holds(old.From, old.To) || IsExit(old))
            return space.AllRooms.Holds(step.From, step.To) || IsExit(step);
        var flies = space.Width == 0 && !terrain.Land.IsClear(old.From, old.To);
        return flies || terrain.Land.IsClear(step.From, step.To);
    }

    private bool IsExit(Edge step) => IsExit(step, territory.Start) || IsExit(step, territory.Home);

    private bool IsExit(Edge step, Station station)
    {
        var (start, entry) = (station.Point, station.Entry);
        return start != entry
            && (step.From == start || step.To == start)
            && space.IsExit(start, entry, step.From == start ? step.To : step.From);
    }

    /// <summary>Where no way joins two rooms, the robot goes by its own, from which it gets to both.</summary>
    private Vec[] Crossing(int from, int to)
    {
        var land = terrain.Land;
        if (land.Crossing(from, to) is { } direct)
            return direct;
        var home = space.IndexAt(territory.Home.Entry);
        if (land.Crossing(from, home) is not { } back || land.Crossing(home, to) is not { } onward)
            throw new PartitionFailedException("A route would lead to ground that is shut off.");
        return [.. back[..^1], .. PathsIn(home).Between(back[^1], onward[0]), .. onward[1..]];
    }

    private int PolygonAt(Vec point)
    {
        if (polygons.TryGetValue(point, out var polygon))
            return polygon;
        polygon = territory.Driving.PolygonNear(point);
        polygons.Add(point, polygon);
        return polygon;
    }

    private RoomPaths PathsIn(int room)
    {
        if (!others.ContainsKey(room))
            others.Add(room, new RoomPaths(space.RoomAt(room)));
        return others[room];
    }
}
