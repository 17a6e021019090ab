using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;
using NetTopologySuite.Operation.Linemerge;

namespace FleetPartition.Core.Travel;

/// <summary>
/// Shortest paths for a robot with a width, in a local frame. They keep half the width from walls, and end where the
/// robot fits its region.
/// </summary>
/// <remarks>It routes a point over the eroded ground, to the largest room of each eroded region.</remarks>
internal sealed class WideRouter
{
    /// <summary>A robot that stands near a wall gets clear of it within this many widths. </summary>
    private const double WidthsToLeave = 1.5;

    private readonly Overlay overlay;
    private readonly double width;
    private readonly ErodedGround ground;
    private readonly Polygon[] rooms;
    private readonly Polygon[][] goals;
    private readonly Router? router;

    /// <param name="ground">Where the robots fit.</param>
    /// <param name="regions">Each region's polygons.</param>
    /// <param name="resolution">The resolution of the frame.</param>
    /// <param name="cancellation">Stops the work.</param>
    public WideRouter(ErodedGround ground, Vec[][][][] regions, double resolution, CancellationToken cancellation)
    {
        this.ground = ground;
        overlay = ground.Overlay;
        width = ground.Width;
        rooms = ground.Rooms;
        goals = LargestRooms(regions);
        if (rooms.Length == 0)
            return;

        // The ground between the goals is one more region, with the goals as its holes.
        var goalRings = Array.ConvertAll(goals, RingsOf);
        var holes = goalRings.SelectMany(rings => rings).Select(ring => Enumerable.Reverse(ring).ToArray());
        router = new Router([.. goalRings, [.. RingsOf(rooms), .. holes]], resolution, cancellation);
    }

    /// <summary>The path from a start to a region, or null if the robot fits no way there.</summary>
    public Vec[]? Path(Vec start, int region)
    {
        if (
            goals[region].Length == 0
            || NearestClearPoint(start) is not { } clear
            || router!.Path(clear, region) is not { } path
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
        var clear = Array.ConvertAll(starts, start => start is { } point ? NearestClearPoint(point) : null);
        var table = router?.Distances(clear);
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
        goals[region].Any(goal => goal.IsWithinDistance(overlay.ToPoint(start), width));

    /// <summary>Where a path that ignores the width first leaves the places that the robot can get to.</summary>
    public Vec FirstNarrowPlace(Vec[] path)
    {
        if (NearestClearPoint(path[0]) is not { } clear)
            return path[0];
        var room = rooms.MinBy(overlay.ToPoint(clear).Distance)!;
        return path.FirstOrDefault(point => !room.IsWithinDistance(overlay.ToPoint(point), 0.6 * width), path[^1]);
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

        var inner = overlay.Collect([.. ground.GoalRooms]);
        var nearBorders = Offsets.Dilate(inner.Factory.BuildGeometry(borders.GetMergedLineStrings()), ground.Radius);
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

    /// <summary>
    /// The start itself if it is clear of the walls, or else the nearest clear point that it can drive straight to.
    /// </summary>
    private Vec? NearestClearPoint(Vec start)
    {
        var point = overlay.ToPoint(start);
        foreach (
            var room in rooms.Where(room => room.IsWithinDistance(point, WidthsToLeave * width)).OrderBy(point.Distance)
        )
        {
            var nearest = DistanceOp.NearestPoints(room, point)[0];
            if (nearest.Equals2D(point.Coordinate))
                return start;

            // The start may lie a rounding outside its wall, so the test begins just after it.
            var justAfter = overlay.ToCoordinate(Vec.Lerp(start, overlay.ToVec(nearest), 1e-3));
            var way = room.Factory.CreateLineString([justAfter, nearest]);
            if (ground.Parts.Any(part => part.Covers(way)))
                return overlay.ToVec(nearest);
        }

        return null;
    }
}
