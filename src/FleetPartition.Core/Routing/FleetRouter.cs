using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Routing.Space;
using FleetPartition.Core.Routing.Traffic;
using FleetPartition.Core.Scheduling;
using FleetPartition.Core.Verification.Routes;

namespace FleetPartition.Core.Routing;

/// <summary>Gives each region of an answer its verified route.</summary>
internal sealed class FleetRouter(CleanProblem problem, CancellationToken cancellation)
{
    private readonly Lazy<RouteVerifier> verifier = new(() => new RouteVerifier(problem, cancellation));

    private readonly Lazy<Terrain> terrain = new(() => new Terrain(problem));

    public Terrain Terrain => terrain.Value;

    /// <summary>Does the work that needs no regions, so that it can run while those are found.</summary>
    public void Prepare() =>
        SideBySide.Beside(() => Terrain.Space.AllRooms, () => _ = problem.Options.Routes ? verifier.Value : null);

    /// <summary>The answer with routes.</summary>
    /// <param name="partition">The answer without them.</param>
    /// <param name="grounds">Its regions, in the chart's coordinates.</param>
    /// <param name="known">
    /// Routes that were planned for these regions already. They are verified like any others.
    /// </param>
    /// <exception cref="InvalidProblemException">A robot's endurance is too short.</exception>
    /// <exception cref="PartitionFailedException">No routes passed verification.</exception>
    public Partition AddRoutes(
        Partition partition,
        Figure[] grounds,
        (Territory[] Territories, RegionRoute[] Routes)? known = null
    )
    {
        Vec[] starts =
        [
            .. partition.Regions.Select((region, i) => problem.Fleet[i].Start ?? problem.Chart.ToVec(region.Start)),
        ];
        var router = new RegionRouter(problem, Terrain, cancellation);
        var territories = known?.Territories ?? ForEachRobot(i => router.TerritoryOf(i, grounds[i], starts[i]));
        return Fallbacks.Routes(attempt =>
        {
            var planned =
                attempt == 0 && known is not null
                    ? known.Value.Routes
                    : ForEachRobot(i => router.Route(i, territories, starts[i], RouteEffort.Full, attempt));
            return Verified(partition, grounds, starts, territories, planned);
        });
    }

    private Partition Verified(
        Partition partition,
        Figure[] grounds,
        Vec[] starts,
        Territory[] territories,
        RegionRoute[] planned
    )
    {
        RegionRoute.ThrowIfRefused(planned);

        var placed = problem with
        {
            Fleet = [.. problem.Fleet.Zip(starts, (robot, start) => robot with { Start = start })],
        };
        var routes = Array.ConvertAll(planned, each => each.Route);
        if (problem.Options.Separation > 0)
            routes = new Dispatcher(placed, Terrain).KeepApart(routes);
        Region[] regions = [.. partition.Regions.Zip(routes, (region, route) => region with { Route = route })];
        var verdict = verifier.Value.Check(regions, grounds);
        if (verdict.Violations.Count > 0)
            throw new PartitionFailedException(verdict.Violations[0]);
        foreach (var _ in planned.Where(route => route.HasShortStep))
            FallbackLog.Record(Fallback.ShortStep);
        var outOfReach = ForEachRobot(i =>
            verdict.Findings[i].Ground is { OutOfReach: > 0 } ground
                ? new UnreachedGround(problem.Space, territories[i]).Draw(ground.Hidden)
                : new Figure([])
        );
        var answer = partition with
        {
            Regions = regions,
            Notices = [.. partition.Notices, .. TrafficNotices.Of(placed, Terrain, routes)],
        };
        return RouteReport.Of(problem, answer, grounds, verdict.Findings, outOfReach);
    }

    private T[] ForEachRobot<T>(Func<int, T> work) => SideBySide.Run(problem.Fleet.Length, work);
}
