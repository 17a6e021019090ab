using FleetPartition.Core.Geometry;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Cleaning;

/// <summary>Cuts the routes of the plan in force where the robots' progress ends.</summary>
internal sealed class RouteCutter(Chart chart, Surface surface, List<Notice> notices)
{
    /// <summary>In swaths. A robot that is no further from where its progress ends is on its route.</summary>
    public const double OnRoute = 0.1;

    /// <summary>In swaths. Progress this far past the end of a route is rounding.</summary>
    private const double Rounding = 0.01;

    /// <summary>The same, as a part of the route's length.</summary>
    private const double RoundingOfLength = 1e-6;

    /// <summary>In swaths. Points this close together are one point.</summary>
    private const double SamePoint = 1e-5;

    /// <summary>A robot beside its route joins it so many times as far ahead, which is at about 14 degrees.</summary>
    private const double JoinAhead = 4;

    /// <exception cref="InvalidProblemException">Some progress does not fit the plan in force.</exception>
    public RouteInForce[] Cut(Problem problem, CancellationToken cancellation)
    {
        var robots = problem.Robots.ToDictionary(robot => robot.Id, StringComparer.Ordinal);
        var progress = problem.Progress.Index().ToDictionary(each => each.Item.RobotId, StringComparer.Ordinal);
        List<RouteInForce> routes = [];
        List<string> assumed = [];
        foreach (var region in problem.PreviousPlan?.Regions ?? [])
        {
            cancellation.ThrowIfCancellationRequested();
            if (region.Route is not { } route)
                continue;
            var robot = robots.GetValueOrDefault(region.RobotId);
            if (route.Swath == 0)
            {
                route = route with { Swath = AssumedSwath(region.RobotId, robot, problem.Options) };
                assumed.Add(region.RobotId);
            }

            var hasProgress = progress.TryGetValue(region.RobotId, out var given);
            var cut = Cut(region, route, hasProgress ? Checked(given.Item, given.Index, route) : 0);
            routes.Add((robot?.Start is { } start ? JoinedFrom(start, cut) : cut) with { HasProgress = hasProgress });
        }

        if (assumed.Count > 0)
            notices.Add(
                Notice(
                    "SWATH_ASSUMED",
                    $"The plan in force does not state the swaths of {Robots(assumed)}, so today's were taken for them.",
                    assumed
                )
            );
        return [.. routes];
    }

    public double Distance(Position one, Position other) => surface.Length(chart.ToVec(one), chart.ToVec(other));

    private static double AssumedSwath(string id, Robot? robot, PartitionOptions options) =>
        (robot?.Swath ?? options.Swath) is { } swath and > 0 and < double.PositiveInfinity
            ? swath
            : throw Refusal(
                "PREVIOUS_PLAN_LACKS_SWATH",
                "previous_plan",
                $"The plan in force does not state the swath of robot {Quoted(id)}, which its progress needs. "
                    + $"Answers of release 0.2 may lack it. Give the fleet's swath, or the robot's.",
                id
            );

    private double Checked(RobotProgress progress, int index, Route route)
    {
        var length = route.Legs.Sum(leg =>
            Edge.OfPath(chart.ToRing(leg.Path)).Sum(step => surface.Length(step.From, step.To))
        );
        if (progress.Length <= length + Math.Max(Rounding * route.Swath, RoundingOfLength * length))
            return progress.Length;
        throw Refusal(
            "PROGRESS_PAST_END",
            $"progress[{index}].length",
            $"The progress of robot {Quoted(progress.RobotId)} is {progress.Length}, and its route in the plan in force is "
                + $"only {length:G10} long. Progress begins afresh with each answer.",
            progress.RobotId
        );
    }

    private RouteInForce Cut(Region region, Route route, double progress)
    {
        var (legs, step, left, isAtCorner) = Find(route, progress);
        List<Leg> driven = [.. route.Legs.Take(legs)];
        List<Leg> rest = [.. route.Legs.Skip(legs)];
        if (rest.Count > 0 && (step > 0 || !isAtCorner))
        {
            var path = rest[0].Path;
            var point = isAtCorner ? path[step] : Along(path[step], path[step + 1], left);
            driven.Add(rest[0] with { Path = [.. path.Take(isAtCorner ? step : step + 1), point] });
            rest[0] = rest[0] with { Path = [point, .. path.Skip(step + 1)] };
        }

        var sorties = route
            .Sorties.Where(sortie => sortie.FirstLeg + sortie.LegCount > legs)
            .Select(sortie =>
                rest[Math.Max(0, sortie.FirstLeg - legs)..(sortie.FirstLeg + sortie.LegCount - legs)].ToArray()
            );
        var place = driven.Count > 0 ? driven[^1].Path[^1] : region.Start;
        return new RouteInForce(region.RobotId, route, [.. driven], [.. sorties], place, region.Home ?? region.Start)
        {
            IsAtCorner = isAtCorner,
        };
    }

    /// <summary>The leg and the step on which some progress ends, and what is left of it at the step's first point.</summary>
    private (int Leg, int Step, double Left, bool IsAtCorner) Find(Route route, double progress)
    {
        var same = SamePoint * route.Swath;
        foreach (var (index, leg) in route.Legs.Index())
        foreach (var (step, (from, to)) in Edge.OfPath(chart.ToRing(leg.Path)).Index())
        {
            var length = surface.Length(from, to);
            if (progress <= same || progress < length - same)
                return (index, step, progress, progress <= same);
            progress -= length;
        }

        return (route.Legs.Count, 0, 0, true);
    }

    /// <summary>Makes the rest of a route begin where its robot stands, if that is on the route.</summary>
    private RouteInForce JoinedFrom(Position start, RouteInForce route)
    {
        var (offset, swath) = (Distance(start, route.Place), route.Route.Swath);
        if (
            offset == 0
            || offset > OnRoute * swath
            || route.Rest is not [[var first, .. var others], .. var later]
            || route.Place == route.Home
        )
            return route;
        var (next, join) = (first.Path[1], JoinAhead * offset);
        var hasRoom = offset > SamePoint * swath && Distance(route.Place, next) > join + OnRoute * swath;
        Position[] onward = hasRoom ? [Along(route.Place, next, join), .. first.Path.Skip(1)] : [.. first.Path.Skip(1)];
        Position[] path = [start, .. onward.SkipWhile(point => Distance(start, point) <= SamePoint * swath)];
        if (path.Length == 1)
            return route;
        return route with
        {
            Rest =
            [
                [first with { Path = path }, .. others],
                .. later,
            ],
        };
    }

    /// <summary>The point at some length from one point towards another.</summary>
    private Position Along(Position from, Position to, double length)
    {
        var ends = chart.ToRing([from, to]);

        // On the globe, a degree is not equally long all along the step.
        var part = length / surface.Length(ends[0], ends[1]);
        part *= length / surface.Length(ends[0], Vec.Lerp(ends[0], ends[1], part));
        return chart.ToPosition(Vec.Lerp(ends[0], ends[1], Math.Min(1, part)));
    }
}
