using System.Collections.Concurrent;
using FleetPartition.Core.Geometry;
using NetTopologySuite.Operation.Distance;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>The ways that leave the workspace: from a dock onto it, and between its separate areas.</summary>
/// <remarks>
/// The map says nothing of the land round it but its obstacles, so these ways are kept short, and clear of those. All is
/// in the frame of routes, and is worked out on first use. Threads may share one.
/// </remarks>
internal sealed class OpenLand
{
    /// <summary>A robot with no width or margin keeps this part of the map's size from obstacles on a detour.</summary>
    private const double LeastDetourClearance = 1e-3;

    /// <summary>A straight way that is this part of the map's size from an obstacle does not touch it.</summary>
    private const double LeastClearance = 1e-7;

    /// <summary>The land reaches this many sizes of the map beyond it. A dock lies within one diameter.</summary>
    private const double SizesAround = 2;

    /// <summary>The way off the ground is of use if it passes the outline within this many widths of a room.</summary>
    private const double WidthsToOutline = 2;

    private readonly FreeSpace space;
    private readonly double clearance;
    private readonly Lazy<Room> obstacles;
    private readonly Lazy<IndexedFacetDistance?> obstacleDistance;
    private readonly Lazy<int[]> areaOfPart;
    private readonly Lazy<Room> land;
    private readonly Lazy<Room> landings;
    private readonly ConcurrentDictionary<(int From, int To), Vec[]?> crossings = [];

    /// <param name="space">Where the robot fits on the workspace.</param>
    /// <param name="surroundings">The areas and the obstacles, in the chart's coordinates.</param>
    /// <param name="margin">The safety margin, which is kept from obstacles here too.</param>
    public OpenLand(FreeSpace space, Surroundings surroundings, double margin)
    {
        this.space = space;
        clearance = Clearance.OffGround * (space.Width + 2 * margin);
        obstacles = new(() => space.RoomOf(surroundings.Obstacles.Value.Map(space.Frame.FromChart)));
        obstacleDistance = new(() => Obstacles.IsEmpty ? null : new(space.Overlay.ToShapes(Obstacles)));
        areaOfPart = new(() => AreasOfParts(surroundings.Areas.Value.Map(space.Frame.FromChart)));
        land = new(ErodeLand);
        landings = new(RoomsToLandIn);
    }

    private Figure Obstacles => obstacles.Value.Figure;

    private double Size => space.Ground.Figure.Bounds.Size;

    private double DetourClearance => clearance > 0 ? clearance : LeastDetourClearance * Size;

    public bool IsInObstacle(Vec point) => obstacles.Value.Holds(point);

    /// <summary>Whether a straight way keeps clear of the obstacles.</summary>
    public bool IsClear(Vec from, Vec to) => IsClear(from, to, clearance);

    /// <summary>Whether two rooms lie in one area, so that only walls, obstacles or narrow places part them.</summary>
    private bool AreInOneArea(int room, int other) =>
        space.PartOf(room) == space.PartOf(other)
        || (space.Width > 0 && areaOfPart.Value[space.PartOf(room)] == areaOfPart.Value[space.PartOf(other)]);

    /// <summary>The way from one room to another, or null. A robot with no width flies over whatever lies between.</summary>
    public Vec[]? Crossing(int from, int to) =>
        from < to ? crossings.GetOrAdd((from, to), _ => FindCrossing(from, to))
        : Crossing(to, from) is { } back ? [.. Enumerable.Reverse(back)]
        : null;

    /// <summary>For each other part, the room of most weight to which a robot can cross from its own.</summary>
    /// <param name="home">The robot's room.</param>
    /// <param name="weight">A room of weight 0 is left out.</param>
    public IEnumerable<int> Destinations(int home, Func<int, double> weight) =>
        Enumerable
            .Range(0, space.Polygons.Length)
            .Where(room => !AreInOneArea(home, room) && weight(room) > 0)
            .GroupBy(space.PartOf)
            .SelectMany(rooms =>
                rooms.OrderByDescending(weight).Where(room => Crossing(home, room) is not null).Take(1)
            );

    /// <summary>The way from a dock to the nearest ground where the robot fits, or null if none is found.</summary>
    public Vec[]? WayFrom(Vec dock)
    {
        // A dock that is nearer to an obstacle comes no nearer on its way.
        var atDock = obstacleDistance.Value?.Distance(space.Overlay.ToPoint(dock)) ?? 0;
        var kept = Math.Min(clearance, 2 * Clearance.OffGround * atDock / space.Frame.Distortion);
        var nearest = landings.Value.NearestOnOutline(dock);
        if (IsClear(dock, nearest, kept))
            return [dock, nearest];

        if (land.Value.Figure.IsEmpty)
            return null;
        var begin = land.Value.Holds(dock) ? dock : land.Value.NearestOnOutline(dock);
        if (begin != dock && !IsClear(dock, begin, kept))
            return null;
        var around = space.Overlay.ToPolygon(land.Value.Figure.Polygons[land.Value.PolygonNear(begin)]);
        var ends = space.Overlay.Intersection(around, space.Overlay.ToShapes(landings.Value.Figure));
        if (ends.IsEmpty)
            return null;
        var goals = space.RoomOf(space.Overlay.ToFigure(ends));
        var first = Detour(begin, goals.NearestOnOutline(begin))!;
        var way = Detour(begin, goals.NearestOnOutline(FirstOnGround(first, space.Ground)))!;
        return begin == dock ? way : [dock, .. way];
    }

    private bool IsClear(Vec from, Vec to, double kept) =>
        obstacleDistance.Value?.IsWithinDistance(
            space.Overlay.ToLines([
                [from, to],
            ]),
            Math.Max(LeastClearance * Size, kept * space.Frame.Distortion)
        ) != true;

    private Vec[]? FindCrossing(int from, int to)
    {
        if (AreInOneArea(from, to))
            return null;
        var nearest = IndexedFacetDistance.NearestPoints(space.Polygons[from], space.Polygons[to]);
        var (begin, end) = (space.Overlay.ToVec(nearest[0]), space.Overlay.ToVec(nearest[1]));
        if (space.Width == 0 || IsClear(begin, end))
            return [begin, end];

        // A first path finds the gates. The robot gets to those within its rooms, and only then leaves the ground.
        return
            Detour(begin, end) is { } first
            && Gate([.. Enumerable.Reverse(first)], from) is { } exit
            && Gate(first, to) is { } entry
            ? Detour(exit, entry)
            : null;
    }

    /// <summary>The point of a room next to where a path first comes onto the room's part, or null if it is far.</summary>
    private Vec? Gate(Vec[] path, int room)
    {
        var part = space.RoomOf(space.Ground.Figure.Parts()[space.PartOf(room)]);
        return space.RoomAt(room).Nearest(FirstOnGround(path, part), WidthsToOutline * space.Width);
    }

    private static Vec FirstOnGround(Vec[] path, Room ground)
    {
        List<Stretch> inside = [];
        foreach (var (from, to) in path.Zip(path.Skip(1)))
        {
            ground.Clip(from, to, inside);
            if (inside.Count > 0)
                return Vec.Lerp(from, to, inside[0].From);
        }

        return path[^1];
    }

    private Vec[]? Detour(Vec from, Vec to)
    {
        var polygon = land.Value.PolygonNear(from);
        if (polygon < 0 || polygon != land.Value.PolygonNear(to))
            return null;
        return Polyline.MergeBends(new RoomPaths(land.Value).Between(from, to), land.Value, DetourClearance / 2);
    }

    private Room ErodeLand()
    {
        var bounds = space.Ground.Figure.Bounds.Grown(SizesAround * Size + 4 * DetourClearance);
        var all = space.Overlay.ToPolygon([bounds.Corners]);
        Shapes free = space.Overlay.Difference(all, space.Overlay.ToShapes(Obstacles));
        return space.RoomOf(space.Overlay.ToFigure(space.Overlay.Collect(space.Erode(free, DetourClearance))));
    }

    /// <summary>The rooms that are no pockets, or else all rooms, or else the ground.</summary>
    private Room RoomsToLandIn()
    {
        var all = space.AllRooms;
        Vec[][][] open = [.. all.Figure.Polygons.Where((_, room) => !space.IsPocket(room))];
        return all.Figure.IsEmpty ? space.Ground
            : open.Length == 0 || open.Length == all.Figure.Polygons.Length ? all
            : space.RoomOf(new Figure(open));
    }

    private int[] AreasOfParts(Figure areas)
    {
        var index = space.RoomOf(areas);
        return Array.ConvertAll(space.Ground.Figure.Polygons, rings =>
            index.PolygonNear(InnerPoint.Of(rings, new Vec(1, 1)))
        );
    }
}

/// <summary>What a workspace was made of, in the chart's coordinates. Each is read only if it is needed.</summary>
/// <param name="Areas">The union of the areas, before obstacles and the safety margin are taken from it.</param>
/// <param name="Obstacles">The obstacles and holes, on the workspace or off it.</param>
internal sealed record Surroundings(Lazy<Figure> Areas, Lazy<Figure> Obstacles);
