using FleetPartition.Core;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace FleetPartition.Generators;

/// <summary>Judges the routes of an answer by buffers and overlay, with none of the product's code.</summary>
/// <remarks>The regions are taken as they are: <see cref="Oracle"/> judges them.</remarks>
public sealed class RouteOracle
{
    private static readonly BufferParameters Fine = new() { QuadrantSegments = 12, SimplifyFactor = 1e-4 };

    private readonly Problem problem;
    private readonly Partition answer;
    private readonly TangentPlane plane;
    private readonly Geometry[] regions;
    private readonly MultiPolygon ground;
    private readonly MultiPolygon finished;
    private readonly List<(Geometry Ground, double Effort)> zones = [];
    private readonly double slack;
    private readonly double width;

    public RouteOracle(Problem problem, Partition answer)
    {
        this.problem = problem;
        this.answer = answer;
        plane = new TangentPlane(problem.Workspace);
        regions = [.. answer.Regions.Select(region => plane.Of(region.Shapes))];
        ground = Union(regions);
        slack = 1e-7 * ground.EnvelopeInternal.Diameter;
        width = problem.Options.RobotWidth;
        foreach (var zone in problem.Workspace.Zones)
        {
            var shapes = plane.Of(zone.Shapes);
            zones =
            [
                .. zones.Select(earlier => (Difference(earlier.Ground, shapes), earlier.Effort)),
                (shapes, zone.Effort),
            ];
        }
        finished = Union(zones.Where(zone => zone.Effort == 0).Select(zone => zone.Ground));
    }

    /// <summary>The promises that the routes break.</summary>
    public IEnumerable<string> Faults()
    {
        if (answer.RouteSummary is null || answer.Regions.Any(region => region.Route is null))
            return ["a route is missing"];
        var clear = PreparedGeometryFactory.Prepare(ground.Buffer(width > 0 ? -0.495 * width : slack, Fine));
        var ofRoutes = answer
            .Regions.Index()
            .SelectMany(each =>
                WhereFaults(each.Index, clear)
                    .Concat(TimeFaults(each.Index))
                    .Select(fault => $"{each.Item.RobotId} {fault}")
            );
        return ofRoutes.Concat(CoverageFaults());
    }

    private static MultiPolygon Union(IEnumerable<Geometry> each) =>
        new(OverlayNGRobust.Union((Geometry)new GeometryCollection([.. each, Polygon.Empty])).Polygons());

    private static MultiPolygon Difference(Geometry one, Geometry other) =>
        new(OverlayNGRobust.Overlay(one, other, SpatialFunction.Difference).Polygons());

    private static MultiPolygon Intersection(Geometry one, Geometry other) =>
        new(OverlayNGRobust.Overlay(one, other, SpatialFunction.Intersection).Polygons());

    private IEnumerable<LineString> Steps(Leg leg) =>
        leg.Path.Zip(leg.Path.Skip(1), (from, to) => new LineString([plane.Of(from), plane.Of(to)]));

    private double SwathOf(int robot) => problem.Robots[robot].Swath ?? problem.Options.Swath!.Value;

    private bool HasNotice(string code, int robot) =>
        answer.Notices.Any(notice => notice.Code == code && notice.RobotIds.Contains(problem.Robots[robot].Id));

    private IEnumerable<string> WhereFaults(int robot, IPreparedGeometry clear)
    {
        var (start, legs) = (answer.Regions[robot].Start, answer.Regions[robot].Route!.Legs);
        if (legs.Count == 0 != HasNotice("NOTHING_IN_REACH", robot))
            yield return "has legs and the notice that it has none, or neither";
        if (legs.Count == 0)
            yield break;
        if (legs[0].Path[0] != start || (problem.Options.RouteEnd == RouteEnd.Start && legs[^1].Path[^1] != start))
            yield return "does not begin and end at its start";
        if (legs.Zip(legs.Skip(1)).Any(pair => pair.First.Path[^1] != pair.Second.Path[0]))
            yield return "has a gap between legs";

        var own = PreparedGeometryFactory.Prepare(regions[robot].Buffer(slack));
        var done = PreparedGeometryFactory.Prepare(finished.Buffer(-slack));
        LineString[] work = [.. legs.Where(leg => leg.Working).SelectMany(Steps)];
        LineString[] transit = [.. legs.Where(leg => !leg.Working).SelectMany(Steps)];
        if (HasNotice("START_OFF_WORKSPACE", robot))
        {
            // The way from the dock is the approach, up to its first point on the ground.
            var approach = answer.Regions[robot].Approach!.Path;
            var offGround = approach.TakeWhile(point => ground.Distance(new Point(plane.Of(point))) > slack).Count();
            var wayIn = new LineString([.. approach.Take(offGround + 1).Select(plane.Of)]).Buffer(slack);
            transit = Array.FindAll(transit, step => !wayIn.Covers(step));
            start = approach[offGround];
        }

        if (!work.All(own.Covers))
            yield return "works outside its region";
        if (work.Any(done.Intersects))
            yield return "works in a finished zone";
        var leaves = !transit.All(own.Covers);
        var isCarried = HasNotice("ROUTE_CROSSES_PARTS", robot);
        if (leaves && !isCarried && !HasNotice("ROUTE_CROSSES_REGIONS", robot))
            yield return "leaves its region with no notice";
        var home = new Point(plane.Of(start));
        if (leaves && width == 0 && regions[robot].NumGeometries == 1 && own.Covers(home))
            yield return "leaves its region without need";

        int PartOf(Point point) => ground.Polygons().Index().MinBy(part => part.Item.Distance(point)).Index;
        bool IsExit(LineString step) =>
            width > 0
            && !clear.Covers(home.Buffer(0.03 * width))
            && OverlayNGRobust
                .Overlay(step, clear.Geometry, SpatialFunction.Difference)
                .Coordinates.All(point => point.Distance(home.Coordinate) <= width);
        if (
            work.Concat(transit)
                .Any(step =>
                    !clear.Covers(step)
                    && !IsExit(step)
                    && !(isCarried && PartOf(step.StartPoint) != PartOf(step.EndPoint))
                )
        )
            yield return "comes too near a wall";
    }

    private IEnumerable<string> TimeFaults(int robot)
    {
        var (given, options, route) = (problem.Robots[robot], problem.Options, answer.Regions[robot].Route!);
        var speed = given.Speed ?? options.Speed ?? 1;
        var turnTime = given.TurnTime ?? options.TurnTime ?? 0;
        var error = 1e-5 + 3 * plane.Error;
        var (least, most) = Time(route.Legs, speed, turnTime, SwathOf(robot));
        var service = (given.ServiceTime ?? options.ServiceTime ?? 0) * Math.Max(0, route.Sorties.Count - 1);
        if (route.Time < (least + service) * (1 - error) || route.Time > (most + service) * (1 + error))
            yield return $"states the time {route.Time} for {least + service}";
        if (route.Sorties.Sum(sortie => sortie.LegCount) != route.Legs.Count)
            yield return "has legs outside its sorties";
        foreach (var sortie in route.Sorties)
        {
            Leg[] legs = [.. route.Legs.Skip(sortie.FirstLeg).Take(sortie.LegCount)];
            if (legs[0].Path[0] != answer.Regions[robot].Start)
                yield return "has a sortie that begins away from home";
            if (
                Time(legs, speed, turnTime, SwathOf(robot)).Least
                > (given.Endurance ?? options.Endurance) * (1 + error)
            )
                yield return "has a sortie beyond its endurance";
        }
    }

    /// <summary>Work along the edge of a zone may count on either side, so the time is a range.</summary>
    private (double Least, double Most) Time(IReadOnlyList<Leg> legs, double speed, double turnTime, double swath)
    {
        LineString[] steps = [.. legs.SelectMany(Steps)];
        double[] bearings =
        [
            .. steps.Where(step => step.Length > 1e-6 * swath).Select(step => AngleUtility.Angle(step[0], step[1])),
        ];
        var plain =
            steps.Sum(step => step.Length) / speed
            + turnTime * bearings.Zip(bearings.Skip(1), AngleUtility.Diff).Sum() / Math.PI;
        var (least, most) = (plain, plain);
        foreach (var (zone, effort) in zones.Where(zone => zone.Effort is not (0 or 1)))
        {
            double Extra(Geometry shapes) =>
                (effort - 1)
                / speed
                * legs.Where(leg => leg.Working)
                    .SelectMany(Steps)
                    .Sum(step => OverlayNGRobust.Overlay(step, shapes, SpatialFunction.Intersection).Length);
            double[] extras = [Extra(zone.Buffer(-slack)), Extra(zone.Buffer(slack))];
            least += extras.Min();
            most += extras.Max();
        }

        return (least, most);
    }

    private IEnumerable<string> CoverageFaults()
    {
        var unfinished = Difference(ground, finished);
        var inReach = width > 0 ? Intersection(unfinished, InReach()) : unfinished;
        var swept = Union(
            from robot in answer.Regions.Index()
            from leg in robot.Item.Route!.Legs
            where leg.Working
            // One buffer a step: that of a longer line loses ground where the line doubles back.
            from step in Steps(leg)
            select step.Buffer(SwathOf(robot.Index) / 2, Fine)
        );
        var missed = Difference(inReach, swept).Area;
        if (missed > 0.002 * inReach.Area + 1e-6 * ground.Area)
            yield return $"{missed / inReach.Area:P3} of the ground in reach is not covered";

        // On the globe the answer may understate what is covered, by as much as the scale varies.
        var left = Difference(unfinished, swept).Area;
        var summary = answer.RouteSummary!;
        if (Math.Abs(summary.UncoveredArea - left) > 0.03 * left + (0.0005 + plane.Error) * ground.Area)
            yield return $"states an uncovered area of {summary.UncoveredArea} for {left}";
        if (summary.FinishTime != answer.Regions.Max(region => region.Route!.Time))
            yield return "states another finishing time";
    }

    /// <summary>What the robots could cover from the rooms that hold their starts or their work.</summary>
    private MultiPolygon InReach()
    {
        var rooms = ground.Buffer(-0.52 * width * (1 + 2 * plane.Error), Fine).Polygons();
        return Union(
            answer
                .Regions.Index()
                .Select(robot =>
                {
                    var visited = robot
                        .Item.Route!.Legs.Where(leg => leg.Working)
                        .SelectMany(leg => leg.Path)
                        .Append(robot.Item.Start);
                    var points = new MultiPoint([.. visited.Select(point => new Point(plane.Of(point)))]);
                    var own = Intersection(
                        regions[robot.Index],
                        new MultiPolygon(Array.FindAll(rooms, points.Intersects))
                    );
                    var working = Difference(own, finished)
                        .Polygons()
                        .Where(polygon => polygon.Area > slack * polygon.Length);
                    return new MultiPolygon([.. working]).Buffer(
                        0.495 * SwathOf(robot.Index) * (1 - 2 * plane.Error),
                        Fine
                    );
                })
        );
    }
}
