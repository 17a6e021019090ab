using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Planning;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Reporting;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Scheduling;

namespace FleetPartition.Core.Balancing;

/// <summary>Makes plans with given shares, and times their routes.</summary>
internal sealed class PlanTimer(Team team, RegionRouter router, BalanceBudget budget, CancellationToken cancellation)
{
    /// <summary>A group is cut again only if its slowest robot takes more than this many times their common time.</summary>
    private const double WorthCutting = 1.04;

    private readonly CleanProblem problem = team.Problem;
    private readonly WidthCheck widths = new(team.Problem);

    public BalanceBudget Budget => budget;

    /// <summary>Whether a plan can get new shares by moving its borders. If not, it is divided afresh.</summary>
    public bool CanMoveBorders => problem.Options.Method == Method.Compact && problem.Parts.Length == 1;

    /// <exception cref="PartitionFailedException">No plan passed verification.</exception>
    public TimedPlan Divide(double[] shares, BorderStyle style)
    {
        var shared = WithShares(shares);
        var plan = PlannerFor(ForFirstDivision(shared), style).Plan();
        if (plan.StrandedRobots > 0)
            budget.SpendOnFreeing(plan.Regions.Length);
        return Time(shared, plan, style, RouteEffort.Quick);
    }

    /// <summary>Straight cuts in the styles that allow them, with no more stranded robots than are allowed.</summary>
    /// <remarks>Two styles often give the same regions. Only the first of them is timed.</remarks>
    public TimedPlan[] Drafts(double[] shares, BorderStyle[] styles, int mostStranded)
    {
        var shared = WithShares(shares);
        var plans = SideBySide.Run(styles.Length, i =>
            Fallbacks.Trial(() => PlannerFor(shared, styles[i]).StraightCuts())
        );
        var timed = SideBySide.Run(styles.Length, i =>
            plans[i] is { } plan
            && plan.StrandedRobots <= mostStranded
            && !plans[..i].Any(earlier => HaveSameRegions(earlier, plan))
                ? Fallbacks.Trial(() => Time(shared, plan, styles[i], RouteEffort.Quick))
                : null
        );
        return [.. timed.OfType<TimedPlan>()];
    }

    /// <summary>The plan in force with the shares that it has, if it is right for today's fleet and ground.</summary>
    public TimedPlan? InForce(BorderStyle style)
    {
        if (problem.Fleet.Any(robot => robot.Previous is null))
            return null;
        var works = Array.ConvertAll(problem.Fleet, robot => problem.Work.Of(robot.Previous!.Region));
        if (works.Contains(0))
            return null;
        var shared = WithShares(works);
        return PlanInForce.IfItIsRight(shared, widths, cancellation) is { } plan
            ? Time(shared, plan, style, RouteEffort.Full)
            : null;
    }

    /// <summary>
    /// A plan in which a group of robots has new shares. The others keep their ground and their routes.
    /// </summary>
    /// <param name="from">The plan to change.</param>
    /// <param name="group">The robots.</param>
    /// <param name="shares">A weight for each robot of the fleet.</param>
    /// <param name="effort">How hard to try for each route.</param>
    /// <returns>Null if there is none.</returns>
    public TimedPlan? Reshare(TimedPlan from, int[] group, double[] shares, RouteEffort effort)
    {
        return Fallbacks.Trial(() =>
        {
            var shared = WithShares(shares);
            var planner = PlannerFor(shared, from.Style);
            if (!CanMoveBorders)
                return Time(shared, planner.Plan(), from.Style, effort);
            var plan = Regions(planner, from, group, effort);
            return plan is null ? null : Time(shared, plan, from.Style, effort, (from, group));
        });
    }

    public TimedPlan WithFullRoutes(TimedPlan plan) => Time(plan.Problem, plan.Plan, plan.Style, RouteEffort.Full);

    /// <summary>
    /// Shorter borders hardly shorten routes, so the default level divides quickly where it will move the borders
    /// anyway. Lanes for wide robots, and a re-plan that moves little, still need the longer search.
    /// </summary>
    private CleanProblem ForFirstDivision(CleanProblem shared)
    {
        var isPlain = CanMoveBorders && problem.Space.Width == 0 && problem.Previous.Length == 0;
        return isPlain && problem.Options.Search != SearchLevel.Best
            ? shared with
            {
                Options = shared.Options with { Search = SearchLevel.Fast },
            }
            : shared;
    }

    private static bool HaveSameRegions(Plan? one, Plan other) =>
        one is not null && one.Regions.Zip(other.Regions).All(pair => pair.First.IsSameAs(pair.Second));

    /// <summary>A new cut changes routes by chance too, so it pays only against a large, well measured lateness.</summary>
    private Plan? Regions(Planner planner, TimedPlan from, int[] group, RouteEffort effort)
    {
        var vertices = group.Sum(robot => from.Plan.Regions[robot].VertexCount);
        budget.SpendOnMoving(vertices);
        if (planner.MoveBorders(from.Plan, group) is { } moved)
            return moved;
        if (
            effort == RouteEffort.Quick
            || group.Max(robot => from.Times[robot]) <= WorthCutting * from.CommonTime(group)
        )
            return null;
        budget.SpendOnCutting(vertices);
        return Fallbacks.SecondTry(Fallback.NewCut, () => planner.CutAgain(from.Plan, group));
    }

    private Planner PlannerFor(CleanProblem shared, BorderStyle style) =>
        new(shared, widths, new ProgressMeter(null), cancellation) { BorderAngle = style.Angle };

    private Vec StartIn(Figure region) =>
        team.StartingRooms is { } rooms ? ChosenStart.In(problem, region, rooms) : ChosenStart.Of(problem, region);

    /// <param name="shared">The problem with the plan's shares.</param>
    /// <param name="plan">The regions.</param>
    /// <param name="style">How their borders were laid.</param>
    /// <param name="effort">How hard to try for each route.</param>
    /// <param name="unchanged">An earlier plan, and the robots whose ground is not the same in it.</param>
    private TimedPlan Time(
        CleanProblem shared,
        Plan plan,
        BorderStyle style,
        RouteEffort effort,
        (TimedPlan Plan, int[] But)? unchanged = null
    )
    {
        TimedPlan? SameAs(int robot) =>
            unchanged is var (earlier, changed) && !changed.Contains(robot) ? earlier : null;
        var count = plan.Regions.Length;
        var starts = SideBySide.Run(count, robot =>
            SameAs(robot)?.Starts[robot] ?? problem.Fleet[robot].Start ?? StartIn(plan.Regions[robot])
        );
        var territories = SideBySide.Run(count, robot =>
            SameAs(robot)?.Territories[robot] ?? router.TerritoryOf(robot, plan.Regions[robot], starts[robot])
        );
        var routes = SideBySide.Run(count, robot =>
            SameAs(robot)?.Routes[robot]
            ?? Fallbacks.Routes(attempt => router.Route(robot, territories, starts[robot], effort, attempt))
        );
        foreach (var robot in Enumerable.Range(0, count).Where(robot => SameAs(robot) is null))
            budget.SpendOnRoute(routes[robot], territories[robot], effort);
        return new TimedPlan(shared, plan, starts, territories, routes, style);
    }

    /// <summary>
    /// The problem with some weights as the robots' capacities. A robot that is kept in a part shares only that part.
    /// </summary>
    private CleanProblem WithShares(double[] weights)
    {
        int PoolOf(int robot) => problem.Options.KeepRobotsInParts ? problem.Fleet[robot].Part ?? 0 : 0;
        var pools = Enumerable
            .Range(0, weights.Length)
            .GroupBy(PoolOf)
            .ToDictionary(
                pool => pool.Key,
                pool => pool.Sum(robot => problem.Fleet[robot].Share) / pool.Sum(robot => weights[robot])
            );
        var total = weights.Sum();
        var shared = problem with
        {
            Fleet =
            [
                .. problem.Fleet.Select(
                    (robot, i) => robot with { Capacity = weights[i] / total, Share = weights[i] * pools[PoolOf(i)] }
                ),
            ],
        };
        return AreaLimits.Apply(shared);
    }
}
