using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;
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

    private readonly Overlay overlay;
    private readonly Polygon ground;
    private readonly double width;
    private readonly Vec[] starts;
    private readonly Lazy<Room[]> rooms;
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
        rooms = new(() =>
            Array.ConvertAll(overlay.Erode(ground, Radius), room => new Room(
                room,
                new(() => CommonAreaOf(Offsets.DilateByRings(room, WiderSweep * Radius)))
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
        var ownRooms = overlay.Erode(pad is null ? region : overlay.Union([region, pad]), Radius);
        var room = from is null ? ownRooms.MaxBy(each => each.Area) : RoomAtStart(ownRooms, from);
        var swept = room is null ? null : Offsets.DilateByRings(room, Radius);
        var reached = swept is null
            ? 0
            : Math.Min(region.Area, pad is null ? swept.Area : CommonAreaOf(swept).With(rings, cancellation));
        if (reached >= NearlyAll * region.Area)
            return new Reach(region.Area, reached, reached, () => null);

        var possible = Math.Clamp(Possible(region, rings, from), reached, region.Area);
        return new Reach(region.Area, reached, possible, () => NarrowPlace(region, room, swept, from));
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
            .PolygonsOf(overlay.Difference(region, Offsets.DilateByRings(room, WiderSweep * Radius)))
            .MaxBy(each => each.Area);
        return lost is null || lost.Area < width * width
            ? null
            : overlay.ToVec(DistanceOp.NearestPoints(lost, room)[0]);
    }

    private CommonArea CommonAreaOf(Shapes shapes) => new(overlay.ToFigure(shapes).Rings);

    private sealed record Room(Polygon Centres, Lazy<CommonArea> Swept);
}
