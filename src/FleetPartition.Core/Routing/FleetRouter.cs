using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Compact.Model;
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
    /// <param name="sweepAngles">
    /// For each robot, a direction of passes in degrees that is tried beside the planner's own choice, or null.
    /// </param>
    /// <exception cref="InvalidProblemException">A robot's endurance is too short.</exception>
    /// <exception cref="PartitionFailedException">No routes passed verification.</exception>
    public Partition AddRoutes(IReadOnlyList<double?>? sweepAngles = null) =>
        Fallbacks.Routes(attempt => Attempt(sweepAngles, attempt));

    private Partition Attempt(IReadOnlyList<double?>? sweepAngles, int attempt)
    {
        var boxes = Array.ConvertAll(territories, territory => territory.Region.Figure.Bounds);
        var planned = ForEachRobot(i =>
        {
            var near = boxes[i].Grown(territories[i].Swath / 2);
            var neighbours =
                router.Terrain.Width > 0 ? territories.Where((_, other) => other != i && near.Meets(boxes[other])) : [];
            var request = new RegionRouter.Request(RouteEffort.Full, null, [.. neighbours], attempt);
            var free = router.Route(i, territories[i], starts[i], request);
            if (sweepAngles?[i] is not { } angle || problem.Options.SweepAngle is not null)
                return free;
            var along = router.Route(i, territories[i], starts[i], request with { SweepAngle = angle });
            return along.Time < free.Time ? along : free;
        });
        if (Array.Find(planned, each => each.Refusal is not null) is { } refused)
            throw refused.Refusal!;

        Region[] regions = [.. partition.Regions.Zip(planned, (region, each) => region with { Route = each.Route })];
        var verdict = verifier.Check(regions, grounds);
        if (verdict.Violations.Count > 0)
            throw new PartitionFailedException(verdict.Violations[0]);
        var outOfReach = ForEachRobot(i =>
            verdict.Findings[i].Ground.OutOfReach > 0 ? router.Terrain.OutOfReach(territories[i]) : new Figure([])
        );
        return RouteReport.Of(problem, partition with { Regions = regions }, verdict.Findings, outOfReach);
    }

    private T[] ForEachRobot<T>(Func<int, T> work) =>
        new Trials(totalBudget: 1, new SeededRandom(0), progress: null, cancellation).Run(
            grounds.Length,
            (robot, _, _) => work(robot)
        );
}
