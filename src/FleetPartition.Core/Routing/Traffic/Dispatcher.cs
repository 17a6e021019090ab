using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Routing.Space;
using FleetPartition.Core.Scheduling;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Routing.Traffic;

/// <summary>Gives routes the conditions that keep their robots apart at any pace.</summary>
/// <remarks>
/// Work stays as it is. Transit is bent round docks, a robot that stands in another's way steps aside, and sorties are cut
/// shorter where waits would outlast them.
/// </remarks>
internal sealed class Dispatcher
{
    private const int MostSideStepsPerRobot = 4;

    /// <summary>The times that sorties are cut again.</summary>
    private const int MostRounds = 8;

    private readonly CleanProblem problem;
    private readonly Terrain terrain;
    private readonly Road road;
    private readonly LegCutter cutter;
    private readonly CancellationToken cancellation;

    /// <param name="problem">The problem. Each robot must have a start.</param>
    /// <param name="terrain">Its ground.</param>
    public Dispatcher(CleanProblem problem, Terrain terrain)
    {
        this.problem = problem;
        this.terrain = terrain;
        road = new Road(problem, terrain, problem.Options.Separation);
        cutter = new LegCutter(problem);
        cancellation = problem.Overlay.Cancellation;
    }

    /// <exception cref="InvalidProblemException">No safe order was found, or none within the robots' endurance.</exception>
    public Route[] KeepApart(Route[] routes)
    {
        RefuseToPassStoppedRobots(routes);
        Leg[][][] sorties = [.. routes.Zip(problem.Fleet, LegCutter.SortiesOf)];
        var reserves = new double[routes.Length];
        for (var round = 0; ; round++)
        {
            var ordered = Ordered([.. sorties], round);
            int[] late =
            [
                .. Enumerable.Range(0, routes.Length).Where(robot => Excess(robot, ordered[robot]).Seconds > 0),
            ];
            if (late.Length == 0)
                return ordered;

            FallbackLog.Record(Fallback.ShorterSorties);
            foreach (var robot in late)
            {
                // Waits change with each new cut, so the reserve grows by more than was lacking.
                var (seconds, sortie) = Excess(robot, ordered[robot]);
                var vehicle = problem.Fleet[robot].Vehicle!;
                reserves[robot] +=
                    Math.Min(1.3 * seconds, 0.15 * Math.Min(vehicle.Endurance, sortie!.Time))
                    + 0.005 * (round + 1) * sortie.Time;
                if (round == MostRounds)
                    throw TooLong(robot, ordered[robot], sortie);
                sorties[robot] = WithReserve(robot, routes[robot], reserves[robot]) ?? sorties[robot];
            }
        }
    }

    /// <summary>On the ground, routes go round such robots. A way from a dock, out of a closed place or between parts does not.</summary>
    private void RefuseToPassStoppedRobots(Route[] routes)
    {
        const double Rounding = 0.985;
        foreach (var stopped in problem.Stopped)
        {
            var point = road.FromChart(problem.Chart.ToVec(stopped.Place));
            var least = Math.Min(road.Distance, road.Homes.Min(point.DistanceTo));
            foreach (var (robot, route) in routes.Index().Where(_ => !road.IsPad(least)))
            {
                var kept = Rounding * Math.Min(least, point.DistanceTo(road.Starts[robot]));
                if (
                    road.StepsOf(robot, route)
                        .Exists(step => point.DistanceToSegment(step.Edge.From, step.Edge.To) < kept)
                )
                    throw Refusal(
                        "NO_SAFE_ORDER",
                        "options.separation",
                        $"No way was found for robot {Quoted(problem.Fleet[robot].Id)} past robot {Quoted(stopped.RobotId)}, which has stopped at {Place(stopped.Place)}.",
                        problem.Fleet[robot].Id,
                        stopped.Place
                    );
            }
        }
    }

    private Route Timed(int robot, Leg[][] sorties) =>
        RouteMeter.Timed(sorties, terrain.ClockOf(problem.Fleet[robot]), problem);

    private Route[] Ordered(Leg[][][] sorties, int round)
    {
        var detours = new DockDetours(problem, road);
        sorties =
        [
            .. sorties.Select(
                (own, robot) =>
                    Array.ConvertAll(own, legs =>
                        Array.ConvertAll(cutter.Joined(legs), leg => detours.Bent(robot, leg))
                    )
            ),
        ];
        var sideSteps = new int[sorties.Length];
        while (true)
        {
            var routes = SideBySide.Run(sorties.Length, robot => Timed(robot, sorties[robot]));
            var moves = new Moves(road, routes, cancellation);
            var crossings = new CrossingFinder(road, moves, cancellation).Find();
            Crossing[][] obstructions =
            [
                .. crossings.Where(crossing => crossing.IsImpassable).Select(crossing => new[] { crossing }),
            ];
            if (obstructions.Length == 0)
            {
                var order = OrderSearch.Best(moves, crossings, round, cancellation);
                if (order.Precedences is not null)
                    return WithConditions(sorties, routes, moves, order);
                obstructions = [order.Causes];
            }

            // A side step changes the robot's other crossings, so each robot takes part in one at a time.
            HashSet<int> concerned = [];
            foreach (
                var causes in obstructions.Where(causes => !causes.Any(crossing => concerned.Overlaps(crossing.Robots)))
            )
            {
                StepAside(causes, moves, sorties, sideSteps);
                concerned.UnionWith(causes.SelectMany(crossing => crossing.Robots));
            }
        }
    }

    private Route[] WithConditions(Leg[][][] sorties, Route[] routes, Moves moves, Order order)
    {
        int? DockBefore(int move)
        {
            var (robot, leg) = (moves.RobotOf(move), moves.All[move].Mark.Leg);
            var isWayOut =
                !routes[robot].Legs[leg].Working && routes[robot].Sorties.Any(sortie => sortie.FirstLeg == leg);
            while (isWayOut && moves.All[move].Mark != new Mark(leg, 0, 0))
                move--;
            return isWayOut ? move : null;
        }

        var cut = cutter.Cut(sorties, moves, new Thinning(moves, cancellation).Of(order, DockBefore));
        return Timing.WithWaits(
            problem.Fleet.Select(robot => robot.Id),
            SideBySide.Run(cut.Length, robot => Timed(robot, cut[robot]))
        ) ?? throw new PartitionFailedException("Robots would wait for each other in a circle.");
    }

    /// <summary>Has the robot step aside that has done so least, and then the one with the shortest way.</summary>
    private void StepAside(Crossing[] causes, Moves moves, Leg[][][] sorties, int[] counts)
    {
        var finder = new SideSteps(problem, terrain, road);
        Leg[][] Own(int robot) =>
            sorties[robot].Length == 0
                ?
                [
                    [],
                ]
                : [.. sorties[robot]];
        int IndexOf(Blocking each) =>
            each.IsAtEnd
                ? Own(each.Robot).Length - 1
                : Math.Max(0, Array.FindIndex(Own(each.Robot), legs => legs.Length > 0));
        var options =
            from each in causes.SelectMany(crossing => crossing.Blockings).Distinct()
            where counts[each.Robot] < MostSideStepsPerRobot
            let found = finder.Find(each, moves, causes, Own(each.Robot)[IndexOf(each)])
            where found is not null
            orderby counts[each.Robot], found.Value.Cost
            select (each, found.Value.Sortie);
        if (options.Take(1).ToArray() is not [var (blocking, sortie)])
            throw NoOrder(causes, moves);

        FallbackLog.Record(Fallback.SideStep);
        counts[blocking.Robot]++;
        var own = Own(blocking.Robot);
        own[IndexOf(blocking)] = cutter.Joined(sortie);
        sorties[blocking.Robot] = own;
    }

    /// <summary>By how much a route's worst sortie outlasts the endurance. A bare way home is driven in any case.</summary>
    private (double Seconds, Sortie? Sortie) Excess(int robot, Route route)
    {
        double Over(Sortie sortie) =>
            sortie.FirstLeg > 0 ? sortie.Time - problem.Fleet[robot].Vehicle!.Endurance
            : route.Legs.Take(sortie.LegCount).Any(leg => leg.Working)
                ? sortie.Time - (route.EnduranceLeft ?? double.PositiveInfinity)
            : 0;
        return route.Sorties.MaxBy(Over) is { } worst ? (Over(worst), worst) : (0, null);
    }

    /// <returns>Null if the robot then cannot get to some of its work and back.</returns>
    private Leg[][]? WithReserve(int robot, Route route, double reserve)
    {
        var vehicle = problem.Fleet[robot].Vehicle!;
        var weaker = problem.Fleet[robot] with
        {
            Vehicle = vehicle with
            {
                Endurance = vehicle.Endurance - reserve,
                EnduranceLeft = vehicle.EnduranceLeft - reserve,
            },
        };
        var fleet = problem.Fleet.Select((each, i) => i == robot ? weaker : each);
        var work = Runs.Steps(Runs.Of(cutter.Joined(route.Legs), problem));
        var shorter = RouteBuilder.Build(problem with { Fleet = [.. fleet] }, terrain, robot, work);
        return shorter.Refusal is null ? LegCutter.SortiesOf(shorter.Route, weaker) : null;
    }

    private InvalidProblemException NoOrder(Crossing[] causes, Moves moves)
    {
        string[] ids =
        [
            .. causes
                .SelectMany(crossing => crossing.Robots)
                .Distinct()
                .Order()
                .Select(robot => problem.Fleet[robot].Id),
        ];
        var blocking = causes
            .SelectMany(crossing => crossing.Blockings)
            .Select(each => (Blocking?)each)
            .FirstOrDefault();
        var move = blocking is var (robot, isAtEnd, _)
            ? (isAtEnd ? moves.EndOf(robot) - 1 : moves.FirstOf(robot))
            : causes[0].Pairs[0].One;
        var place = road.ToPosition(blocking?.IsAtEnd == true ? moves.All[move].Edge.To : moves.All[move].Edge.From);
        return Refusal(
            "NO_SAFE_ORDER",
            "options.separation",
            $"No order was found in which {Robots(ids)} get past each other at {Place(place)}, "
                + $"{Length(road.Distance, problem.Surface.Frame)} apart. Use a smaller separation, or move a start or a home.",
            problem.Fleet[moves.RobotOf(move)].Id,
            place
        );
    }

    private InvalidProblemException TooLong(int robot, Route route, Sortie sortie)
    {
        var legs = route.Legs.Skip(sortie.FirstLeg).Take(sortie.LegCount).ToArray();
        var waiting = legs.Skip(1)
            .Zip(legs)
            .OrderByDescending(pair => pair.First.StartTime - pair.Second.StartTime - pair.Second.Time)
            .Select(pair => pair.First)
            .FirstOrDefault(legs[0]);
        string[] ids = [problem.Fleet[robot].Id, .. waiting.After.Select(condition => condition.RobotId)];
        return Refusal(
            "NO_SAFE_ORDER",
            "options.separation",
            $"No order was found in which {Robots(ids)} keep apart within their endurance. "
                + $"Robot {Quoted(ids[0])} would wait too long at {Place(waiting.Path[0])}.",
            ids[0],
            waiting.Path[0]
        );
    }
}
