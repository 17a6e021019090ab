using FleetPartition.Core;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Operation.Distance;
using static FleetPartition.Generators.Overlays;

namespace FleetPartition.Generators;

/// <summary>What the routes cover, and what they could.</summary>
public sealed partial class RouteOracle
{
    /// <summary>The part of the ground that the routes cover with no wall in between.</summary>
    public double CoveredShare() => Intersection(ground, Swept()).Area / ground.Area;

    /// <summary>In swaths, the longest working stretch of a robot on which under 2% of the swath is new ground.</summary>
    public double LongestIdleWork(int robot)
    {
        var (swath, longest) = (SwathOf(robot), 0.0);
        Geometry left = Difference(ground, finished);
        foreach (var leg in answer.Regions[robot].Route!.Legs.Where(leg => leg.Working))
        {
            var stretch = 0.0;
            foreach (var piece in Steps(leg).SelectMany(step => Pieces(step, swath / 2)))
            {
                var rest = Difference(left, piece.Buffer(swath / 2, Fine));
                stretch = left.Area - rest.Area < 0.02 * swath * piece.Length ? stretch + piece.Length : 0;
                (left, longest) = (rest, Math.Max(longest, stretch));
            }
        }

        return longest / swath;
    }

    private static IEnumerable<LineString> Pieces(LineString step, double longest)
    {
        var (line, count) = (new LineSegment(step[0], step[1]), Math.Ceiling(step.Length / longest));
        for (var i = 0; i < count; i++)
            yield return new LineString([line.PointAlong(i / count), line.PointAlong((i + 1) / count)]);
    }

    private IEnumerable<string> CoverageFaults()
    {
        var unfinished = Difference(ground, finished);
        var rooms = width > 0 ? WorkRooms() : [];
        var reach = Union(rooms.Select(room => room.Centres.Buffer(0.495 * room.Swath * (1 - 2 * plane.Error), Fine)));
        var inReach = width > 0 ? Intersection(unfinished, reach) : unfinished;
        var swept = Swept();
        var missed = Difference(inReach, swept);
        var allowed = 0.002 * inReach.Area + 1e-6 * ground.Area;
        if (missed.Area > allowed && (width == 0 || AreaInSight(missed, rooms) > allowed))
            yield return $"{missed.Area / inReach.Area:P3} of the ground in reach is not covered, most at {Largest(missed)}";

        // The answer counts only what is in a line of sight, and on the globe it understates by as much as the scale varies.
        var left = Difference(unfinished, swept).Area;
        var error = 0.03 * left + (0.0005 + plane.Error) * ground.Area;
        var stated = answer.RouteSummary!.UncoveredArea;
        double Doubtful() =>
            width == 0
                ? 0
                : Difference(
                    Intersection(unfinished, swept),
                    Union(rooms.Select(room => room.Centres.Buffer(0.53 * width)))
                ).Area;
        if (stated < left - error || (stated > left + error && stated > left + error + Doubtful()))
            yield return $"states an uncovered area of {stated} for {left}";
        if (answer.RouteSummary.FinishTime != answer.Regions.Max(region => region.Route!.Time))
            yield return "states another finishing time";
    }

    private Position Largest(MultiPolygon pieces) =>
        plane.ToShape(pieces.Polygons().MaxBy(piece => piece.Area)!).Shell[0];

    /// <summary>One buffer a step: that of a longer line loses ground where the line doubles back.</summary>
    private MultiPolygon Swept()
    {
        var walls = PreparedGeometryFactory.Prepare(ground.Boundary);
        IEnumerable<Geometry> OnOwnSide(LineString step, double swath) =>
            from piece in Pieces(step, 4 * swath)
            let strip = piece.Buffer(swath / 2, Fine)
            from side in walls.Intersects(strip) ? Intersection(strip, ground).Polygons() : strip.Polygons()
            where side.Intersects(piece)
            select side;
        return Union(
            from robot in answer.Regions.Index()
            let swath = SwathOf(robot.Index)
            from leg in robot.Item.Route!.Legs
            where leg.Working
            from step in Steps(leg)
            from strip in width > 0 && swath > width ? OnOwnSide(step, swath) : [step.Buffer(swath / 2, Fine)]
            select strip
        );
    }

    /// <summary>The area of some ground that is near enough to the nearest point of some room, and seen from there.</summary>
    private double AreaInSight(MultiPolygon pieces, (MultiPolygon Centres, double Swath)[] rooms)
    {
        var open = PreparedGeometryFactory.Prepare(ground.Buffer(slack));
        var distances = rooms
            .Where(room => !room.Centres.IsEmpty)
            .Select(room => (room, new IndexedFacetDistance(room.Centres)))
            .ToArray();
        bool IsSeen(Point point) =>
            distances.Any(each =>
                each.room.Centres.Intersects(point)
                || (
                    new LineString(each.Item2.NearestPoints(point)) is var sight
                    && sight.Length < each.room.Swath / 2
                    && open.Covers(sight)
                )
            );
        var area = 0.0;
        foreach (var piece in pieces.Polygons())
        {
            var box = piece.EnvelopeInternal;
            var side = Math.Max(width / 8, box.MaxExtent / 40);
            for (var x = box.MinX; x < box.MaxX; x += side)
            for (var y = box.MinY; y < box.MaxY; y += side)
            {
                var square = Shapes.Rectangle(x, y, x + side, y + side).ToPolygon();
                area += Intersection(piece, square)
                    .Polygons()
                    .Where(bit => IsSeen(bit.InteriorPoint))
                    .Sum(bit => bit.Area);
            }
        }

        return area;
    }

    /// <summary>
    /// Where each region must be worked: in the rooms that hold its robot's start or its work. Under a balance of time,
    /// it is those of any robot.
    /// </summary>
    private (MultiPolygon Centres, double Swath)[] WorkRooms()
    {
        var rooms = ground.Buffer(-0.51 * width * (1 + 2 * plane.Error), Fine).Polygons();
        Polygon[] RoomsOf(Region region)
        {
            var visited = region.Route!.Legs.Where(leg => leg.Working).SelectMany(leg => leg.Path).Append(region.Start);
            return Array.FindAll(
                rooms,
                new MultiPoint([.. visited.Select(point => new Point(plane.Of(point)))]).Intersects
            );
        }

        (MultiPolygon, double) Within(int robot, IEnumerable<Polygon> some, double swath)
        {
            var own = Difference(Intersection(regions[robot], new MultiPolygon([.. some])), finished);

            // Two zones that meet can leave a line of no width between them, which is no place to work.
            return (
                new MultiPolygon([.. own.Polygons().SelectMany(polygon => polygon.Buffer(-slack, 1).Polygons())]),
                swath
            );
        }

        var ofEach = answer.Regions.Select(RoomsOf).ToArray();
        var robots = Enumerable.Range(0, ofEach.Length).ToArray();
        var hasLimits = problem.Robots.Any(robot => (robot.MaxArea ?? problem.Options.MaxArea) is not null);
        var ofFleet =
            problem.Options.Balance == Balance.Time && !hasLimits
                ? ofEach.SelectMany(each => each).Distinct().ToArray()
                : [];
        return
        [
            .. robots.Select(robot => Within(robot, ofEach[robot], SwathOf(robot))),
            .. robots.Select(robot => Within(robot, ofFleet.Except(ofEach[robot]), robots.Min(SwathOf))),
        ];
    }
}
