using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Planning;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Laying;
using FleetPartition.Core.Scheduling;

namespace FleetPartition.Core.Balancing;

/// <summary>Looks for the regions with which the last robot finishes earliest.</summary>
/// <remarks>
/// Several styles of border compete on quick routes. The best then has its borders moved, first all and then round the
/// slowest robot, on real routes.
/// </remarks>
internal sealed class TimeBalancer(
    CleanProblem problem,
    RegionRouter router,
    Erosions erosions,
    ProgressMeter progress,
    CancellationToken cancellation
)
{
    /// <summary>A plan in force stays unless another finishes within this part of its time.</summary>
    private const double WorthReplanning = 0.97;

    /// <summary>Past so many robots, only the shortest borders are tried.</summary>
    private const int MostRobotsForStyles = 40;

    /// <summary>
    /// If the slowest robot takes more than this many times the mean, the next styles are refined too.
    /// </summary>
    private const double UnevenWait = 1.012;

    private readonly BalanceSettings settings = BalanceSettings.Of(problem);
    private readonly PlanTimer timer = new(
        problem,
        router,
        erosions,
        new(BalanceSettings.Of(problem).Budget),
        cancellation
    );
    private readonly int[] everyone = [.. Enumerable.Range(0, problem.Fleet.Length)];

    public TimedPlan Plan()
    {
        var usual = new BorderStyle(problem.Options.SweepAngle, IsStraight: false);
        var rates = Array.ConvertAll(problem.Fleet, robot => robot.Machine!.Swath * robot.Machine.Speed);
        var shares = Array.ConvertAll(rates, rate => Math.Max(rate / rates.Max(), 1e-6));
        var first = timer.Divide(shares, usual);
        if (everyone.Length == 1)
            return timer.WithFullRoutes(first);

        progress.Report(0.1);
        var finalists = WithoutIdleRobots(first, shares) is { } busy ? [busy] : Finalists(first);
        progress.Report(0.4);
        var best = Refined(finalists[0], settings);

        // A start or a jump in the number of passes can block one style from getting even, and not the next.
        foreach (var other in finalists.Skip(1).OrderBy(plan => plan.Style.Angle is not null))
        {
            if (best.Finish <= UnevenWait * best.Mean || timer.Budget.IsSpent(best))
                break;
            var next = Refined(other, settings.ForRunnerUp);
            best = next.IsBetterThan(best) ? next : best;
        }

        var inForce = timer.InForce(usual);
        var stays =
            inForce is not null
            && (inForce.Faults, WorthReplanning * inForce.Finish).CompareTo((best.Faults, best.Finish)) <= 0;
        return stays ? inForce! : best;
    }

    /// <summary>
    /// With hints, a robot's whole region can lie behind a gap that it does not fit. Round its start it has work.
    /// </summary>
    /// <returns>Null if no robot is idle, or if that does not help.</returns>
    private TimedPlan? WithoutIdleRobots(TimedPlan first, double[] shares)
    {
        if (problem.Options.StartMode != StartMode.Hint || !timer.CanMoveBorders || first.IdleRobots == 0)
            return null;
        var drafts = timer.Drafts(shares, [first.Style with { HoldsStarts = true }], first.Plan.StrandedRobots);
        return drafts is [var plan] && plan.IdleRobots < first.IdleRobots
            ? Corrected(plan, settings.QuickRounds, RouteEffort.Quick)
            : null;
    }

    private TimedPlan Refined(TimedPlan plan, BalanceSettings spending)
    {
        var corrected = Corrected(timer.WithFullRoutes(plan), spending.FullRounds, RouteEffort.Full);
        return timer.CanMoveBorders
            ? new SlowestRobotSearch(timer, progress).Improve(corrected, spending.Moves)
            : corrected;
    }

    /// <summary>The best styles with their shares corrected on quick routes, the most promising first.</summary>
    private TimedPlan[] Finalists(TimedPlan first)
    {
        // The first plan's times tell what each robot loses to turns and travel, which is much the same in any style.
        var shares = first.CorrectedShares(everyone);
        var others = timer.Drafts(shares, OtherStyles(first), first.Plan.StrandedRobots);
        TimedPlan[] ranked = [.. MostPromisingFirst([first, .. others], lateness: 0.25)];

        // Between parallel borders, time jumps by whole passes. So one style without them always goes on.
        TimedPlan[] leading =
        [
            .. ranked
                .Take(settings.Finalists - 1)
                .Union(ranked.Where(plan => plan.Style.Angle is null).Take(1))
                .Union(ranked)
                .Take(settings.Finalists),
        ];
        var corrected = SideBySide.Run(leading.Length, i =>
            Corrected(leading[i], settings.QuickRounds, RouteEffort.Quick)
        );
        return [.. MostPromisingFirst(corrected, lateness: 0.5)];
    }

    /// <param name="plans">The plans.</param>
    /// <param name="lateness">
    /// The part of the slowest robot's lateness that correcting the shares is not expected to remove.
    /// </param>
    private IEnumerable<TimedPlan> MostPromisingFirst(IEnumerable<TimedPlan> plans, double lateness) =>
        plans.OrderBy(plan => (plan.Faults, (1 - lateness) * plan.CommonTime(everyone) + lateness * plan.Finish));

    /// <summary>Straight cuts, and borders along each direction that suits passes over the whole workspace.</summary>
    private BorderStyle[] OtherStyles(TimedPlan first)
    {
        // Another style would move most of the work in a re-plan.
        var isFree = timer.CanMoveBorders && problem.Options.SweepAngle is null && problem.Previous.Length == 0;
        if (!isFree || everyone.Length > MostRobotsForStyles)
            return [];

        var ground = problem.Ground;
        var room = router.TerritoryOf(0, ground, problem.Fleet[0].Start ?? first.Plan.Regions[0].Rings[0][0]).Working;
        var units = problem.Surface.UnitsAt(ground.Bounds.Centre.Y);
        var directions = room.Figure.IsEmpty
            ? []
            : PassDirections.Of(room, problem.Fleet[0].Machine!.Swath, settings.Directions);
        var angles = directions.Select(direction => (double?)router.Terrain.Frame.Degrees(direction, units));
        return
        [
            new(null, IsStraight: true),
            .. angles.SelectMany(angle =>
                new BorderStyle[] { new(angle, IsStraight: false), new(angle, IsStraight: true) }
            ),
        ];
    }

    /// <summary>Corrects all shares by the times, for some rounds, and returns the best plan on the way.</summary>
    private TimedPlan Corrected(TimedPlan plan, int rounds, RouteEffort effort)
    {
        var best = plan;
        var step = 1.0;
        for (var round = 0; round < rounds; round++)
        {
            if (
                timer.Reshare(best, everyone, best.CorrectedShares(everyone, step), effort) is { } next
                && next.IsBetterThan(best)
            )
                best = next;
            else
                step /= 2;
        }

        return best;
    }
}
