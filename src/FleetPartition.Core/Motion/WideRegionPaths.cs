using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Linemerge;

namespace FleetPartition.Core.Motion;

/// <summary>
/// Shortest paths to the regions of a plan for a robot with a width, in the frame of routes. They stay in its free
/// space, and end where it fits its region.
/// </summary>
internal sealed class WideRegionPaths
{
    /// <summary>A path that ignores the width has left a room when it is this many widths from it.</summary>
    private const double WidthsPastRoom = 0.6;

    private readonly FreeSpace space;
    private readonly Overlay overlay;
    private readonly Polygon[][] goals;
    private readonly RegionPaths? paths;

    /// <param name="space">Where the robots fit.</param>
    /// <param name="regions">Each region's polygons.</param>
    public WideRegionPaths(FreeSpace space, Vec[][][][] regions)
    {
        this.space = space;
        overlay = space.Overlay;
        goals = LargestRooms(regions);
        if (space.Polygons.Length == 0)
            return;

        // The ground between the goals is one more region, with the goals as its holes.
        var goalRings = Array.ConvertAll(goals, RingsOf);
        var holes = goalRings.SelectMany(rings => rings).Select(ring => Enumerable.Reverse(ring).ToArray());
        Vec[][] between = [.. space.AllRooms.Figure.Rings, .. holes];
        paths = new RegionPaths([.. goalRings, between], 4 * space.Frame.Tolerance, overlay.Cancellation);
    }

    /// <summary>The path from a start to a region, or null if the robot fits no way there.</summary>
    public Vec[]? Path(Vec start, int region)
    {
        if (
            goals[region].Length == 0
            || space.EntryFrom(start) is not { } clear
            || paths!.Path(clear, region) is not { } path
        )
            return null;
        return clear == start ? path : [start, .. path];
    }

    /// <summary>
    /// From each start to each region, or infinity where the robot fits no way. For a robot with no start, every
    /// distance is 0.
    /// </summary>
    public double[][] Distances(Vec?[] starts)
    {
        var clear = Array.ConvertAll(starts, start => start is { } point ? space.EntryFrom(point) : null);
        var table = paths?.Distances(clear);
        return
        [
            .. starts.Select(
                (start, i) =>
                    start is not null && clear[i] is null
                        ? [.. goals.Select(_ => double.PositiveInfinity)]
                        : table?[i][..goals.Length] ?? new double[goals.Length]
            ),
        ];
    }

    /// <summary>Whether a robot is so near the largest room of its region that it needs no approach.</summary>
    public bool IsAtRoom(Vec start, int region) =>
        goals[region].Any(goal => goal.IsWithinDistance(overlay.ToPoint(start), space.Width));

    /// <summary>Where a path that ignores the width first leaves the places that the robot can get to.</summary>
    public Vec FirstNarrowPlace(Vec[] path)
    {
        if (space.RoomFrom(path[0]) is not { } index)
            return path[0];
        var room = space.RoomAt(index);
        return path.FirstOrDefault(point => room.Nearest(point, WidthsPastRoom * space.Width) is null, path[^1]);
    }

    /// <summary>
    /// For each polygon of each region, its largest room: what is left of the eroded ground, away from the borders.
    /// </summary>
    private Polygon[][] LargestRooms(Vec[][][][] regions)
    {
        var edges = regions.SelectMany(pieces => pieces).SelectMany(Edge.OfRings).ToArray();
        var seen = new HashSet<Edge>();
        var borders = new LineMerger();
        foreach (var edge in edges)
        {
            if (seen.Contains(edge.Reversed))
                borders.Add(new LineString([overlay.ToCoordinate(edge.From), overlay.ToCoordinate(edge.To)]));
            seen.Add(edge);
        }

        var inner = space.InnerRooms;
        var nearBorders = Offsets.Dilate(inner.Factory.BuildGeometry(borders.GetMergedLineStrings()), space.Radius);
        Polygon[] largestFirst =
        [
            .. Overlay.PolygonsOf(overlay.Difference(inner, nearBorders)).OrderByDescending(room => room.Area),
        ];

        Polygon? LargestIn(Vec[][] rings)
        {
            var bounds = rings.Aggregate(Box.Empty, (box, ring) => box.With(Box.Of(ring)));
            bool IsInside(Vec point) =>
                bounds.Holds(Box.Of(point, point)) && rings.Sum(ring => RingMath.Winding(ring, point)) != 0;
            return Array.Find(largestFirst, room => IsInside(overlay.ToVec(room.Coordinate)));
        }

        return Array.ConvertAll(regions, pieces => pieces.Select(LargestIn).OfType<Polygon>().ToArray());
    }

    private Vec[][] RingsOf(Polygon[] polygons) => [.. polygons.SelectMany(polygon => overlay.ToFigure(polygon).Rings)];
}
