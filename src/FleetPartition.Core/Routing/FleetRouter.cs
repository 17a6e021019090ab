using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Routing.Space;
using FleetPartition.Core.Scheduling;
using FleetPartition.Core.Verification.Routes;

namespace FleetPartition.Core.Routing;

/// <summary>Gives each region of an answer its verified route.</summary>
internal sealed class FleetRouter(CleanProblem problem, CancellationToken cancellation)
{
    private readonly Lazy<RouteVerifier> verifier = new(() => new RouteVerifier(problem, cancellation));

    public RegionRouter Router { get; } = new(problem, cancellation);

    /// <summary>Does the work that needs no regions, so that it can run while those are found.</summary>
    public void Prepare() => SideBySide.Beside(() => Router.Terrain, () => _ = verifier.Value);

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
        var territories = known?.Territories ?? ForEachRobot(i => Router.TerritoryOf(i, grounds[i], starts[i]));
        return Fallbacks.Routes(attempt =>
        {
            var planned =
                attempt == 0 && known is not null
                    ? known.Value.Routes
                    : ForEachRobot(i => Router.Route(i, territories, starts[i], RouteEffort.Full, attempt));
            return Verified(partition, grounds, territories, planned);
        });
    }

    private Partition Verified(Partition partition, Figure[] grounds, Territory[] territories, RegionRoute[] planned)
    {
        RegionRoute.ThrowIfRefused(planned);

        Region[] regions = [.. partition.Regions.Zip(planned, (region, each) => region with { Route = each.Route })];
        var verdict = verifier.Value.Check(regions, grounds);
        if (verdict.Violations.Count > 0)
            throw new PartitionFailedException(verdict.Violations[0]);
        var outOfReach = ForEachRobot(i =>
            verdict.Findings[i].Ground.OutOfReach > 0 ? Router.Terrain.OutOfReach(territories[i]) : new Figure([])
        );
        return RouteReport.Of(problem, partition with { Regions = regions }, verdict.Findings, outOfReach);
    }

    private T[] ForEachRobot<T>(Func<int, T> work) => SideBySide.Run(problem.Fleet.Length, work);
}
