using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Motion;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Reporting;

/// <summary>What an operator should know about the regions before sending robots into them.</summary>
internal static class PlanNotices
{
    /// <summary>
    /// A compact region's borders are about 4 times the root of its area. At 12 it is 36 times as long as it is wide.
    /// </summary>
    private const double LaneBorderOfRootArea = 12;

    /// <summary>A region within this part of its robot's most area has reached it.</summary>
    private const double AtLimit = 1e-6;

    public static IEnumerable<Notice> Of(CleanProblem problem, Region[] regions, Reach[]? reaches) =>
        [
            .. Hints(problem, regions),
            .. Limits(problem, regions),
            .. SweepAngle(problem),
            .. Pieces(problem, regions),
            .. ThinRegions(problem, regions, reaches),
        ];

    private static IEnumerable<Notice> Hints(CleanProblem problem, Region[] regions)
    {
        string[] away = [.. regions.Where(region => region.Approach?.Length > 0).Select(region => region.RobotId)];
        if (away.Length > 0)
        {
            var longest = Length(regions.Max(region => region.Approach!.Length), problem.Surface.Frame);
            yield return Notice(
                "STARTS_ARE_HINTS",
                $"Starts are hints, and the regions of {Robots(away)} do not hold them. "
                    + $"The longest way to a region is {longest}.",
                away
            );
        }

        string[] docked =
        [
            .. problem.Fleet.Where(robot => robot is { Dock: not null, IsLedOut: false }).Select(robot => robot.Id),
        ];
        if (docked.Length > 0)
            yield return Notice(
                "START_OFF_WORKSPACE",
                $"The starts of {Robots(docked)} lie off the workspace. Their way onto it is the shortest that "
                    + $"passes no obstacle of the map. Check that nothing else is in it.",
                docked
            );
    }

    private static IEnumerable<Notice> Limits(CleanProblem problem, Region[] regions)
    {
        string[] full =
        [
            .. regions
                .Where((region, i) => region.Work >= (1 - AtLimit) * problem.Fleet[i].MaxArea)
                .Select(region => region.RobotId),
        ];
        if (full.Length > 0 && full.Length < regions.Length)
            yield return Notice(
                "MAX_AREA_REACHED",
                $"The regions of {Robots(full)} are as large as their max_area allows. The others share the rest.",
                full
            );
        if (problem.Fleet.Where((robot, i) => regions[i].Area > (1 + AtLimit) * robot.MaxArea).Any())
            yield return Notice(
                "MAX_AREA_COUNTS_WORK",
                $"A max_area counts zones at their effort, so regions with finished or light ground are larger than it."
            );
    }

    private static IEnumerable<Notice> SweepAngle(CleanProblem problem)
    {
        if (problem.Options is { Method: Method.HertLumelsky, SweepAngle: not null })
            yield return Notice(
                "BORDERS_NOT_ALIGNED",
                $"The hert-lumelsky method cannot lay borders along the sweep angle, "
                    + $"so only passes follow it. The compact method can."
            );
    }

    private static IEnumerable<Notice> Pieces(CleanProblem problem, Region[] regions)
    {
        var crosses = problem.Parts.Length > 1 && !problem.Options.KeepRobotsInParts;
        foreach (var region in regions.Where(region => region.Shapes.Count > 1))
        {
            yield return crosses
                ? Notice(
                    "ROBOT_CROSSES_PARTS",
                    $"The workspace is in {problem.Parts.Length} parts. Robot {Quoted(region.RobotId)} has "
                        + $"{region.Shapes.Count} pieces, and has to cross between them.",
                    [region.RobotId]
                )
                : Notice(
                    "REGION_IN_PIECES",
                    $"The region of robot {Quoted(region.RobotId)} is in {region.Shapes.Count} pieces. "
                        + $"The compact method keeps regions connected.",
                    [region.RobotId]
                );
        }
    }

    private static IEnumerable<Notice> ThinRegions(CleanProblem problem, Region[] regions, Reach[]? reaches)
    {
        if (problem.Options is not { Method: Method.Compact, StartMode: StartMode.Anchored })
            yield break;
        string[] thin =
        [
            .. regions
                .Where(
                    (region, i) =>
                        problem.Fleet[i].Start is not null && region.Neighbours.Count > 0 && IsThin(region, reaches?[i])
                )
                .Select(region => region.RobotId),
        ];
        if (thin.Length > 0)
            yield return Notice(
                "CONSIDER_START_HINTS",
                $"Holding their starts makes the regions of {Robots(thin)} thin. "
                    + $"With starts as hints, robots drive out to compact blocks instead.",
                thin
            );
    }

    private static bool IsThin(Region region, Reach? reach) =>
        reach is null
            ? region.Neighbours.Sum(neighbour => neighbour.BorderLength) > LaneBorderOfRootArea * Math.Sqrt(region.Area)
            : reach.IsStranded;
}
