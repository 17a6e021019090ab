using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Balancing;

/// <summary>Counts what balancing spends, so that it is bounded without a clock. Threads may share one.</summary>
/// <remarks>
/// A unit is about a microsecond on one core. The weights were fitted to timed runs. They decide when the search ends,
/// so changing one changes answers.
/// </remarks>
internal sealed class BalanceBudget(long limit)
{
    private const long PerPointOfFullRoute = 300;
    private const long PerPointOfQuickRoute = 60;
    private const long PerWallOfFullRoute = 80;
    private const long PerWallOfQuickRoute = 50;
    private const long PerVertexMoved = 40;
    private const long PerVertexCut = 200;
    private const long PerRobotFreed = 200_000;

    /// <summary>The limit is for routes of so many points in all. Longer ones raise it in proportion.</summary>
    private const double UsualPoints = 1500;

    private long spent;

    /// <summary>Ask only while no other thread spends, or the answer would depend on their timing.</summary>
    public bool IsSpent(TimedPlan plan) => spent > limit * Math.Max(1, plan.Routes.Sum(PointsOf) / UsualPoints);

    public void SpendOnRoute(RegionRoute route, Territory territory, RouteEffort effort)
    {
        var (perPoint, perWall) =
            effort == RouteEffort.Full
                ? (PerPointOfFullRoute, PerWallOfFullRoute)
                : (PerPointOfQuickRoute, PerWallOfQuickRoute);
        Interlocked.Add(ref spent, perPoint * PointsOf(route) + perWall * territory.Working.Edges.Length);
    }

    public void SpendOnMoving(int vertices) => Interlocked.Add(ref spent, PerVertexMoved * vertices);

    public void SpendOnCutting(int vertices) => Interlocked.Add(ref spent, PerVertexCut * vertices);

    /// <summary>A division that leaves a robot stranded has searched for as long as it may.</summary>
    public void SpendOnFreeing(int robots) => Interlocked.Add(ref spent, Math.Min(limit / 2, PerRobotFreed * robots));

    private static int PointsOf(RegionRoute route) => route.Route.Legs.Sum(leg => leg.Path.Count - 1);
}
