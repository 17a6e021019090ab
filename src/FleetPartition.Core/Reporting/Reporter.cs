using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Planning;
using FleetPartition.Core.Verification;

namespace FleetPartition.Core.Reporting;

/// <summary>Measures a verified plan, and puts it in the caller's terms.</summary>
internal static class Reporter
{
    public static Partition Report(
        CleanProblem problem,
        Plan plan,
        CancellationToken cancellation,
        Vec[]? chosenStarts = null
    )
    {
        var starts = chosenStarts
            ?? [.. problem.Fleet.Zip(plan.Regions, (robot, region) => robot.Start ?? ChosenStart.Of(problem, region))];
        var paths =
            problem.Options.StartMode == StartMode.Hint
                ? Approaches.Find(problem, plan.Regions, starts, cancellation)
                : null;
        Region Completed(Region region, int i) =>
            region with
            {
                ReachableShare = plan.Reaches?[i].Share,
                Approach = paths is null ? null : Approaches.Describe(problem, paths[i].Points),
            };

        var measured = Measure(problem, plan, starts, cancellation);
        Region[] regions = [.. measured.Regions.Select(Completed)];
        return measured with
        {
            Regions = regions,
            Notices =
            [
                .. problem.Notices,
                .. PlanNotices.Of(problem, regions, plan.Reaches),
                .. WidthNotices.Of(problem, plan, paths, cancellation),
                .. measured.Notices,
            ],
        };
    }

    /// <summary>What every answer states of its regions. Its only notices are those about outlines.</summary>
    public static Partition Measure(
        CleanProblem problem,
        VerifiedPlan plan,
        Vec[] starts,
        CancellationToken cancellation
    )
    {
        var chart = problem.Chart;
        var surface = problem.Surface;
        var options = problem.Options;
        var neighbours = Neighbours(problem, plan);
        Vec[] stands = [.. problem.Fleet.Zip(starts, (robot, start) => robot.Dock ?? start)];
        var outlines = options.Overlap > 0 || options.Gap > 0 ? Outlines.Of(problem, plan, cancellation) : null;
        var totalWork = problem.TotalWork;
        var hasWork = !Array.TrueForAll(problem.Parts, part => part.IsFinished);
        var regions = new Region[starts.Length];
        for (var i = 0; i < regions.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var ground = plan.Regions[i];
            var area = surface.Area(ground);
            var perimeter = surface.Perimeter(ground);
            regions[i] = new Region
            {
                RobotId = problem.Fleet[i].Id,
                Shapes = chart.ToShapes(ground),
                Start = chart.ToPosition(stands[i]),
                Home = (problem.Fleet[i].Home ?? problem.Fleet[i].LostHome) is { } home
                    ? chart.ToPosition(home.Stand)
                    : null,
                Area = area,
                Work = plan.Works[i],
                Share = hasWork ? plan.Works[i] / totalWork : 0,
                Perimeter = perimeter,
                Compactness = 4 * Math.PI * area / (perimeter * perimeter),
                Neighbours = neighbours[i],
                Coverage = options.IncludeCoverage ? CoverageReport.Of(problem, ground, cancellation) : null,
                Outline = outlines is null ? null : chart.ToShapes(outlines[i]),
            };
        }

        return new Partition
        {
            Regions = regions,
            Frame = surface.Frame,
            Area = problem.TotalArea,
            BorderLength = neighbours.Sum(each => each.Sum(neighbour => neighbour.BorderLength)) / 2,
            WorstShareError = plan.WorstShareError,
            Notices = outlines is null ? [] : [.. OutlineNotices.Of(problem, plan.Regions, outlines, stands)],
            HandOvers = HandOvers.Of(problem, plan.Regions, cancellation),
            PartsLeftOut = chart.ToShapes(problem.LeftOut),
            MarginArea = problem.MarginArea,
        };
    }

    private static Neighbour[][] Neighbours(CleanProblem problem, VerifiedPlan plan)
    {
        var lengths = Array.ConvertAll(problem.Fleet, _ => new Dictionary<int, double>());
        foreach (var (from, to, left, right) in plan.Borders)
            lengths[left][right] = lengths[right][left] =
                lengths[left].GetValueOrDefault(right) + problem.Surface.Length(from, to);
        return Array.ConvertAll(lengths, each =>
            each.Keys.Order()
                .Select(other => new Neighbour { RobotId = problem.Fleet[other].Id, BorderLength = each[other] })
                .ToArray()
        );
    }
}
