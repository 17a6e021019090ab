using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Travel;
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
        Func<ErodedGround> eroded,
        CancellationToken cancellation
    )
    {
        var frame = new LocalFrame(problem.Ground.Bounds, problem.Surface);
        var local = Array.ConvertAll(regions, region => region.Map(frame.Keep));
        var pointRouter = new Lazy<Router>(() =>
            new Router(Array.ConvertAll(local, region => region.Rings), frame.Resolution, cancellation)
        );
        var wideRouter =
            problem.Options.RobotWidth == 0
                ? null
                : new WideRouter(
                    eroded(),
                    Array.ConvertAll(local, region => region.Polygons),
                    frame.Resolution,
                    cancellation
                );

        ApproachPath PathOf(Vec start, int region)
        {
            var thin = pointRouter.Value.Path(start, region)
                ?? throw new PartitionFailedException("No way leads from a start to its region.");
            var isThere = thin.Length == 1;
            if (wideRouter is null || (isThere && wideRouter.IsAtRoom(start, region)))
                return new(thin, null);
            if (wideRouter.Path(start, region) is { } wide)
                return new(wide, null);
            return new(thin, isThere ? null : wideRouter.FirstNarrowPlace(thin));
        }

        ApproachPath InWorld(ApproachPath path) =>
            new(
                Array.ConvertAll(path.Points, frame.ToWorld),
                path.NarrowPlace is { } place ? frame.ToWorld(place) : null
            );

        ApproachPath[] paths = [.. starts.Select((start, i) => InWorld(PathOf(frame.Keep(start), i)))];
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
