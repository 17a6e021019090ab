using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Planning;
using FleetPartition.Core.Verification;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Reporting;

/// <summary>
/// Names the robots that their width keeps from their ground. The map is blamed only where it is shown to be the cause.
/// </summary>
internal static class WidthNotices
{
    /// <summary>
    /// Ground behind the map's own gaps is worth a notice when it is more than this part of a region.
    /// </summary>
    private const double LostWorthNotice = 0.05;

    /// <summary>Robots held back within this many widths of each other are at the same narrow place.</summary>
    private const double WidthsAcrossOnePlace = 4;

    public static List<Notice> Of(
        CleanProblem problem,
        Plan plan,
        ApproachPath[]? approaches,
        CancellationToken cancellation
    )
    {
        if (plan.Reaches is not { } reaches)
            return [];

        var bottlenecks = new Lazy<Vec?[]>(() => BottlenecksOf(problem, cancellation));
        var byMap = new List<(int Robot, Vec Place)>();
        var byPlan = new List<int>();
        for (var i = 0; i < reaches.Length; i++)
        {
            var bottleneck =
                reaches[i].IsStranded && problem.Fleet[i].Part is { } part ? bottlenecks.Value[part] : null;
            if (approaches?[i].NarrowPlace is { } onTheWay)
                byMap.Add((i, onTheWay));
            else if (bottleneck is { } door)
                byMap.Add((i, door));
            else if (
                !reaches[i].IsStranded
                && reaches[i].LostToWalls > LostWorthNotice
                && reaches[i].FindNarrowPlace() is { } gap
            )
                byMap.Add((i, gap));

            if (reaches[i].IsStranded && bottleneck is null)
                byPlan.Add(i);
        }

        return [.. NarrowPlaces(problem, byMap), .. Stranded(problem, reaches, byPlan)];
    }

    private static IEnumerable<Notice> NarrowPlaces(CleanProblem problem, List<(int Robot, Vec Place)> heldBack)
    {
        var width = problem.Space.Width;
        List<(Vec Place, List<string> Ids)> places = [];
        foreach (var (robot, place) in heldBack)
        {
            var known = places.FindIndex(other =>
                problem.Surface.Length(other.Place, place) <= WidthsAcrossOnePlace * width
            );
            if (known < 0)
                places.Add((place, [problem.Fleet[robot].Id]));
            else
                places[known].Ids.Add(problem.Fleet[robot].Id);
        }

        foreach (var (point, ids) in places)
        {
            var place = problem.Chart.ToPosition(point);
            yield return Notice(
                "NARROW_PLACE",
                $"The way near {Place(place)} is too narrow for a width of "
                    + $"{Length(width, problem.Surface.Frame)}, and keeps ground out of the reach of {Robots(ids)}.",
                ids,
                place
            );
        }
    }

    private static IEnumerable<Notice> Stranded(CleanProblem problem, Reach[] reaches, List<int> robots)
    {
        if (robots.Count == 0)
            yield break;
        var ids = robots.ConvertAll(robot => problem.Fleet[robot].Id);
        var worst = reaches[robots.MaxBy(robot => reaches[robot].LostToBorders)];
        var place = worst.FindNarrowPlace() is { } point ? problem.Chart.ToPosition(point) : (Position?)null;
        var width = Length(problem.Space.Width, problem.Surface.Frame);
        yield return Notice(
            "ROBOT_STRANDED",
            $"The search found no plan in which every robot of width {width} reaches its ground, though one "
                + $"may exist. In this one the borders keep {Robots(ids)} from up to "
                + $"{100 * worst.LostToBorders:F0}% of it.",
            ids,
            place
        );
    }

    /// <summary>For each part, a place that more lanes must pass than fit, if there is one.</summary>
    private static Vec?[] BottlenecksOf(CleanProblem problem, CancellationToken cancellation) =>
        [
            .. problem.Parts.Select(
                (part, index) =>
                {
                    // The proof counts area, so it holds only where a share is an area, and all of it lies in this
                    // part.
                    var isSimple =
                        part.Zones.Count == 0 && (problem.Parts.Length == 1 || problem.Options.KeepRobotsInParts);
                    if (!isSimple || problem.Options.StartMode == StartMode.Hint)
                        return null;
                    var frame = new LocalFrame(part.Ground.Bounds, problem.Surface);
                    var robots = problem.Fleet.Where(robot => problem.Parts.Length == 1 || robot.Part == index);
                    var shares = robots.Select(robot =>
                        (robot.Start is { } start ? frame.ToLocal(start) : (Vec?)null, robot.Share)
                    );
                    var width = problem.Space.Width / frame.Unit;
                    var place = Bottleneck.Find(
                        part.Ground.Map(frame.ToLocal).Rings,
                        [.. shares],
                        width,
                        Reach.MostLost,
                        cancellation
                    );
                    return place is { } local ? frame.ToWorld(local) : (Vec?)null;
                }
            ),
        ];
}
