using FleetPartition.Core;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using static FleetPartition.Generators.Overlays;

namespace FleetPartition.Generators;

/// <summary>Judges a re-plan of a shift against what the robots really drove, with none of the product's code.</summary>
public sealed class ShiftOracle
{
    private readonly Problem problem;
    private readonly Partition answer;
    private readonly TangentPlane plane;
    private readonly MultiPolygon ground;
    private readonly Geometry finished = Polygon.Empty;
    private readonly double slack;
    private readonly double width;

    public ShiftOracle(Problem problem, Partition answer)
    {
        this.problem = problem;
        this.answer = answer;
        plane = new TangentPlane(problem.Workspace);
        ground = Union(answer.Regions.Select(region => plane.Of(region.Shapes)));
        slack = 1e-7 * ground.EnvelopeInternal.Diameter;
        width = problem.Options.RobotWidth;
        foreach (var zone in problem.Workspace.Zones)
            finished =
                zone.Effort == 0
                    ? Union([finished, plane.Of(zone.Shapes)])
                    : Difference(finished, plane.Of(zone.Shapes));
    }

    /// <summary>The promises that the answer breaks.</summary>
    /// <param name="worked">What has been worked before it.</param>
    public IEnumerable<string> Faults(IReadOnlyList<Track> worked)
    {
        var withoutLeftOut = problem with
        {
            Workspace = problem.Workspace with { Obstacles = [.. problem.Workspace.Obstacles, .. answer.PartsLeftOut] },
        };
        var clear = PreparedGeometryFactory.Prepare(
            ground.Buffer(width > 0 ? -0.494 * width * (1 - plane.Error) : slack, Fine)
        );
        var clock = new RouteOracle(problem, answer);
        var ofRoutes = answer.Regions.SelectMany(
            (region, i) =>
                EndFaults(i)
                    .Concat(WayFaults(region, clear))
                    .Concat(clock.TimeFaults(i))
                    .Select(fault => $"{region.RobotId} {fault}")
        );
        return new Oracle(withoutLeftOut)
            .TilingFaults(answer)
            .Concat(ofRoutes)
            .Concat(RepeatedWork(worked))
            .Concat(TrafficFaults());
    }

    /// <summary>At the end of a shift, whether what was worked covers the ground that the last fleet reaches.</summary>
    public IEnumerable<string> CoverageFaults(IReadOnlyList<Track> worked)
    {
        var inReach = Difference(ground, finished);
        var job = inReach.Area;
        if (width > 0)
        {
            var homes = new MultiPoint([
                .. answer
                    .Regions.Where(region => !HasNotice("HOME_OUT_OF_REACH", region))
                    .Select(region => At(region.Home ?? region.Start)),
            ]);
            var rooms = Array.FindAll(
                ground.Buffer(-0.51 * width * (1 + 2 * plane.Error), Fine).Polygons(),
                homes.Intersects
            );
            var reach =
                0.495 * Math.Min(width, answer.Regions.Min(region => region.Route!.Swath)) * (1 - 2 * plane.Error);
            inReach = Intersection(
                inReach,
                Difference(new MultiPolygon(rooms), finished.Buffer(slack)).Buffer(reach, Fine)
            );
        }

        var summary = answer.RouteSummary!;
        var missed = Difference(inReach, Swept(worked, 0.5 * (1 + plane.Error))).Area - summary.ForgivenArea;
        if (missed > 0.002 * job)
            yield return $"{missed / job:P3} of the ground is in reach and not covered";
        if (worked.Count > 0 && summary.DoneShare != 1)
            yield return $"a finished shift has the done share {summary.DoneShare}";
    }

    private IEnumerable<string> TrafficFaults() =>
        problem.Options.Separation == 0 ? []
        : answer.Regions.DistinctBy(region => region.Route!.Changed).Count() > 1 ? ["only some routes count as changed"]
        : new TrafficOracle(problem, answer).Faults(drives: 3);

    private Point At(Position place) => new(plane.Of(place));

    private IEnumerable<LineString> Steps(IReadOnlyList<Position> path) =>
        path.Zip(path.Skip(1), (from, to) => new LineString([plane.Of(from), plane.Of(to)]));

    private MultiPolygon Swept(IEnumerable<Track> tracks, double partOfWidth) =>
        Union(
            tracks.SelectMany(track => Steps(track.Line).Select(step => step.Buffer(partOfWidth * track.Width, Fine)))
        );

    private bool HasNotice(string code, Region region) =>
        answer.Notices.Any(notice => notice.Code == code && notice.RobotIds.Contains(region.RobotId));

    private IEnumerable<string> EndFaults(int index)
    {
        var (robot, region) = (problem.Robots[index], answer.Regions[index]);
        var route = region.Route!;
        Position[] joints = [region.Start, .. route.Legs.Select(leg => leg.Path[^1])];
        if (route.Legs.Where((leg, i) => leg.Path[0] != joints[i]).Any())
            yield return "has a leg that does not begin where it is";
        if (HasNotice("START_MOVED", region))
            yield break;
        if (At(region.Start).Distance(At(robot.Start!.Value)) > 0.1 * route.Swath * (1 + plane.Error))
            yield return "does not begin where it stands";
        var mayStayOut = problem.Options.RouteEnd == RouteEnd.Anywhere || HasNotice("HOME_OUT_OF_REACH", region);
        if (!mayStayOut && joints[^1] != (robot.Home ?? robot.Start))
            yield return "does not end at its home";
        if (route.Legs.Count > 0 && route.Legs[0].StartTime < robot.ReadyIn)
            yield return "sets out before it is ready";
        var isServicedFirst = region.Home is null && route.EnduranceLeft > robot.EnduranceLeft;
        if (
            route.Sorties.Count > 0
            && route.Sorties[0].Time > robot.EnduranceLeft
            && !isServicedFirst
            && !HasNotice("ENDURANCE_TOO_LOW", region)
        )
            yield return "has a first sortie beyond the endurance that it has left";
        if (route.Changed == false && !IsRestOfRouteInForce(region))
            yield return "has a changed route that says it is not";
    }

    /// <summary>Apart from where it begins, the route's points are the last ones of the route in force.</summary>
    private bool IsRestOfRouteInForce(Region region)
    {
        static (Position, bool)[] Points(Route route) =>
            [.. route.Legs.SelectMany(leg => leg.Path.Skip(1).Select(point => (point, leg.Working)))];
        var before = problem.PreviousPlan!.Regions.Single(each => each.RobotId == region.RobotId).Route!;
        var left = before.Length - problem.Progress.Single(each => each.RobotId == region.RobotId).Length;
        return Points(before).AsSpan().EndsWith([.. Points(region.Route!).Skip(1)])
            && Math.Abs(region.Route!.Length - left) <= 0.2 * before.Swath;
    }

    private IEnumerable<string> WayFaults(Region region, IPreparedGeometry clear)
    {
        var own = PreparedGeometryFactory.Prepare(plane.Of(region.Shapes).Buffer(slack));
        var done = PreparedGeometryFactory.Prepare(finished.Buffer(-slack));
        var legs = region.Route!.Legs;
        LineString[] work = [.. legs.Where(leg => leg.Working).SelectMany(leg => Steps(leg.Path))];
        if (!work.All(own.Covers))
            yield return "works outside its region";
        if (work.Any(done.Intersects))
            yield return "works in a finished zone";
        if (!work.All(clear.Covers))
            yield return "works too near a wall";

        // Transit may leave the clear ground only from a start or a home that is not on it, and between parts.
        Point[] stations =
        [
            .. new[] { region.Start, region.Home ?? region.Start }
                .Select(At)
                .Where(point => !clear.Covers(point.Buffer(0.03 * width + slack / 2))),
        ];
        LineString[] transit =
        [
            .. legs.Where(leg => !leg.Working && !HasNotice("ROUTE_CROSSES_PARTS", region))
                .SelectMany(leg => Steps(leg.Path)),
        ];
        bool TouchesStation(List<LineString> run) =>
            run.Exists(step => stations.Contains(step.StartPoint) || stations.Contains(step.EndPoint));
        if (!RouteOracle.Runs(transit, step => !clear.Covers(step)).TrueForAll(TouchesStation))
            yield return "comes too near a wall";
    }

    /// <summary>Routes cross what they have worked here and there, and none goes over it at length.</summary>
    private IEnumerable<string> RepeatedWork(IReadOnlyList<Track> worked)
    {
        var changed = answer.Regions.Select(region => region.Route!).Where(route => route.Changed == true).ToArray();
        if (changed.Length == 0)
            yield break;
        var widest = changed.Max(route => route.Swath);
        var deep = Swept(worked, 0.51).Buffer(-0.6 * widest);
        LineString[] work =
        [
            .. changed.SelectMany(route => route.Legs).Where(leg => leg.Working).SelectMany(leg => Steps(leg.Path)),
        ];
        var near = PreparedGeometryFactory.Prepare(deep);
        var repeated = work.Where(near.Intersects).Sum(step => deep.Intersection(step).Length);
        if (repeated > 0.05 * work.Sum(step => step.Length) + 3 * widest * changed.Length)
            yield return $"works {repeated / widest:F1} swaths far on finished ground";
    }
}
