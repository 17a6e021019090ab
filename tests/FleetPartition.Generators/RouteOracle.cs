using FleetPartition.Core;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;
using static FleetPartition.Generators.Overlays;

namespace FleetPartition.Generators;

/// <summary>Judges the routes of an answer by buffers and overlay, with none of the product's code.</summary>
/// <remarks>The regions are taken as they are: <see cref="Oracle"/> judges them.</remarks>
public sealed partial class RouteOracle
{
    private readonly Problem problem;
    private readonly Partition answer;
    private readonly TangentPlane plane;
    private readonly Geometry[] regions;
    private readonly MultiPolygon ground;
    private readonly MultiPolygon finished;
    private readonly List<(Geometry Ground, double Effort)> zones = [];
    private readonly IPreparedGeometry obstacles;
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
        var holes = problem.Workspace.Areas.SelectMany(area => area.Holes).Select(hole => new Shape { Shell = hole });
        var blocked = Union(holes.Concat(problem.Workspace.Obstacles).Select(shape => plane.Of([shape])));
        obstacles = PreparedGeometryFactory.Prepare(Difference(blocked, ground).Buffer(-slack));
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
        var clear = PreparedGeometryFactory.Prepare(
            ground.Buffer(width > 0 ? -0.494 * width * (1 - plane.Error) : slack, Fine)
        );
        var ofRoutes = answer
            .Regions.Index()
            .SelectMany(each =>
                WhereFaults(each.Index, clear)
                    .Concat(TimeFaults(each.Index))
                    .Concat(ShortSteps(each.Index, clear.Geometry))
                    .Select(fault => $"{each.Item.RobotId} {fault}")
            );
        return ofRoutes.Concat(CoverageFaults());
    }

    private IEnumerable<LineString> Steps(Leg leg) =>
        leg.Path.Zip(leg.Path.Skip(1), (from, to) => new LineString([plane.Of(from), plane.Of(to)]));

    private double SwathOf(int robot) => problem.Robots[robot].Swath ?? problem.Options.Swath!.Value;

    private bool HasNotice(string code, int robot) =>
        answer.Notices.Any(notice => notice.Code == code && notice.RobotIds.Contains(problem.Robots[robot].Id));

    private IEnumerable<string> WhereFaults(int robot, IPreparedGeometry clear)
    {
        var (start, legs) = (answer.Regions[robot].Start, answer.Regions[robot].Route!.Legs);
        var hasWork = legs.Any(leg => leg.Working);
        if (hasWork == (HasNotice("NOTHING_IN_REACH", robot) || HasNotice("READY_TOO_LATE", robot)))
            yield return "has work and the notice that it has none, or neither";
        if (legs.Count == 0)
            yield break;
        var ownHome = answer.Regions[robot].Home;
        if (
            legs[0].Path[0] != start
            || (problem.Options.RouteEnd == RouteEnd.Start && legs[^1].Path[^1] != (ownHome ?? start))
        )
            yield return "does not begin at its start and end at its home";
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
            var wayIn = new LineString([.. approach.Take(offGround + 1).Select(plane.Of)]).Buffer(SwathOf(robot) / 2);
            if (transit.Any(step => wayIn.Covers(step) && obstacles.Intersects(step)))
                yield return "crosses an obstacle on the way from its dock";
            transit = Array.FindAll(transit, step => !wayIn.Covers(step));
            start = approach[offGround];
        }

        if (width > 0 && transit.Any(obstacles.Intersects))
            yield return "crosses an obstacle or a hole";
        if (!work.All(own.Covers))
            yield return "works outside its region";
        if (work.Any(done.Intersects))
            yield return "works in a finished zone";
        var leaves = !transit.All(own.Covers);
        var isCarried = HasNotice("ROUTE_CROSSES_PARTS", robot);
        if (leaves && !isCarried && !HasNotice("ROUTE_CROSSES_REGIONS", robot))
            yield return "leaves its region with no notice";
        var home = new Point(plane.Of(start));
        if (
            leaves
            && width == 0
            && regions[robot].NumGeometries == 1
            && own.Covers(home)
            && ownHome is null
            && problem.Options.Separation == 0
        )
            yield return "leaves its region without need";

        bool IsExit(LineString step) =>
            width > 0
            && !clear.Covers(home.Buffer(0.03 * width))
            && OverlayNGRobust
                .Overlay(step, clear.Geometry, SpatialFunction.Difference)
                .Coordinates.All(point => point.Distance(home.Coordinate) <= width);
        bool IsWrong(LineString step) => !clear.Covers(step) && !IsExit(step);
        if (work.Any(IsWrong) || Runs(transit, IsWrong).Any(run => !isCarried || !JoinsParts(run)))
            yield return "comes too near a wall";
    }

    /// <summary>The runs of steps, each straight after the other, of which something is true.</summary>
    internal static List<List<LineString>> Runs(LineString[] steps, Predicate<LineString> isIn)
    {
        List<List<LineString>> runs = [];
        foreach (var step in steps.Where(step => isIn(step)))
        {
            if (runs.Count == 0 || !runs[^1][^1].EndPoint.EqualsExact(step.StartPoint))
                runs.Add([]);
            runs[^1].Add(step);
        }

        return runs;
    }

    private bool JoinsParts(List<LineString> run)
    {
        var points = new MultiPoint([run[0].StartPoint, .. run.Select(step => step.EndPoint)]);
        return ground.Polygons().Count(part => part.IsWithinDistance(points, slack)) > 1;
    }

    /// <summary>A short step is excused where the ground that it must keep to has no room for a longer one.</summary>
    private IEnumerable<string> ShortSteps(int robot, Geometry clear)
    {
        var least = SwathOf(robot) / 10;
        foreach (var leg in answer.Regions[robot].Route!.Legs)
        {
            // A wait may cut a step anywhere.
            var whole = problem.Options.Separation > 0 ? Steps(leg).Skip(1).SkipLast(1) : Steps(leg);
            foreach (var step in whole.Where(step => step.Length < least * (1 - plane.Error)))
            {
                var around = step.Buffer(3 * least);
                var allowed = Intersection(Intersection(around, clear), regions[robot]);
                var open = Difference(allowed, finished).Buffer(-least).Buffer(1.05 * least);
                if (open.NumGeometries == 1 && open.Covers(step))
                    yield return $"has a step of {step.Length / least:F2} tenths of its swath at {step.StartPoint}";
            }
        }
    }

    internal IEnumerable<string> TimeFaults(int robot)
    {
        var (given, options, route) = (problem.Robots[robot], problem.Options, answer.Regions[robot].Route!);
        var speed = given.Speed ?? options.Speed ?? 1;
        var turnTime = given.TurnTime ?? options.TurnTime ?? 0;
        var error = 1e-5 + 3 * plane.Error;
        var (least, most) = Time(route.Legs, speed, turnTime, SwathOf(robot));
        var service = (given.ServiceTime ?? options.ServiceTime ?? 0) * Math.Max(0, route.Sorties.Count - 1);

        // A robot that is under way may have to wait until it is ready, or be serviced before it sets out.
        if (route.Legs.Count > 0 && (route.Changed is not null || (given.ReadyIn ?? given.EnduranceLeft) is not null))
            service += route.Legs[0].StartTime;
        if (problem.Options.Separation > 0)
        {
            var waiting = route.Time - route.Legs.Sum(leg => leg.Time);
            if (waiting < service - 1e-9 * route.Time)
                yield return "leaves out a stop for service";
            service = waiting;
        }

        if (route.Time < (least + service) * (1 - error) || route.Time > (most + service) * (1 + error))
            yield return $"states the time {route.Time} for {least + service}";
        var ends = route.Legs.Select(leg => leg.StartTime + leg.Time).Prepend(0).ToArray();
        var stops = route.Legs.Select((leg, i) => leg.StartTime - ends[i]).ToArray();
        if (Math.Abs(ends[^1] - route.Time) + Math.Abs(stops.Sum(Math.Abs) - service) > 1e-9 * route.Time)
            yield return "has legs whose times do not add up";
        foreach (var leg in route.Legs)
        {
            // A leg alone lacks the turn onto it.
            var alone = Time([leg], speed, turnTime, SwathOf(robot));
            if (
                leg.Time < alone.Least * (1 - error) - 1e-9 * route.Time
                || leg.Time > (alone.Most + turnTime) * (1 + error)
            )
                yield return $"states the time {leg.Time} for a leg of {alone.Least}";
        }

        if (route.Sorties.Sum(sortie => sortie.LegCount) != route.Legs.Count)
            yield return "has legs outside its sorties";
        foreach (var sortie in route.Sorties)
        {
            Leg[] legs = [.. route.Legs.Skip(sortie.FirstLeg).Take(sortie.LegCount)];
            var region = answer.Regions[robot];
            if (legs[0].Path[0] != (sortie.FirstLeg == 0 ? region.Start : region.Home ?? region.Start))
                yield return "has a sortie that begins away from home";
            if (
                Math.Max(
                    Time(legs, speed, turnTime, SwathOf(robot)).Least,
                    legs[^1].StartTime + legs[^1].Time - legs[0].StartTime
                )
                    > (given.Endurance ?? options.Endurance) * (1 + error)
                && !(sortie.FirstLeg == 0 && HasNotice("ENDURANCE_TOO_LOW", robot))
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
}
