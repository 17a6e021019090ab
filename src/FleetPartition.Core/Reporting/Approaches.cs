using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Travel;

namespace FleetPartition.Core.Reporting;

/// <summary>The way from each start to its region.</summary>
internal static class Approaches
{
    public static Vec[][] Find(CleanProblem problem, Figure[] regions, Vec[] starts, CancellationToken cancellation)
    {
        var frame = new LocalFrame(problem.Ground.Bounds, problem.Surface);
        var router = new Router(
            Array.ConvertAll(regions, region => region.Map(frame.Keep).Rings),
            frame.Resolution,
            cancellation
        );

        return
        [
            .. starts.Select(
                (start, i) =>
                    router.Path(frame.Keep(start), i) is { } path
                        ? Array.ConvertAll(path, frame.ToWorld)
                        : Straight(start, regions[i])
            ),
        ];
    }

    /// <summary>
    /// Only a plan in force that was kept as it was can leave a robot with no ground in its own part.
    /// </summary>
    private static Vec[] Straight(Vec start, Figure region)
    {
        FallbackLog.Record(Fallback.StraightApproach);
        return [start, new Outline(region.Rings).NearestPoint(start)];
    }

    public static Approach Describe(CleanProblem problem, Vec[] path) =>
        new()
        {
            Entry = problem.Chart.ToPosition(path[^1]),
            Path = problem.Chart.ToPositions(path),
            Length = path.Zip(path.Skip(1), problem.Surface.Length).Sum(),
        };
}
