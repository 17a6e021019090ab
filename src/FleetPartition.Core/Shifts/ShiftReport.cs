using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Reporting;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Traffic;
using FleetPartition.Core.Verification;
using FleetPartition.Core.Verification.Routes;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Shifts;

/// <summary>Verifies the regions and routes of a shift, and puts them in the caller's terms.</summary>
internal sealed class ShiftReport(ShiftSite site, RouteVerifier verifier)
{
    /// <summary>A region within this part of its robot's most area keeps to it.</summary>
    private const double AtLimit = 1e-6;

    /// <summary>The problem in which all that the shift has finished is no work.</summary>
    private readonly Lazy<CleanProblem> left = new(() =>
    {
        var problem = site.Problem;
        var work = problem.Work.WithOnlyFinished(problem.Overlay.ToShapes(site.Ground.Done.Ground));
        return problem with
        {
            Work = work,
            Parts = Array.ConvertAll(problem.Parts, part => Part.Of(part.Ground, problem.Surface, work)),
        };
    });

    /// <summary>The answer, or else the first promise that it would break.</summary>
    public (Partition? Answer, string? Fault) Of(Figure[] grounds, Route[] routes)
    {
        var problem = left.Value;
        var cancellation = problem.Overlay.Cancellation;
        var tiling = Verifier.CheckTiling(problem, grounds, cancellation);
        if (tiling.Plan is null)
            return (null, tiling.Violations[0].Message);

        var measured = Reporter.Measure(
            problem,
            tiling.Plan,
            Array.ConvertAll(problem.Fleet, robot => robot.Start!.Value),
            cancellation
        );
        Region[] regions = [.. measured.Regions.Zip(routes, (region, route) => region with { Route = route })];
        var verdict = verifier.Check(regions, grounds, site.Ground.NotDue);
        if (verdict.Violations.Count > 0)
            return (null, verdict.Violations[0]);

        var answer = measured with
        {
            Regions = regions,
            Notices =
            [
                .. problem.Notices,
                .. Notices(regions),
                .. measured.Notices,
                .. TrafficNotices.Of(problem, site.Terrain, routes),
            ],
        };
        var closed = site.Ground.UnderStoppedRobots;
        answer = RouteReport.Of(
            problem,
            answer,
            grounds,
            verdict.Findings,
            [OutOfReach(verdict.Findings), closed],
            site.Ground.Done
        );
        var summary = answer.RouteSummary!;
        return (
            answer with
            {
                RouteSummary = summary with { UncoveredArea = summary.UncoveredArea + problem.Surface.Area(closed) },
            },
            null
        );
    }

    private Figure OutOfReach(IReadOnlyList<RouteFindings> findings)
    {
        var space = site.Problem.Space;
        if (findings.All(each => each.Ground.OutOfReach == 0))
            return new Figure([]);
        var narrowest = site.Problem.Fleet.MinBy(robot => robot.Vehicle!.Swath)!;
        var territory = site.Terrain.Everywhere(narrowest) with
        {
            Unfinished = site.Ground.Grid.ToValidFigure(site.Ground.Left),
            Working = space.RoomOf(site.Rooms.Working(site.Rooms.All)),
        };
        return new UnreachedGround(space, territory).Draw(findings.Sum(each => each.Ground.Hidden));
    }

    private IEnumerable<Notice> Notices(Region[] regions)
    {
        var problem = site.Problem;
        string[] inPieces = [.. regions.Where(region => region.Shapes.Count > 1).Select(region => region.RobotId)];
        if (inPieces.Length > 0)
            yield return Notice(
                "REGION_IN_PIECES",
                $"The regions of {Robots(inPieces)} are in pieces. During a shift, regions follow the routes.",
                inPieces
            );

        string[] tooLarge =
        [
            .. regions
                .Where((region, i) => region.Work > (1 + AtLimit) * problem.Fleet[i].MaxArea)
                .Select(region => region.RobotId),
        ];
        if (tooLarge.Length > 0)
            yield return Notice(
                "MAX_AREA_EXCEEDED",
                $"The work left to {Robots(tooLarge)} is more than their max_area. During a shift, covering the ground comes first.",
                tooLarge
            );
    }
}
