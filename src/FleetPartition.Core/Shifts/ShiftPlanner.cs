using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Space;
using FleetPartition.Core.Routing.Traffic;
using FleetPartition.Core.Scheduling;
using FleetPartition.Core.Verification.Routes;

namespace FleetPartition.Core.Shifts;

/// <summary>Plans the rest of a shift from the routes in force and the robots' progress.</summary>
/// <remarks>
/// The routes come first here, and the regions follow them. If nothing went wrong, the routes go on as they are. Otherwise
/// their work is cut into pieces, which as few robots as will do share anew.
/// </remarks>
internal sealed class ShiftPlanner
{
    /// <summary>Routes that could stay change only if the fleet then needs no more than this part of the time.</summary>
    private const double WorthChanging = 0.97;

    /// <summary>And only if it saves this part of the time of the plan in force, so that the last minutes are calm too.</summary>
    private const double LeastGainOfPlan = 0.005;

    private readonly CleanProblem problem;
    private readonly ShiftSite site;
    private readonly RouteVerifier verifier;
    private readonly ShiftReport report;
    private readonly double now;
    private readonly double plannedFinish;

    /// <summary>The rest of each robot's route in force, timed from now with no waits, or null if it cannot be driven as it is.</summary>
    private readonly Route?[] rests;
    private readonly Lazy<RestOfWork[]> work;

    public ShiftPlanner(CleanProblem given, CancellationToken cancellation)
    {
        var terrain = new Terrain(given);
        var elapsed = new Elapsed(given, terrain);
        now = elapsed.Now;
        problem = elapsed.Completed();
        plannedFinish = problem.Shift!.Routes.Select(route => route.Route.Time).DefaultIfEmpty().Max();

        var rooms = new FleetRooms(problem, terrain);
        var specks = new Specks(problem, rooms);
        var checker = new Lazy<RouteVerifier>(() => new RouteVerifier(problem, cancellation));
        var ground = SideBySide.Beside(() => new ShiftGround(problem, specks), () => _ = checker.Value);
        site = new ShiftSite(problem, terrain, rooms, specks, ground);
        verifier = checker.Value;
        report = new ShiftReport(site, verifier);
        rests = Array.ConvertAll(problem.Fleet, RestOf);
        work = new(() => Array.ConvertAll(problem.Shift.Routes, new RestClipper(problem, terrain, ground).Clip));
    }

    /// <exception cref="InvalidProblemException">A robot's endurance is too short.</exception>
    /// <exception cref="PartitionFailedException">No plan passed verification.</exception>
    public Partition Plan() => IfCalm() ?? Fallbacks.Routes(Replan);

    private Route? RestOf(FleetRobot robot)
    {
        if (robot.InForce is not { } inForce || inForce.Route.Swath != robot.Vehicle!.Swath)
            return null;
        var legs = Array.ConvertAll(inForce.Rest, sortie => Array.ConvertAll(sortie, leg => leg with { After = [] }));
        return RouteMeter.Timed(legs, site.Terrain.ClockOf(robot), problem) with { Changed = false };
    }

    /// <summary>The rest of every route with the conditions that are not met yet, or null if some robot has no such rest.</summary>
    private Route[]? RestsInOrder()
    {
        if (rests.Contains(null))
            return null;
        if (problem.Options.Separation == 0)
            return [.. rests.OfType<Route>()];

        // The numbers of legs begin afresh.
        var routeOf = problem.Fleet.ToDictionary(robot => robot.Id, robot => robot.InForce!, StringComparer.Ordinal);
        Condition[] Open(Leg leg) =>
            [
                .. from condition in leg.After
                let other = routeOf.GetValueOrDefault(condition.RobotId)
                where other is not null && other.LegsDone < condition.Legs && condition.Legs <= other.Route.Legs.Count
                select condition with
                {
                    Legs = condition.Legs - other.LegsDone,
                },
            ];
        Route WithConditions(FleetRobot robot, Route? rest) =>
            rest! with
            {
                Legs =
                [
                    .. rest.Legs.Zip(robot.InForce!.Rest.SelectMany(sortie => sortie), (leg, before) =>
                        leg with
                        {
                            After = Open(before),
                        }
                    ),
                ],
            };
        return Timing.WithWaits(problem.Fleet.Select(robot => robot.Id), [.. problem.Fleet.Zip(rests, WithConditions)]);
    }

    /// <summary>The rest of the plan in force, if every robot keeps its time and those routes still keep every promise.</summary>
    private Partition? IfCalm()
    {
        if (RegionDrawer.InForce(site) is not { } regions || RestsInOrder() is not { } routes)
            return null;
        var finish = routes.Max(route => route.Time);
        var slack = finish - WorthFinishingBy(finish);

        // Progress does not show how much of a turn a robot has made.
        bool KeepsTime(FleetRobot robot, Route rest) =>
            Math.Abs(rest.Time - Math.Max(0, robot.InForce!.Route.Time - now)) <= slack + 2 * robot.Vehicle!.TurnTime;
        var keepsTime = problem.Fleet.Zip(routes, KeepsTime).All(keeps => keeps);

        // Only tracks can show that a route would drive over finished ground.
        var hasIdleWork = !problem.Shift!.Recorded.IsEmpty && work.Value.Any(rest => rest.Removed.Count > 0);

        return keepsTime && !hasIdleWork ? report.Of(regions, routes).Answer : null;
    }

    private double WorthFinishingBy(double finish) =>
        Math.Min(WorthChanging * finish, finish - LeastGainOfPlan * plannedFinish);

    private Partition Replan(int attempt)
    {
        var places = new WorkPlaces(problem);
        Route?[] kept =
        [
            .. rests.Select((rest, robot) => rest is not null && MayStay(robot, rest, places) ? rest : null),
        ];
        var sharer = new WorkSharer(site, work.Value, attempt);
        var (least, best) = sharer.TeamsWith(Array.ConvertAll(kept, route => route is null));

        // The estimate of the least team is on the early side, so a plan that beats it needs no rival.
        var draft = best.Finish < WorthFinishingBy(least.Finish) ? DraftFor(best, sharer, kept) : null;
        if (draft is null || !(draft.Finish < WorthFinishingBy(least.Finish)))
        {
            var modest = DraftFor(least, sharer, kept);
            draft = draft?.Finish < WorthFinishingBy(modest.Finish) ? draft : modest;
        }

        RegionRoute.ThrowIfRefused(draft.Routes);
        var routes = Array.ConvertAll(draft.Routes, each => each.Route with { Changed = each.Route.Changed ?? true });
        var regions = new RegionDrawer(site, draft.Places).Draw(
            Array.ConvertAll(routes, route => route.Changed == false),
            attempt
        );
        if (problem.Options.Separation > 0)
        {
            if (
                routes.All(route => route.Changed == false)
                && RestsInOrder() is { } same
                && report.Of(regions, same).Answer is { } unchanged
            )
                return unchanged;
            routes = KeptApart(routes);
        }

        var (answer, fault) = report.Of(regions, routes);
        foreach (var _ in draft.Routes.Where(route => answer is not null && route.HasShortStep))
            FallbackLog.Record(Fallback.ShortStep);
        return answer ?? throw new PartitionFailedException(fault!);
    }

    /// <summary>New conditions change every route.</summary>
    private Route[] KeptApart(Route[] routes) =>
        Array.ConvertAll(new Dispatcher(problem, site.Terrain).KeepApart(routes), route =>
            route with
            {
                Changed = true,
            }
        );

    private bool MayStay(int index, Route rest, WorkPlaces places)
    {
        var robot = problem.Fleet[index];
        return work.Value.Single(each => each.Route.RobotId == robot.Id).Removed.Count == 0
            && (site.Rooms.CanDrive(index) || rest.Legs.Count == 0)
            && verifier.Allows(robot, rest)
            && Runs.Steps(Runs.Of(rest.Legs, problem)).All(step => places.IsInOwnCell(index, step));
    }

    private Draft DraftFor(Team team, WorkSharer sharer, Route?[] kept)
    {
        var visits = team.Robots.Zip(sharer.Share(team.Robots)).ToDictionary();
        var draft = DraftOf(visits, kept);

        // A robot that is left with its own work keeps its route, unless another order is what brings the finish forward.
        int[] unchanged =
        [
            .. team.Robots.Where(robot => kept[robot]?.Time <= draft.Finish && sharer.AreOwn(robot, visits[robot])),
        ];
        return unchanged.Length == 0
            ? draft
            : DraftOf(visits.ExceptBy(unchanged, each => each.Key).ToDictionary(), kept);
    }

    private Draft DraftOf(Dictionary<int, Visit[]> visits, Route?[] kept)
    {
        var places = new WorkPlaces(problem);
        bool Stays(int robot) => kept[robot] is not null && !visits.ContainsKey(robot);
        foreach (var robot in Enumerable.Range(0, kept.Length).Where(Stays))
            places.Keep(robot, Runs.Steps(Runs.Of(kept[robot]!.Legs, problem)));

        // Where two robots' work touches, the narrower stops, since the wider covers all that it would have.
        var steps = visits
            .OrderBy(each => (-problem.Fleet[each.Key].Vehicle!.Swath, each.Key))
            .ToDictionary(each => each.Key, each => places.Add(each.Key, each.Value.SelectMany(visit => visit.Steps)));
        var routes = SideBySide.Run(kept.Length, robot =>
            Stays(robot)
                ? new RegionRoute(kept[robot]!)
                : RouteBuilder.Build(problem, site.Terrain, robot, steps.GetValueOrDefault(robot, []))
        );
        return new Draft(routes, places);
    }

    /// <summary>A route for each robot, not verified yet, and where their work lies.</summary>
    private sealed record Draft(RegionRoute[] Routes, WorkPlaces Places)
    {
        public double Finish => Routes.Max(route => route.Time);
    }
}
