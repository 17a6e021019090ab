using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Planning;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Balancing;

/// <summary>A verified plan with a route for each region.</summary>
/// <param name="Problem">The problem, with the shares that the plan has.</param>
/// <param name="Plan">The regions.</param>
/// <param name="Starts">Where each route begins.</param>
/// <param name="Territories">Each region as the router sees it.</param>
/// <param name="Routes">Each robot's route, not verified yet.</param>
/// <param name="Style">How its borders were laid.</param>
internal sealed record TimedPlan(
    CleanProblem Problem,
    Plan Plan,
    Vec[] Starts,
    Territory[] Territories,
    RegionRoute[] Routes,
    BorderStyle Style
)
{
    /// <summary>
    /// A route's time grows about as this power of its work, since turns and travel grow more slowly.
    /// </summary>
    private const double TimeExponent = 0.85;

    /// <summary>One correction changes a share by at most this factor.</summary>
    private const double MostCorrection = 1.7;

    /// <summary>
    /// A second that the mean robot waits for the last counts as this much of a second of finishing time.
    /// </summary>
    private const double WaitingWeight = 0.8;

    /// <summary>A robot keeps at least this part of an equal share, however late it is.</summary>
    private const double LeastShare = 0.01;

    /// <summary>When each robot finishes. One that has no work counts as 0, since no share changes its way home.</summary>
    public double[] Times { get; } =
        Array.ConvertAll(Routes, route =>
            route.Refusal is null && !route.Route.Legs.Any(leg => leg.Working) ? 0 : route.Time
        );

    public double Finish => Times.Max();

    public int IdleRobots => Times.Count(time => time == 0);

    public int[] Everyone => [.. Enumerable.Range(0, Times.Length)];

    /// <summary>The mean time of the robots that have work.</summary>
    public double Mean => Times.Where(time => time > 0).DefaultIfEmpty().Average();

    /// <summary>Whether the slowest robot takes no more than so many times the mean.</summary>
    public bool IsEven(double most) => double.IsFinite(Finish) && Finish <= most * Mean;

    /// <summary>
    /// What balancing makes least. Of two plans that finish at nearly the same time, the one in which the robots finish
    /// together is the better.
    /// </summary>
    public (int Stranded, int Idle, double Time) Objective =>
        (Plan.StrandedRobots, IdleRobots, double.IsFinite(Finish) ? Finish + WaitingWeight * (Finish - Mean) : Finish);

    /// <summary>Whether its objective is less than that of another plan, with the other's time scaled.</summary>
    public bool IsBetterThan(TimedPlan other, double scale = 1) =>
        Objective.CompareTo(other.Objective with { Time = scale * other.Objective.Time }) < 0;

    /// <summary>
    /// Shares that should give the robots of a group the same time. The group's share stays as it is.
    /// </summary>
    /// <param name="group">The robots.</param>
    /// <param name="step">1 for the whole correction, and less for a part of it.</param>
    public double[] CorrectedShares(int[] group, double step = 1)
    {
        var shares = Array.ConvertAll(Problem.Fleet, robot => robot.Share);
        var before = group.Sum(robot => shares[robot]);
        var common = CommonTime(group);

        // A robot with nothing in reach has no time to go by.
        foreach (var robot in group.Where(robot => Times[robot] > 0))
        {
            var ready = Problem.Fleet[robot].Vehicle!.ReadyIn;
            var factor = Math.Pow(Math.Max(0, common - ready) / (Times[robot] - ready), step / TimeExponent);
            shares[robot] = Math.Max(
                shares[robot] * Math.Clamp(factor, 1 / MostCorrection, MostCorrection),
                LeastShare / shares.Length
            );
        }

        var after = group.Sum(robot => shares[robot]);
        foreach (var robot in group)
            shares[robot] *= before / after;
        AreaLimits.Hold(Problem, shares, group);
        return shares;
    }

    /// <summary>
    /// The time at which the robots of a group would all finish, but for those that reach their most area sooner.
    /// </summary>
    public double CommonTime(int[] group)
    {
        int[] timed = [.. group.Where(robot => Times[robot] is > 0 and < double.PositiveInfinity)];
        if (timed.Length == 0)
            return 1;
        double Rate(int robot) => Problem.Fleet[robot].Share / Math.Pow(Times[robot], 1 / TimeExponent);
        var sharePerRate = timed.Sum(robot => Problem.Fleet[robot].Share) / timed.Sum(Rate);
        var shares = new double[Times.Length];
        foreach (var robot in timed)
            shares[robot] = sharePerRate * Rate(robot);
        AreaLimits.Hold(Problem, shares, timed);
        return Math.Pow(timed.Max(robot => shares[robot] / Rate(robot)), TimeExponent);
    }
}

/// <summary>How a plan's borders are laid.</summary>
/// <param name="Angle">The direction that they run along, in degrees, or null for the shortest.</param>
internal readonly record struct BorderStyle(double? Angle);
