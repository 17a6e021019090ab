using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>Where the centre of a robot of one width can be in a workspace, in the frame of routes.</summary>
/// <remarks>
/// Walls and narrow places divide it into rooms: a robot gets anywhere within a room, and not out of it. The ground is
/// eroded once, on first use. Threads may share one.
/// </remarks>
internal sealed class FreeSpace
{
    private readonly Lazy<Room> ground;
    private readonly Lazy<Eroded> eroded;
    private readonly Lazy<Shapes> innerRooms;
    private readonly Lazy<double[]> ringSizes;

    /// <param name="chartGround">The workspace, in the chart's coordinates.</param>
    /// <param name="frame">The frame of routes.</param>
    /// <param name="width">The robot's width. With 0, each part of the workspace is a room.</param>
    /// <param name="cancellation">Stops the work.</param>
    public FreeSpace(Figure chartGround, RouteFrame frame, double width, CancellationToken cancellation)
    {
        Frame = frame;
        Width = width;
        Overlay = new Overlay(default, cancellation);
        ground = new(() => RoomOf(chartGround.Map(frame.FromChart)));
        eroded = new(ErodeGround);
        ringSizes = new(() => Screens.SizesOfRings(Ground.Figure));
        innerRooms = new(() =>
            Overlay.Collect([.. Polygons.SelectMany(room => Erode(room, Clearance.GoalInset * Width))])
        );
    }

    public RouteFrame Frame { get; }

    public double Width { get; }

    /// <summary>The distance that the centre keeps from walls.</summary>
    public double Radius => Clearance.Radius * Width;

    /// <summary>Converts figures of the frame.</summary>
    public Overlay Overlay { get; }

    /// <summary>The workspace before it is eroded. Each of its polygons is a part.</summary>
    public Room Ground => ground.Value;

    /// <summary>All rooms as one, with a polygon for each.</summary>
    public Room AllRooms => eroded.Value.All;

    /// <summary>Each room, for overlays.</summary>
    public Polygon[] Polygons => eroded.Value.Polygons;

    /// <summary>The part of the rooms in which an approach may end.</summary>
    public Shapes InnerRooms => innerRooms.Value;

    public Room RoomOf(Figure figure) => new(figure, Frame.Tolerance, Overlay.Cancellation);

    public Room RoomAt(int index) => eroded.Value.Each[index].Value;

    /// <summary>The walls that hide ground from a tool, or null if the robot has no width or its tool is no wider.</summary>
    public Screens? ScreensFor(double swath) =>
        Width > 0 && swath / 2 > Radius ? new(Ground.Outline, ringSizes.Value, swath) : null;

    /// <summary>Whether a step that an earlier plan took may stay. Its arcs may have been drawn with other chords.</summary>
    public bool IsClear(Vec from, Vec to)
    {
        if (Width == 0 || !Ground.Holds(from, to))
            return Width == 0 && Ground.Holds(from, to);
        Edge Shortest(Edge edge) => new(Frame.Shortened(edge.From), Frame.Shortened(edge.To));
        var (step, least) = (Shortest(new Edge(from, to)), Clearance.Kept * Width);
        var near = Ground.Outline.Near(from, to, least * Frame.Distortion);
        return !near.Exists(wall => Shortest(Ground.Edges[wall]).DistanceTo(step) < least);
    }

    /// <summary>The index of the room that holds a point, or -1.</summary>
    public int IndexAt(Vec point) => AllRooms.PolygonNear(point);

    /// <summary>The part of the workspace that a room lies in.</summary>
    public int PartOf(int room) => eroded.Value.Parts[room];

    public bool IsPocket(int room) => Polygons[room].Area < Math.Pow(Clearance.PocketSide * Width, 2);

    /// <summary>The rooms of any ground, such as a region whose borders are taken for walls.</summary>
    public Polygon[] RoomsOf(Shapes shapes) => Erode(shapes, Radius);

    /// <summary>The same for another distance from the walls, which on the globe is nowhere less than asked.</summary>
    public Polygon[] Erode(Shapes shapes, double radius) =>
        Array.ConvertAll(Overlay.Erode(Shortened(shapes), radius), room => (Polygon)Lengthened(room));

    /// <summary>What the robot's body passes over in a room, if its radius were some times as large.</summary>
    public Polygon SweptFrom(Polygon room, double factor = 1) =>
        (Polygon)Lengthened(Offsets.DilateByRings((Polygon)Shortened(room), factor * Radius));

    /// <summary>
    /// The start if the robot fits there, or else the nearest point where it does and to which it can drive straight.
    /// </summary>
    /// <returns>Null if there is none.</returns>
    public Vec? EntryFrom(Vec start)
    {
        if (AllRooms.Holds(start))
            return start;
        var within = Math.Max(Clearance.LongestExit * Width, 4 * Frame.Tolerance);
        var exits =
            from point in AllRooms.NearestOfEachEdge(start, within)
            where Ground.Holds(start, point)

            // A pocket is of less use than open ground a little further away.
            orderby IsPocket(IndexAt(point)), point.DistanceTo(start)
            select (Vec?)point;
        return exits.FirstOrDefault();
    }

    /// <summary>The index of the room that a robot gets to from its start, or null.</summary>
    public int? RoomFrom(Vec start) => EntryFrom(start) is { } entry ? IndexAt(entry) : null;

    /// <summary>Whether a robot may drive straight from a start at a wall to another point than its entry.</summary>
    public bool IsExit(Vec start, Vec entry, Vec point)
    {
        // A way that is at most twice as long near the wall leads away from it, and does not scrape along it.
        var longest = Math.Min(2 * start.DistanceTo(entry), Clearance.LongestExit * Width);
        List<Stretch> inside = [];
        AllRooms.Clip(start, point, inside);
        var nearWall = inside is [.., { To: 1 } last] ? last.From : 1;
        return AllRooms.Holds(point)
            && nearWall * start.DistanceTo(point) <= longest + Frame.Tolerance
            && Ground.Holds(start, point);
    }

    private Eroded ErodeGround()
    {
        var ofParts = Array.ConvertAll(Ground.Figure.Parts(), part =>
            Width == 0 ? part : Overlay.ToFigure(Overlay.Collect(RoomsOf(Overlay.ToShapes(part))))
        );
        var all = Width == 0 ? Ground : RoomOf(new Figure([.. ofParts.SelectMany(figure => figure.Polygons)]));
        var each = all.Figure.Parts();
        return new Eroded(
            all,
            Array.ConvertAll(all.Figure.Polygons, Overlay.ToPolygon),
            Array.ConvertAll(each, figure => new Lazy<Room>(() => each.Length == 1 ? all : RoomOf(figure))),
            [.. ofParts.SelectMany((figure, part) => figure.Polygons.Select(_ => part))]
        );
    }

    /// <summary>Shapes in units in which no length is longer than it truly is.</summary>
    private Shapes Shortened(Shapes shapes) => Scaled(shapes, Frame.Shrink.X, Frame.Shrink.Y);

    private Shapes Lengthened(Shapes shapes) => Scaled(shapes, 1 / Frame.Shrink.X, 1 / Frame.Shrink.Y);

    private static Shapes Scaled(Shapes shapes, double x, double y) =>
        (x, y) == (1, 1) ? shapes : AffineTransformation.ScaleInstance(x, y).Transform(shapes);

    private sealed record Eroded(Room All, Polygon[] Polygons, Lazy<Room>[] Each, int[] Parts);
}
