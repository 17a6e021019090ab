using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Routing.Space;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Routing.Traffic;

/// <summary>What an operator should know about how near the robots come to each other.</summary>
internal static class TrafficNotices
{
    /// <param name="problem">The problem. Each robot must have a start.</param>
    /// <param name="terrain">Its ground.</param>
    /// <param name="routes">The routes of the answer.</param>
    public static IEnumerable<Notice> Of(CleanProblem problem, Terrain terrain, Route[] routes)
    {
        if (problem.Options.Separation > 0)
            return Exceptions(problem, new Road(problem, terrain, problem.Options.Separation));
        return
            problem.Options.RobotWidth > 0 && routes.Length > 1 && Meetings.Of(problem, terrain, routes) is { } meeting
            ? [meeting]
            : [];
    }

    private static IEnumerable<Notice> Exceptions(CleanProblem problem, Road road)
    {
        var everyone = Enumerable.Range(0, problem.Fleet.Length);
        string[] Ids(Func<int, bool> isConcerned) =>
            [.. everyone.Where(isConcerned).Select(robot => problem.Fleet[robot].Id)];
        if (Ids(robot => road.WhenParked[robot] == 0) is { Length: > 0 } sharing)
            yield return Notice(
                "SHARED_PAD",
                $"The homes of {Robots(sharing)} are shared pads. These robots leave and arrive one at a time, and count as absent while they are parked.",
                sharing
            );
        if (Ids(robot => road.WhenParked[robot] is > 0 and var kept && kept < road.Distance) is { Length: > 0 } crowded)
            yield return Notice(
                "DOCKS_TOO_NEAR",
                $"The homes of {Robots(crowded)} are nearer to others than the separation. While these robots are parked, others pass them at the docks' own distance.",
                crowded
            );

        bool IsTooNear(int robot, int other) =>
            other != robot
            && road.Starts[robot].DistanceTo(road.Starts[other])
                < Math.Min(road.Around(robot, road.Starts[robot]), road.Around(other, road.Starts[other]));
        if (Ids(robot => everyone.Any(other => IsTooNear(robot, other))) is { Length: > 0 } near)
            yield return Notice(
                "ROBOTS_TOO_NEAR",
                $"Some of {Robots(near)} stand nearer to each other than the separation. They part one at a time, and come no nearer while they do.",
                near
            );
    }
}
