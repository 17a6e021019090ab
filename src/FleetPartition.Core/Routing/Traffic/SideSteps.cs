using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Routing.Refining;
using FleetPartition.Core.Routing.Space;
using FleetPartition.Core.Scheduling;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Routing.Traffic;

/// <summary>Takes a robot out of another's way, from its start or from its end, and brings it back.</summary>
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

    /// <summary>The leg of the shortest side step, and its cost, or null if there is no place for one.</summary>
    /// <param name="blocking">Who is in whose way.</param>
    /// <param name="moves">All routes.</param>
    /// <param name="crossings">The crossings at which the order failed. </param>
    /// <param name="end">Where the robot's route ends.</param>
    public (Leg Leg, double Cost)? Find(Blocking blocking, Moves moves, Crossing[] crossings, Position end)
    {
        var robot = problem.Fleet[blocking.Robot];
        var territory = terrain.Everywhere(robot);
        var staysOut = blocking.IsAtEnd && problem.Options.RouteEnd == RouteEnd.Anywhere;
        var place = blocking.IsAtEnd ? end : problem.Chart.ToPosition(robot.Stand);
        var point = terrain.Frame.FromChart(problem.Chart.ToVec(place));
        var station = Array.Find([territory.Start, territory.Home], each => each.Place == point)
            ?? new Station([], point, point);
        if (station.IsLedOut || robot.LostHome is not null || space.IndexAt(station.Entry) is not (var room and >= 0))
            return null;

        // A place further along the other's route would only be in its way there. So it is the last resort.
        var own = Array.FindAll(crossings, crossing => crossing.Robots.Contains(blocking.Robot));
        int OtherAt(Crossing crossing) => crossing.Robots.Single(other => other != blocking.Robot);
        Edge[] EdgesOf(IEnumerable<int> some) => [.. some.Select(move => moves.All[move].Edge)];
        var wholeRoutes = EdgesOf(
            own.Select(OtherAt)
                .Distinct()
                .SelectMany(other => Enumerable.Range(moves.FirstOf(other), moves.EndOf(other) - moves.FirstOf(other)))
        );
        var inCrossings = EdgesOf(own.SelectMany(crossing => crossing.MovesOf(OtherAt(crossing))));

        // The other must not stand in the way of the side step itself.
        var others = blocking.IsAtEnd
            ? moves.All[moves.EndOf(blocking.Other) - 1].Edge.To
            : road.Starts[blocking.Other];
        var keep = Math.Min(
            road.Around(blocking.Other, others),
            0.999999 * others.DistanceTo(terrain.Frame.Shortened(point))
        );
        var transit = new Transit(terrain, territory);

        // Each dock on the way ties one more robot into the order.
        double Cost(Vec[] way) =>
            Runs.Length([way])
            + PriceOfDock
                * road.Distance
                * road.Homes.Count(home =>
                    Edge.OfPath(way.Select(terrain.Frame.Shortened))
                        .Any(step => home.DistanceToSegment(step.From, step.To) < road.Distance)
                );
        IEnumerable<Vec[]> WaysClearOf(Edge[] passing) =>
            from waiting in Places(station.Entry, space.RoomAt(room), blocking.Robot, passing).Take(MostPlacesTried)
            let way = transit.To(station, waiting)
            where
                Edge.OfPath(way.Select(terrain.Frame.Shortened))
                    .All(step => others.DistanceToSegment(step.From, step.To) >= keep)
            select way;
        if (
            (
                WaysClearOf(wholeRoutes).Take(Directions).MinBy(Cost)
                ?? WaysClearOf(inCrossings).Take(Directions).MinBy(Cost)
            )
            is not { } back
        )
            return null;

        var steps = new StepLengthener(terrain.RulesOf(territory, problem.Overlay.Cancellation), transit).Apply(
            Step.InTransit(back),
            mayMoveWork: false
        );
        Position[] home =
        [
            .. steps.SkipLast(1).Select(step => problem.Chart.ToPosition(terrain.Frame.ToChart(step.Point))),
            place,
        ];
        return (new Leg { Path = [.. Enumerable.Reverse(home), .. staysOut ? [] : home.Skip(1)] }, Cost(back));
    }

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
