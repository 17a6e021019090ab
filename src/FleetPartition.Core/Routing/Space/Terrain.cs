using System.Collections.Concurrent;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.Distance;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Routing.Space;

/// <summary>Where robots can drive in a whole workspace, in the frame of routes. Threads may share one.</summary>
internal sealed class Terrain
{
    /// <summary>
    /// The distance kept from walls, in widths. Arcs are drawn as chords, which come up to 0.5% nearer than this.
    /// </summary>
    private const double Clearance = 0.5035;

    /// <summary>How far a robot may drive near a wall to get from its start to where it fits, in widths.</summary>
    private const double LongestExit = 0.99;

    /// <summary>
    /// Finished zones grow by this part of the map. One drawn along a wall would leave a sliver to work in.
    /// </summary>
    private const double FinishedMargin = 1e-8;

    private static readonly BufferParameters Rounding = new() { QuadrantSegments = 12, SimplifyFactor = 0.001 };

    private static readonly BufferParameters Mitred = new() { JoinStyle = JoinStyle.Mitre };

    private readonly Overlay overlay;
    private readonly Room ground;
    private readonly Room allRooms;
    private readonly Polygon[] polygons;
    private readonly int[] partOfRoom;
    private readonly Lazy<Room>[] rooms;
    private readonly Shapes finished;
    private readonly ConcurrentDictionary<(int From, int To), Edge> crossings = [];
    private readonly CancellationToken cancellation;

    public Terrain(CleanProblem problem, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Frame = new RouteFrame(problem.Ground.Bounds, problem.Surface, problem.Tolerance);
        Width = problem.Options.RobotWidth;
        overlay = new Overlay(default, cancellation);
        ground = RoomOf(problem.Ground.Map(Frame.FromChart));
        var eroded = Array.ConvertAll(ground.Figure.Parts(), Erode);
        partOfRoom = [.. eroded.SelectMany((figure, part) => figure.Polygons.Select(_ => part))];
        allRooms = Width > 0 ? RoomOf(new Figure([.. eroded.SelectMany(figure => figure.Polygons)])) : ground;
        polygons = Array.ConvertAll(allRooms.Figure.Polygons, overlay.ToPolygon);
        rooms = Array.ConvertAll(allRooms.Figure.Parts(), figure => new Lazy<Room>(() => RoomOf(figure)));

        var zones = problem.WholeZones().ToLookup(zone => zone.Effort == 0);
        finished = overlay.Union([.. zones[true].Select(zone => overlay.ToShapes(zone.Ground.Map(Frame.FromChart)))]);
        if (!finished.IsEmpty)
            finished = finished.Buffer(
                Math.Max(FinishedMargin * ground.Figure.Bounds.Size, 4 * Frame.Tolerance),
                Mitred
            );
        Efforts = new EffortMap([
            .. zones[false].Select(zone => (RoomOf(zone.Ground.Map(Frame.FromChart)), zone.Effort)),
        ]);
    }

    public RouteFrame Frame { get; }

    public double Width { get; }

    public EffortMap Efforts { get; }

    /// <summary>No two points of the workspace are further apart.</summary>
    public double Diameter => Math.Sqrt(2) * ground.Figure.Bounds.Size;

    public Room RoomOf(Figure figure) => new(figure, Frame.Tolerance, cancellation);

    /// <summary>One of the connected rooms into which walls and narrow places divide the workspace.</summary>
    public Room RoomAt(int index) => rooms[index].Value;

    /// <summary>The index of the room that holds a point, or -1.</summary>
    public int IndexAt(Vec point) => allRooms.PolygonNear(point);

    /// <summary>The shortest way over the gap between rooms in two parts of the workspace.</summary>
    public Edge Crossing(int from, int to) =>
        from > to ? Crossing(to, from).Reversed : crossings.GetOrAdd((from, to), _ =>
            {
                var ends = IndexedFacetDistance.NearestPoints(polygons[from], polygons[to]);
                return new Edge(overlay.ToVec(ends[0]), overlay.ToVec(ends[1]));
            });

    /// <summary>Where one robot may drive and work. The region and the start are in the chart's coordinates.</summary>
    public Territory TerritoryOf(Figure chartRegion, Vec chartStart, double swath)
    {
        var region = chartRegion.Map(Frame.FromChart);
        var start = Frame.FromChart(chartStart);
        var entry = EntryFrom(start);
        var own = RoomOf(region);
        if (Width == 0 && finished.IsEmpty)
            return new Territory(start, entry ?? start, swath, own, region, own, own);

        var shapes = overlay.ToShapes(region);
        var drivable =
            Width == 0 ? shapes
            : entry is { } point ? Drivable(shapes, IndexAt(point))
            : overlay.Collect([]);
        var driving = Width == 0 ? own : RoomOf(overlay.ToFigure(drivable));
        if (finished.IsEmpty)
            return new Territory(start, entry ?? start, swath, own, region, driving, driving);
        var unfinished = overlay.ToFigure(overlay.Difference(shapes, finished));
        var working = Width == 0 ? unfinished : overlay.ToFigure(overlay.Difference(drivable, finished));
        return new Territory(start, entry ?? start, swath, own, unfinished, driving, RoomOf(working));
    }

    /// <summary>The larger pieces of unfinished ground that a robot cannot cover, in the chart's coordinates.</summary>
    public Figure OutOfReach(Territory territory)
    {
        var reached = overlay.ToShapes(territory.Working.Figure).Buffer(territory.Swath / 2);
        var beyond = Overlay.PolygonsOf(overlay.Difference(overlay.ToShapes(territory.Unfinished), reached));
        var smallest = territory.Working.Figure.IsEmpty ? 0 : Width * Width / 4;
        return overlay
            .ToFigure(overlay.Collect(Array.FindAll(beyond, polygon => polygon.Area > smallest)))
            .Map(Frame.ToChart);
    }

    private Figure Erode(Figure part)
    {
        if (Width == 0)
            return part;
        var shrink = Frame.Shrink;
        var shapes = overlay.ToShapes(part.Map(point => new Vec(point.X * shrink.X, point.Y * shrink.Y)));
        var eroded = overlay.ToFigure(overlay.Collect(overlay.Erode(shapes, Clearance * Width, Rounding)));
        return eroded.Map(point => new Vec(point.X / shrink.X, point.Y / shrink.Y));
    }

    /// <summary>The nearest point at which the robot fits, or null if it cannot get to one.</summary>
    private Vec? EntryFrom(Vec start)
    {
        if (allRooms.Holds(start))
            return start;
        var within = Math.Max(LongestExit * Width, 4 * Frame.Tolerance);
        var exits =
            from edge in allRooms.Edges
            let point = Vec.Lerp(edge.From, edge.To, start.NearestAlong(edge.From, edge.To))
            where point.DistanceTo(start) <= within && ground.Holds(start, point)

            // A pocket that only just holds the robot is of less use than open ground a little further away.
            orderby polygons[IndexAt(point)].Area < Width * Width, point.DistanceTo(start)
            select (Vec?)point;
        return exits.FirstOrDefault();
    }

    /// <summary>In another part than its own, a robot is set down in the room that holds most of its ground.</summary>
    private Shapes Drivable(Shapes region, int home)
    {
        var inOtherParts = Enumerable
            .Range(0, polygons.Length)
            .Where(room => partOfRoom[room] != partOfRoom[home])
            .GroupBy(room => partOfRoom[room], room => overlay.Intersection(region, polygons[room]))
            .Select(part => part.MaxBy(common => common.Area)!);
        return overlay.Collect([
            .. inOtherParts.Prepend(overlay.Intersection(region, polygons[home])).SelectMany(Overlay.PolygonsOf),
        ]);
    }
}
