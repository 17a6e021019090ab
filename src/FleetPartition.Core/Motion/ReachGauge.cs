using System.Collections.Concurrent;
using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>Measures what a round robot sweeps of its region without leaving it, in the frame of routes.</summary>
/// <remarks>Several threads may use one gauge.</remarks>
internal sealed class ReachGauge
{
    /// <summary>
    /// A robot that sweeps this part of its region needs no comparison with what the workspace allows.
    /// </summary>
    private const double NearlyAll = 0.985;

    /// <summary>Offsets are a little short, so sweeping this much wider gets back to the walls.</summary>
    private const double WiderSweep = 1.01;

    private readonly FreeSpace space;
    private readonly Overlay overlay;
    private readonly Vec[] starts;
    private readonly Lazy<Shapes> ground;
    private readonly ConcurrentDictionary<int, Lazy<CommonArea>> sweptFromRoom = [];

    /// <param name="space">Where the robots fit on the workspace.</param>
    /// <param name="starts">The starts that regions must hold.</param>
    public ReachGauge(FreeSpace space, Vec[] starts)
    {
        this.space = space;
        this.starts = starts;
        overlay = space.Overlay;
        ground = new(() => overlay.ToShapes(space.Ground.Figure));
    }

    /// <param name="rings">A connected region.</param>
    /// <param name="start">Where its robot stands, or null if it is set down where it has most room.</param>
    public Reach Measure(Vec[][] rings, Vec? start)
    {
        var region = Offsets.ToPolygon(rings, overlay);
        var from = start is { } point ? overlay.ToPoint(point) : null;
        var pad = start is null ? null : SharedPad(start.Value);
        var ownRooms = space.RoomsOf(pad is null ? region : overlay.Union([region, pad]));
        var room = from is null ? ownRooms.MaxBy(each => each.Area) : RoomAtStart(ownRooms, from);
        var swept = room is null ? null : space.SweptFrom(room);
        var reached = swept is null
            ? 0
            : Math.Min(region.Area, pad is null ? swept.Area : CommonAreaOf(swept).With(rings, overlay.Cancellation));
        if (reached >= NearlyAll * region.Area)
            return new Reach(region.Area, reached, reached, () => null);

        var possible = Math.Clamp(Possible(region, rings, start), reached, region.Area);
        return new Reach(region.Area, reached, possible, () => NarrowPlace(region, room, swept, from));
    }

    /// <summary>
    /// Robots that stand closer than their width leave one after another, so each may cross a disc of one width for
    /// each of them.
    /// </summary>
    private Shapes? SharedPad(Vec start)
    {
        var crowd = starts.Count(other => other.DistanceTo(start) < space.Width);
        return crowd > 1
            ? overlay.Intersection(ground.Value, Offsets.Dilate(overlay.ToPoint(start), crowd * space.Width))
            : null;
    }

    private Polygon? RoomAtStart(Polygon[] ownRooms, Point from) =>
        ownRooms.MinBy(from.Distance) is { } nearest && nearest.Distance(from) <= Clearance.LongestExit * space.Width
            ? nearest
            : null;

    /// <summary>What the robot would sweep of the region if there were no borders.</summary>
    private double Possible(Polygon region, Vec[][] rings, Vec? start)
    {
        double Within(int room) => SweptFromRoom(room).With(rings, overlay.Cancellation);
        if (start is { } from)
            return space.RoomFrom(from) is { } home ? Within(home) : 0;
        return Enumerable
            .Range(0, space.Polygons.Length)
            .Where(room => space.Polygons[room].EnvelopeInternal.Intersects(region.EnvelopeInternal))
            .Select(Within)
            .DefaultIfEmpty()
            .Max();
    }

    private CommonArea SweptFromRoom(int room) =>
        sweptFromRoom
            .GetOrAdd(room, _ => new(() => CommonAreaOf(space.SweptFrom(space.Polygons[room], WiderSweep))))
            .Value;

    /// <summary>
    /// Where the largest lost ground meets the ground swept. The nearest point of the room beyond could lie through a
    /// wall.
    /// </summary>
    private Vec? NarrowPlace(Polygon region, Polygon? room, Shapes? swept, Point? from)
    {
        if (room is null || swept is null)
            return overlay.ToVec((from ?? region.InteriorPoint).Coordinate);
        var lost = Overlay
            .PolygonsOf(overlay.Difference(region, space.SweptFrom(room, WiderSweep)))
            .MaxBy(each => each.Area);
        return lost is null || lost.Area < space.Width * space.Width
            ? null
            : overlay.ToVec(DistanceOp.NearestPoints(lost, room)[0]);
    }

    private CommonArea CommonAreaOf(Shapes shapes) => new(overlay.ToFigure(shapes).Rings);
}
