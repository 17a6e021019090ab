using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Laying;
using FleetPartition.Core.Routing.Space;
using FleetPartition.Core.Scheduling;

namespace FleetPartition.Core.Balancing;

/// <summary>Looks for the regions with which the last robot of a team finishes earliest.</summary>
/// <remarks>
/// Several styles of border compete on quick routes, and the best goes on with real ones. <see cref="ShareSearch"/>
/// improves the shares at both stages, and <see cref="TimedPlan.Objective"/> decides every choice.
/// </remarks>
internal sealed class TimeBalancer
{
    /// <summary>A plan in force stays unless another needs no more than this part of its time.</summary>
    private const double WorthReplanning = 0.97;

    /// <summary>Past so many robots, only the shortest borders are tried.</summary>
    private const int MostRobotsForStyles = 40;

    /// <summary>The first share of the weakest robot, and of one that is stuck or ready too late, beside that of the strongest.</summary>
    private const double LeastWeight = 1e-6;

    private readonly Team team;
    private readonly CleanProblem problem;
    private readonly RegionRouter router;
    private readonly IProgress<double> progress;
    private readonly BalanceSettings settings;
    private readonly PlanTimer timer;
    private readonly ShareSearch search;

    public TimeBalancer(Team team, Terrain terrain, IProgress<double> progress, CancellationToken cancellation)
    {
        this.team = team;
        this.progress = progress;
        problem = team.Problem;
        router = new RegionRouter(problem, terrain, cancellation);
        settings = BalanceSettings.Of(problem);
        timer = new PlanTimer(team, router, new BalanceBudget(settings.Budget), cancellation);
        search = new ShareSearch(timer, settings.Even);
    }

    public TimedPlan Plan()
    {
        var usual = new BorderStyle(problem.Options.SweepAngle);
        var shares = AtLeastSpecks([
            .. problem.Fleet.Zip(team.IsStuck, (robot, isStuck) => isStuck ? 0 : RoomAccess.RateOf(robot)),
        ]);
        var first = timer.Divide(shares, usual);
        if (problem.Fleet.Length == 1)
            return timer.WithFullRoutes(first);
        if (problem.Fleet.Any(robot => robot.Vehicle!.ReadyIn > 0) && double.IsFinite(first.Finish))
        {
            shares = AtLeastSpecks(LateShares.From(first));
            first = timer.Divide(shares, usual);
        }

        progress.Report(0.1);
        var chosen = InBestStyle(first, shares);
        progress.Report(0.4);
        var moves = timer.CanMoveBorders ? settings.Moves : 0;
        var best = search.Improve(timer.WithFullRoutes(chosen), RouteEffort.Full, settings.FullRounds, moves);

        progress.Report(0.9);
        return timer.InForce(usual) is { } inForce && !best.IsBetterThan(inForce, WorthReplanning) ? inForce : best;
    }

    private static double[] AtLeastSpecks(double[] rates)
    {
        var most = rates.Max();
        return Array.ConvertAll(rates, rate => most > 0 ? Math.Max(rate / most, LeastWeight) : 1);
    }

    /// <summary>The best plan of the leading styles, once their shares are corrected on quick routes.</summary>
    private TimedPlan InBestStyle(TimedPlan first, double[] shares)
    {
        var others = timer.Drafts(shares, OtherStyles(first), first.Plan.StrandedRobots);
        TimedPlan[] finalists = [.. others.Prepend(first).OrderBy(plan => plan.Objective).Take(settings.Finalists)];
        var corrected = SideBySide.Run(finalists.Length, i =>
            search.Improve(finalists[i], RouteEffort.Quick, settings.QuickRounds, moves: 0)
        );
        return corrected.MinBy(plan => plan.Objective)!;
    }

    /// <summary>Straight cuts: in any direction, and along each that suits passes over the whole workspace.</summary>
    private BorderStyle[] OtherStyles(TimedPlan first)
    {
        // Another style would move most of the work in a re-plan.
        var isFree = timer.CanMoveBorders && problem.Options.SweepAngle is null && problem.Previous.Length == 0;
        if (!isFree || problem.Fleet.Length > MostRobotsForStyles)
            return [];

        var ground = problem.Ground;
        var room = router.TerritoryOf(0, ground, first.Starts[0]).Working;
        var units = problem.Surface.UnitsAt(ground.Bounds.Centre.Y);
        var directions = room.Figure.IsEmpty
            ? []
            : PassDirections.Of(room, problem.Fleet[0].Vehicle!.Swath, settings.Directions);
        var angles = directions.Select(direction => (double?)problem.Space.Frame.Degrees(direction, units));
        return [new(Angle: null), .. angles.Select(angle => new BorderStyle(angle))];
    }
}
