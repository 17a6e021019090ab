using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Verification;

namespace FleetPartition.Core.Reporting;

/// <summary>The way from each start to its region.</summary>
internal static class Approaches
{
    /// <exception cref="PartitionFailedException">A path fails verification.</exception>
    public static ApproachPath[] Find(
        CleanProblem problem,
        Figure[] regions,
        Vec[] starts,
        CancellationToken cancellation
    )
    {
        var frame = new LocalFrame(problem.Ground.Bounds, problem.Surface);
        var local = Array.ConvertAll(regions, region => region.Map(frame.Keep));
        var thinPaths = new RegionPaths(
            Array.ConvertAll(local, region => region.Rings),
            RegionPaths.ToleranceAt(frame.Resolution),
            cancellation
        );
        var routeFrame = problem.Space.Frame;
        var widePaths =
            problem.Space.Width == 0
                ? null
                : new WideRegionPaths(
                    problem.Space,
                    Array.ConvertAll(regions, region => region.Map(routeFrame.FromChart).Polygons)
                );

        ApproachPath PathOf(Vec start, int region)
        {
            var found = thinPaths.Path(frame.Keep(start), region)
                ?? throw new PartitionFailedException("No way leads from a start to its region.");
            var thin = Array.ConvertAll(found, frame.ToWorld);
            var isThere = thin.Length == 1;
            var from = routeFrame.FromChart(start);
            if (widePaths is null || (isThere && widePaths.IsAtRoom(from, region)))
                return new(thin, null);
            if (widePaths.Path(from, region) is { } wide)
                return new([start, .. wide.Skip(1).Select(routeFrame.ToChart)], null);
            if (isThere)
                return new(thin, null);
            var narrowPlace = widePaths.FirstNarrowPlace(Array.ConvertAll(thin, routeFrame.FromChart));
            return new(thin, routeFrame.ToChart(narrowPlace));
        }

        ApproachPath[] paths = [.. starts.Select(PathOf)];
        var violations = ApproachCheck.Check(problem, regions, starts, paths).Concat(DockCheck.Check(problem));
        if (violations.FirstOrDefault() is { } violation)
            throw new PartitionFailedException(violation.Message);
        return [.. paths.Zip(problem.Fleet, (path, robot) => path with { Points = [.. robot.WayIn, .. path.Points] })];
    }

    public static Approach Describe(CleanProblem problem, Vec[] path) =>
        new()
        {
            Entry = problem.Chart.ToPosition(path[^1]),
            Path = problem.Chart.ToPositions(path),
            Length = path.Zip(path.Skip(1), problem.Surface.Length).Sum(),
        };
}
