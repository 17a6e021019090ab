using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Compact.Searching;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Routing.Space;
using FleetPartition.Core.Verification.Routes;

namespace FleetPartition.Core.Routing;

/// <summary>Gives each region of an answer its verified route.</summary>
internal sealed class FleetRouter
{
    private readonly CleanProblem problem;
    private readonly RegionRouter router;
    private readonly Figure[] grounds;
    private readonly Partition partition;
    private readonly Vec[] starts;
    private readonly Territory[] territories;
    private readonly RouteVerifier verifier;
    private readonly CancellationToken cancellation;

    /// <param name="problem">The problem.</param>
    /// <param name="router">The problem's router.</param>
    /// <param name="grounds">The regions, in the chart's coordinates.</param>
    /// <param name="partition">The answer for those regions.</param>
    /// <param name="cancellation">Stops the work.</param>
    public FleetRouter(
        CleanProblem problem,
        RegionRouter router,
        Figure[] grounds,
        Partition partition,
        CancellationToken cancellation
    )
    {
        this.problem = problem;
        this.router = router;
        this.grounds = grounds;
        this.partition = partition;
        this.cancellation = cancellation;
        starts =
        [
            .. partition.Regions.Select((region, i) => problem.Fleet[i].Start ?? problem.Chart.ToVec(region.Start)),
        ];
        territories = ForEachRobot(i => router.TerritoryOf(i, grounds[i], starts[i]));
        verifier = new RouteVerifier(problem, cancellation);
    }

    /// <summary>The answer with routes.</summary>
    /// <param name="known">
    /// Routes that were planned for these regions already. They are verified like any others.
    /// </param>
    /// <exception cref="InvalidProblemException">A robot's endurance is too short.</exception>
    /// <exception cref="PartitionFailedException">No routes passed verification.</exception>
    public Partition AddRoutes(RegionRoute[]? known = null) =>
        Fallbacks.Routes(attempt => Verified(attempt == 0 && known is not null ? known : Plan(attempt)));

    private RegionRoute[] Plan(int attempt) =>
        ForEachRobot(i => router.Route(i, territories, starts[i], RouteEffort.Full, attempt));

    private Partition Verified(RegionRoute[] planned)
    {
        RegionRoute.ThrowIfRefused(planned);

        Region[] regions = [.. partition.Regions.Zip(planned, (region, each) => region with { Route = each.Route })];
        var verdict = verifier.Check(regions, grounds);
        if (verdict.Violations.Count > 0)
            throw new PartitionFailedException(verdict.Violations[0]);
        var outOfReach = ForEachRobot(i =>
            verdict.Findings[i].Ground.OutOfReach > 0 ? router.Terrain.OutOfReach(territories[i]) : new Figure([])
        );
        return RouteReport.Of(problem, partition with { Regions = regions }, verdict.Findings, outOfReach);
    }

    private T[] ForEachRobot<T>(Func<int, T> work) => SideBySide.Run(grounds.Length, work);
}
