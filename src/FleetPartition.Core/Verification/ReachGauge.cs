using FleetPartition.Core.Geometry;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;
using NetTopologySuite.Operation.Linemerge;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Verification;

/// <summary>
/// Measures, by erosion, what a round robot sweeps of its region without leaving it, in one part and its local frame.
/// </summary>
/// <remarks>
/// A room is a connected set of places where the robot's centre can be. Several threads may use one gauge.
/// </remarks>
internal sealed class ReachGauge
{
    /// <summary>A lane of just the robot's width must not erode to nothing.</summary>
    private const double RadiusOverWidth = 0.4995;

    /// <summary>A robot may start against a wall or in a corner, this many widths from where it fits.</summary>
    private const double WidthsToRoom = 1.5;

    /// <summary>
    /// Its own room may be this many widths from the start, or a little farther than the workspace's.
    /// </summary>
    private const double WidthsToOwnRoom = 0.98;

    private const double WidthsPastWorkspaceRoom = 0.2;

    /// <summary>
    /// A robot that sweeps this part of its region needs no comparison with what the workspace allows.
    /// </summary>
    private const double NearlyAll = 0.985;

    /// <summary>Offsets are a little short, so sweeping this much wider gets back to the walls.</summary>
    private const double WiderSweep = 1.01;

    private const int FewestDetailedPoints = 150;

    /// <summary>A region that is a smaller part of the workspace than this is quicker to erode alone.</summary>
    private const int MostGroundPointsOverRegion = 40;

    private const double OnWallOverWidth = 1e-5;

    private readonly Overlay overlay;
    private readonly Polygon ground;
    private readonly double width;
    private readonly Vec[] starts;
    private readonly Lazy<Room[]> rooms;
    private readonly Lazy<Outline> walls;
    private readonly CancellationToken cancellation;

    /// <param name="groundRings">The part.</param>
    /// <param name="width">The robots' width.</param>
    /// <param name="starts">The starts that regions must hold.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ReachGauge(Vec[][] groundRings, double width, Vec[] starts, CancellationToken cancellation)
    {
        overlay = new Overlay(default, cancellation);
        ground = Offsets.ToPolygon(groundRings, overlay);
        this.width = width;
        this.starts = starts;
        this.cancellation = cancellation;
        walls = new(() => new Outline(groundRings));

        rooms = new(() =>
            Array.ConvertAll(Offsets.Erode(ground, Radius), room => new Room(
                room,
                new(() => CommonAreaOf(Offsets.Dilate(room, WiderSweep * Radius)))
            ))
        );
    }

    private double Radius => RadiusOverWidth * width;

    /// <param name="rings">A connected region.</param>
    /// <param name="start">Where its robot stands, or null if it is set down where it has most room.</param>
    public Reach Measure(Vec[][] rings, Vec? start)
    {
        var region = Offsets.ToPolygon(rings, overlay);
        var from = start is { } point ? overlay.ToPoint(point) : null;
        var pad = start is null ? null : SharedPad(start.Value);
        var ownRooms = RoomsOf(pad is null ? region : overlay.Union([region, pad]));
        var room = from is null ? ownRooms.MaxBy(each => each.Area) : RoomAtStart(ownRooms, from);
        var swept = room is null ? null : Offsets.Dilate(room, Radius);
        var reached = swept is null
            ? 0
            : Math.Min(region.Area, pad is null ? swept.Area : CommonAreaOf(swept).With(rings, cancellation));
        if (reached >= NearlyAll * region.Area)
            return new Reach(region.Area, reached, reached, () => null);

        var possible = Math.Clamp(Possible(region, rings, from), reached, region.Area);
        return new Reach(region.Area, reached, possible, () => NarrowPlace(region, room, swept, from));
    }

    /// <summary>
    /// Eroding detailed walls is slow, so for a region with many of them that is done once, for the whole workspace.
    /// </summary>
    private Polygon[] RoomsOf(Shapes region)
    {
        if (region.NumPoints < FewestDetailedPoints || ground.NumPoints > MostGroundPointsOverRegion * region.NumPoints)
            return Offsets.Erode(region, Radius);

        var borders = new LineMerger();
        foreach (var edge in Edge.OfRings(overlay.ToFigure(region).Rings).Where(edge => !IsWallOrInGap(edge)))
            borders.Add(
                region.Factory.CreateLineString([overlay.ToCoordinate(edge.From), overlay.ToCoordinate(edge.To)])
            );
        var nearBorders = Offsets.Dilate(region.Factory.BuildGeometry(borders.GetMergedLineStrings()), Radius);
        var free = overlay.Difference(overlay.Collect([.. rooms.Value.Select(room => room.Centres)]), nearBorders);
        var inRegion = new IndexedPointInAreaLocator(region);
        return [.. Overlay.PolygonsOf(free).Where(room => inRegion.Locate(room.Coordinate) == Location.Interior)];
    }

    /// <summary>True for an edge on which the robot's centre cannot be anyway.</summary>
    private bool IsWallOrInGap(Edge edge)
    {
        bool IsOnWall(Vec point) => walls.Value.NearestEdge(point).DistanceTo(point) < OnWallOverWidth * width;
        var endsOnWalls = (IsOnWall(edge.From) ? 1 : 0) + (IsOnWall(edge.To) ? 1 : 0);
        if (edge.Length < endsOnWalls * Radius)
            return true;
        return endsOnWalls == 2
            && IsOnWall(Vec.Lerp(edge.From, edge.To, 0.3))
            && IsOnWall(Vec.Lerp(edge.From, edge.To, 0.7));
    }

    /// <summary>
    /// Robots that stand closer than their width leave one after another, so each may cross a disc of one width for
    /// each of them.
    /// </summary>
    private Shapes? SharedPad(Vec start)
    {
        var crowd = starts.Count(other => other.DistanceTo(start) < width);
        return crowd > 1 ? overlay.Intersection(ground, Offsets.Dilate(overlay.ToPoint(start), crowd * width)) : null;
    }

    private Polygon? RoomAtStart(Polygon[] ownRooms, Point from)
    {
        var nearest = ownRooms.MinBy(from.Distance);
        if (nearest is null || nearest.Distance(from) <= WidthsToOwnRoom * width)
            return nearest;
        var allowed = WorkspaceRoomAt(from)?.Centres.Distance(from) + WidthsPastWorkspaceRoom * width;
        return nearest.Distance(from) <= allowed ? nearest : null;
    }

    private Room? WorkspaceRoomAt(Point from) =>
        rooms
            .Value.Where(room => room.Centres.IsWithinDistance(from, WidthsToRoom * width))
            .MinBy(room => room.Centres.Distance(from));

    /// <summary>What the robot would sweep of the region if there were no borders.</summary>
    private double Possible(Polygon region, Vec[][] rings, Point? from)
    {
        double SweptFrom(Room? room) => room is null ? 0 : room.Swept.Value.With(rings, cancellation);
        if (from is not null)
            return SweptFrom(WorkspaceRoomAt(from));
        var near = rooms.Value.Where(room => room.Centres.EnvelopeInternal.Intersects(region.EnvelopeInternal));
        return near.Select(SweptFrom).DefaultIfEmpty().Max();
    }

    /// <summary>
    /// Where the largest lost ground meets the ground swept. The nearest point of the room beyond could lie through a
    /// wall.
    /// </summary>
    private Vec? NarrowPlace(Polygon region, Polygon? room, Shapes? swept, Point? from)
    {
        if (room is null || swept is null)
            return overlay.ToVec((from ?? region.InteriorPoint).Coordinate);
        var lost = Overlay
            .PolygonsOf(overlay.Difference(region, Offsets.Dilate(room, WiderSweep * Radius)))
            .MaxBy(each => each.Area);
        return lost is null || lost.Area < width * width
            ? null
            : overlay.ToVec(DistanceOp.NearestPoints(lost, room)[0]);
    }

    private CommonArea CommonAreaOf(Shapes shapes) => new(overlay.ToFigure(shapes).Rings);

    private sealed record Room(Polygon Centres, Lazy<CommonArea> Swept);
}
