using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Verification.Routes;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Routing;

/// <summary>Adds what the verifier measured of the routes to an answer, with the notices.</summary>
internal static class RouteReport
{
    /// <summary>Ground out of reach is worth a notice when it is more than this part of a region.</summary>
    private const double LostWorthNotice = 0.01;

    /// <summary>This part of an area is the rounding of its measure.</summary>
    private const double Rounding = 1e-9;

    public static Partition Of(
        CleanProblem problem,
        Partition partition,
        Figure[] grounds,
        IReadOnlyList<RouteFindings> findings,
        Figure[] outOfReach,
        DoneGround? done = null
    )
    {
        // The verifier's areas are sampled, so they are scaled to each region's true area.
        var areas = partition.Regions.Select((region, i) => TrueAreas(region, findings[i].Ground)).ToArray();
        var regions = partition.Regions.Zip(areas, (region, ground) =>
            region with
            {
                Route = region.Route! with { CoveredShare = CoveredShare(ground) },
            }
        );
        var rate = problem.Fleet.Sum(robot => robot.Vehicle!.Swath * robot.Vehicle.Speed);
        var finished = done?.Ground.Parts()
            ?? problem.Parts.SelectMany(part => part.Zones).Where(zone => zone.Effort == 0).Select(zone => zone.Ground);
        return partition with
        {
            Regions = [.. regions],
            Notices = [.. partition.Notices, .. Notices(problem, partition.Regions, grounds, findings, areas)],
            RouteSummary = new RouteSummary
            {
                FinishTime = partition.Regions.Max(region => region.Route!.Time),
                FloorTime = Math.Max(0, problem.TotalWork - areas.Sum(ground => ground.WorkOutOfReach)) / rate,
                UncoveredArea = areas.Sum(ground => ground.Missed + ground.OutOfReach),
                OutOfReach = [.. outOfReach.SelectMany(problem.Chart.ToShapes)],
                Finished = [.. finished.SelectMany(problem.Chart.ToShapes)],
                DoneShare = DoneShare(partition.Regions, areas),
                ForgivenArea = problem.ForgivenArea,
                SkippedArea = done?.SkippedArea ?? 0,
                StoppedRobots = problem.Stopped,
            },
        };
    }

    /// <summary>The finished area, of that and what these routes will cover. It is 1 just if no work is left.</summary>
    private static double DoneShare(IReadOnlyList<Region> regions, CoveredGround[] areas)
    {
        if (!regions.Any(region => region.Route!.Legs.Any(leg => leg.Working)))
            return areas.Any(ground => ground.Unfinished < (1 - Rounding) * ground.Whole) ? 1 : 0;
        var finished = areas.Sum(ground => ground.Whole - ground.Unfinished);
        var job = areas.Sum(ground => ground.Whole - ground.Missed - ground.OutOfReach);
        return finished > Rounding * job ? Math.Min(1, finished / job) : 0;
    }

    private static CoveredGround TrueAreas(Region region, CoveredGround measured)
    {
        var scale = measured.Whole > 0 ? region.Area / measured.Whole : 0;
        return new(
            region.Area,
            scale * measured.Unfinished,
            scale * measured.Missed,
            scale * measured.OutOfReach,
            scale * measured.WorkOutOfReach,
            scale * measured.Hidden
        );
    }

    private static double CoveredShare(CoveredGround ground) =>
        ground.Unfinished > 0 ? Math.Clamp(1 - (ground.Missed + ground.OutOfReach) / ground.Unfinished, 0, 1) : 1;

    private static IEnumerable<Notice> Notices(
        CleanProblem problem,
        IReadOnlyList<Region> regions,
        Figure[] grounds,
        IReadOnlyList<RouteFindings> findings,
        CoveredGround[] areas
    )
    {
        string[] Ids(Func<int, bool> isConcerned) =>
            [.. regions.Where((_, i) => isConcerned(i)).Select(region => region.RobotId)];

        bool IsIdle(int i) => problem.Shift is null && !regions[i].Route!.Legs.Any(leg => leg.Working);
        bool IsLate(int i) => IsIdle(i) && problem.IsReadyTooLate(i, grounds[i]);
        if (Ids(IsLate) is { Length: > 0 } late)
            yield return Notice(
                "READY_TOO_LATE",
                $"The others finish before {Robots(late)} could help. Their routes have no work, and their regions are specks.",
                late
            );
        if (Ids(i => IsIdle(i) && !IsLate(i)) is { Length: > 0 } idle)
            yield return Notice(
                "NOTHING_IN_REACH",
                $"The routes of {Robots(idle)} have no work: "
                    + $"from their starts, they can get to no unfinished ground of their regions where they fit.",
                idle
            );
        if (
            Ids(i => regions[i].Route is { Sorties: [var first, ..] } route && first.Time > route.EnduranceLeft) is
            { Length: > 0 } low
        )
            yield return Notice(
                "ENDURANCE_TOO_LOW",
                $"The way home takes {Robots(low)} longer than the endurance that is left. Their routes go there first, "
                    + $"by the shortest way, and they may not arrive.",
                low
            );
        var why = problem is { Shift: null, Options.Separation: 0 }
            ? "as no way within their regions leads to all their work"
            : "on their ways to their work, round others and home";
        if (Ids(i => findings[i].LeavesRegion && !findings[i].LeavesWorkspace) is { Length: > 0 } crossing)
            yield return Notice(
                "ROUTE_CROSSES_REGIONS",
                $"The routes of {Robots(crossing)} cross others' ground, " + $"{why}.",
                crossing
            );
        if (Ids(i => findings[i].LeavesWorkspace) is { Length: > 0 } carried)
            yield return Notice(
                "ROUTE_CROSSES_PARTS",
                $"The routes of {Robots(carried)} go straight over the gaps between parts of the workspace, "
                    + $"and may cross others' ground on the way. The robots must fly there, or be carried.",
                carried
            );
        if (Ids(i => areas[i].OutOfReach > LostWorthNotice * areas[i].Whole) is { Length: > 0 } lost)
        {
            var area = Area(areas.Sum(ground => ground.OutOfReach), problem.Surface.Frame);
            yield return Notice(
                "GROUND_OUT_OF_REACH",
                $"The robots are too wide to cover an area of {area}, or are shut off from it, above all in the regions of {Robots(lost)}.",
                lost
            );
        }
    }
}
