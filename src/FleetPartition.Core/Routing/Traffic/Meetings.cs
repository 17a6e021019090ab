using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Space;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Routing.Traffic;

/// <summary>Finds where robots that keep the times of their legs would touch.</summary>
internal static class Meetings
{
    /// <summary>Robots on passes that lie just their width apart do not touch.</summary>
    private const double Touching = 0.9995;

    /// <summary>A notice of the first meeting, or null if there is none. Each robot must have a start.</summary>
    public static Notice? Of(CleanProblem problem, Terrain terrain, Route[] routes)
    {
        var road = new Road(problem, terrain, Touching * problem.Options.RobotWidth);
        var finish = routes.Max(route => route.Time);
        Motion[] all = [.. routes.SelectMany((route, robot) => MotionsOf(road, robot, route, finish))];
        var tree = new BoxTree(Array.ConvertAll(all, motion => Box.Of(motion.Edge.From, motion.Edge.To)));
        List<(double Time, Motion One, Motion Other)> meetings = [];
        List<int> near = [];
        foreach (var one in all)
        {
            problem.Overlay.Cancellation.ThrowIfCancellationRequested();
            tree.Near(one.Edge.From, one.Edge.To, road.Distance, near);
            foreach (var index in near)
                if (all[index].Robot > one.Robot && FirstWithin(one, all[index], road.Distance) is { } time)
                    meetings.Add((time, one, all[index]));
        }

        if (meetings.Count == 0)
            return null;
        var first = meetings.MinBy(meeting => meeting.Time);
        var place = road.ToPosition((first.One.At(first.Time) + first.Other.At(first.Time)) / 2);
        string[] ids =
        [
            .. meetings
                .SelectMany(meeting => new[] { meeting.One.Robot, meeting.Other.Robot })
                .Distinct()
                .Order()
                .Select(robot => problem.Fleet[robot].Id),
        ];
        return Notice(
            "ROBOTS_MEET",
            $"If they keep time, some of {Robots(ids)} come within their width of each other. The first are "
                + $"{Quoted(problem.Fleet[first.One.Robot].Id)} and {Quoted(problem.Fleet[first.Other.Robot].Id)}, after {first.Time:F1} s at {Place(place)}. "
                + $"The option separation keeps them apart.",
            ids,
            place
        );
    }

    private static IEnumerable<Motion> MotionsOf(Road road, int robot, Route route, double finish)
    {
        var (point, since) = (road.Starts[robot], 0.0);
        IEnumerable<Motion> Standing(double until) =>
            until > since && road.Around(robot, point) > 0
                ? [new Motion(robot, new Edge(point, point), since, until)]
                : [];
        foreach (var step in road.StepsOf(robot, route))
        {
            foreach (
                var motion in Standing(step.Departure).Append(new Motion(robot, step.Edge, step.Departure, step.End))
            )
                yield return motion;
            (point, since) = (step.Edge.To, step.End);
        }

        foreach (var motion in Standing(finish))
            yield return motion;
    }

    /// <summary>Seen from one robot, the other moves on a straight line while both motions last.</summary>
    private static double? FirstWithin(Motion one, Motion other, double distance)
    {
        var (begin, end) = (Math.Max(one.Begin, other.Begin), Math.Min(one.End, other.End));
        if (begin >= end)
            return null;
        var relative = new Edge(other.At(begin) - one.At(begin), other.At(end) - one.At(end));
        return relative.Within(default, distance) is var (from, _) ? double.Lerp(begin, end, from) : null;
    }

    /// <summary>A drive at an even pace, or a stop.</summary>
    private readonly record struct Motion(int Robot, Edge Edge, double Begin, double End)
    {
        public Vec At(double time) => Vec.Lerp(Edge.From, Edge.To, (time - Begin) / (End - Begin));
    }
}
