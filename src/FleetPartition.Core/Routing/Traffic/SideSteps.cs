using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Refining;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Traffic;

/// <summary>Takes a robot out of another's way, when it sets out or when it has arrived.</summary>
internal sealed class SideSteps(CleanProblem problem, Terrain terrain, Road road)
{
    /// <summary>In separations. The place where it waits is this far from the other's way.</summary>
    private const double Clear = 1.05;

    /// <summary>In separations.</summary>
    private const double PriceOfDock = 3;

    private const int Directions = 16;
    private const double Growth = 1.35;

    /// <summary>Each costs a search for the way there.</summary>
    private const int MostPlacesTried = 60;

    private readonly FreeSpace space = problem.Space;

    /// <summary>A sortie with the cheapest side step, and that step's cost, or null if there is no place for one.</summary>
    /// <param name="blocking">Who is in whose way.</param>
    /// <param name="moves">All routes.</param>
    /// <param name="crossings">The crossings at which the order failed.</param>
    /// <param name="sortie">The robot's first sortie or its last, as it is in the way at its start or at its end.</param>
    public (Leg[] Sortie, double Cost)? Find(Blocking blocking, Moves moves, Crossing[] crossings, Leg[] sortie)
    {
        var robot = problem.Fleet[blocking.Robot];
        var territory = terrain.Everywhere(robot);
        var place = blocking.IsAtEnd && sortie.Length > 0 ? sortie[^1].Path[^1] : problem.Chart.ToPosition(robot.Stand);

        // From its start, a robot goes on to where its first transit ends. From its end, it comes back there.
        var skipsFirstLeg = !blocking.IsAtEnd && sortie is [{ Working: false }, ..] && sortie[0].Path[^1] != place;
        var goal = skipsFirstLeg ? sortie[0].Path[^1] : place;
        var (from, to) = (StationAt(place, territory), StationAt(goal, territory));
        if (
            from.IsLedOut
            || robot.LostHome is not null
            || space.IndexAt(from.Entry) is not (var room and >= 0)
            || space.IndexAt(to.Entry) < 0
        )
            return null;

        // The other must not stand in the way of the side step itself.
        var others = blocking.IsAtEnd
            ? moves.All[moves.EndOf(blocking.Other) - 1].Edge.To
            : road.Starts[blocking.Other];
        var keep = Math.Min(
            road.Around(blocking.Other, others),
            0.999999 * others.DistanceTo(terrain.Frame.Shortened(from.Place))
        );
        var transit = new Transit(terrain, territory);
        var staysOut = blocking.IsAtEnd && problem.Options.RouteEnd == RouteEnd.Anywhere;
        IEnumerable<(Vec[] Back, Vec[] Onward)> WaysClearOf(Edge[] passing) =>
            Places(from.Entry, space.RoomAt(room), blocking.Robot, passing)
                .Take(MostPlacesTried)
                .Select(waiting => (Waiting: waiting, Back: transit.To(from, waiting)))
                .Where(each => !Passes(each.Back, others, keep))
                .Take(Directions)
                .Select(each => (each.Back, staysOut ? [each.Waiting] : transit.To(to, each.Waiting)));
        var ways = Avoided(blocking.Robot, moves, crossings)
            .Select(passing => WaysClearOf(passing).ToArray())
            .FirstOrDefault(found => found.Length > 0);
        if (ways is null)
            return null;

        var (back, onward) = ways.MinBy(way => Cost(way.Back) + Cost(way.Onward));
        var lengthener = new StepLengthener(terrain.RulesOf(territory, problem.Overlay.Cancellation), transit);
        Position[] PathOf(Vec[] way, Position end) =>
            [
                .. lengthener
                    .Apply(Step.InTransit(way), mayMoveWork: false)
                    .SkipLast(1)
                    .Select(step => problem.Chart.ToPosition(terrain.Frame.ToChart(step.Point))),
                end,
            ];
        var leg = new Leg
        {
            Path = [.. Enumerable.Reverse(PathOf(back, place)), .. staysOut ? [] : PathOf(onward, goal).Skip(1)],
        };
        var saved = skipsFirstLeg
            ? Runs.Length([Array.ConvertAll(problem.Chart.ToRing(sortie[0].Path), terrain.Frame.FromChart)])
            : 0;
        return (
            blocking.IsAtEnd ? [.. sortie, leg] : [leg, .. sortie.Skip(skipsFirstLeg ? 1 : 0)],
            Cost(back) + Cost(onward) - saved
        );
    }

    /// <summary>
    /// What the place to wait has to be clear of: the others' whole routes, since further along them it would only be in
    /// their way again. Failing that, it is their moves in the crossings.
    /// </summary>
    private static IEnumerable<Edge[]> Avoided(int robot, Moves moves, Crossing[] crossings)
    {
        var own = Array.FindAll(crossings, crossing => crossing.Robots.Contains(robot));
        int OtherAt(Crossing crossing) => crossing.Robots.Single(other => other != robot);
        var others = own.Select(OtherAt).ToHashSet();
        yield return [.. moves.All.Where(move => others.Contains(move.Robot)).Select(move => move.Edge)];
        yield return
        [
            .. own.SelectMany(crossing => crossing.MovesOf(OtherAt(crossing))).Select(move => moves.All[move].Edge),
        ];
    }

    private Station StationAt(Position place, Territory territory)
    {
        var point = terrain.Frame.FromChart(problem.Chart.ToVec(place));
        return Array.Find([territory.Start, territory.Home], each => each.Place == point)
            ?? new Station([], point, point);
    }

    /// <summary>Each dock on the way ties one more robot into the order.</summary>
    private double Cost(Vec[] way) =>
        Runs.Length([way]) + PriceOfDock * road.Distance * road.Homes.Count(home => Passes(way, home, road.Distance));

    private bool Passes(Vec[] way, Vec point, double distance) =>
        Edge.OfPath(way.Select(terrain.Frame.Shortened))
            .Any(step => point.DistanceToSegment(step.From, step.To) < distance);

    /// <summary>Points of a room that are clear of some moves and of all other robots' places, about the nearest first.</summary>
    private IEnumerable<Vec> Places(Vec from, Room room, int robot, Edge[] passing)
    {
        Edge[] avoided =
        [
            .. passing,
            .. road
                .Starts.Concat(road.Homes)
                .Where((_, i) => i % road.Starts.Length != robot)
                .Select(point => new Edge(point, point)),
        ];
        var tree = new BoxTree(Array.ConvertAll(avoided, edge => Box.Of(edge.From, edge.To)));
        List<int> near = [];
        HashSet<Vec> seen = [];
        var least = DrivingRules.LeastStepOf(problem.Fleet[robot].Vehicle!.Swath, terrain.Frame);
        for (
            var radius = Math.Max(Clear * road.Distance * terrain.Frame.Distortion, least);
            radius < Growth * terrain.Diameter;
            radius *= Growth
        )
        {
            problem.Overlay.Cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < Directions; i++)
            {
                var (sin, cos) = double.SinCosPi(2.0 * i / Directions);
                if (
                    room.Nearest(from + new Vec(cos, sin) * radius, radius / 2) is not { } point
                    || point.DistanceTo(from) < least
                    || !seen.Add(point)
                )
                    continue;
                var shortened = terrain.Frame.Shortened(point);
                tree.Near(shortened, shortened, Clear * road.Distance, near);
                if (
                    !near.Exists(index =>
                        shortened.DistanceToSegment(avoided[index].From, avoided[index].To) < 1.01 * road.Distance
                    )
                )
                    yield return point;
            }
        }
    }
}
