using FleetPartition.Core.Balancing;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Planning;
using FleetPartition.Core.Reporting;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Scheduling;
using FleetPartition.Core.Shifts;

namespace FleetPartition.Core;

/// <summary>Divides a workspace between robots.</summary>
/// <remarks>
/// <para>
/// Every answer is verified before it is returned. Its regions are valid polygons that cover the workspace, do not
/// overlap, and share their borders vertex for vertex. Each holds its robot's start. Each share is within 1e-9 of all
/// the work (1e-7 on the ellipsoid), give or take the rounding of the coordinates. With <see cref="Method.Compact"/>,
/// each region is one polygon with a connected interior. The same problem always gives the same answer.
/// </para>
/// <para>
/// Three things relax a promise, and the answer says so: a workspace in several parts, robots kept in their parts,
/// and starts as hints. With progress, regions follow the routes and only tile the workspace. Both methods may be called from many threads at once.</para>
/// </remarks>
public static class Partitioner
{
    /// <summary>Refuses a problem as <see cref="Partition"/> would, without dividing it.</summary>
    /// <exception cref="InvalidProblemException">The problem cannot be solved as given.</exception>
    public static void Validate(Problem problem, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Cleaner.Clean(problem, cancellation);
    }

    /// <summary>Gives each robot its region. Progress runs from 0 to 1.</summary>
    /// <exception cref="InvalidProblemException">The problem cannot be solved as given.</exception>
    /// <exception cref="PartitionFailedException">No answer passed verification.</exception>
    public static Partition Partition(
        Problem problem,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        var meter = new ProgressMeter(progress);
        meter.Report(0);
        var clean = Cleaner.Clean(problem, cancellation);
        var partition =
            clean.Shift is not null ? new ShiftPlanner(clean, cancellation).Plan()
            : clean.Options.Balance == Balance.Time ? ByTime(clean, meter, cancellation)
            : ByWork(clean, meter, cancellation);
        meter.Report(1);
        return partition;
    }

    private static Partition ByWork(CleanProblem problem, ProgressMeter meter, CancellationToken cancellation)
    {
        var planner = new Planner(problem, new WidthCheck(problem), meter, cancellation);
        var fleet = problem.Options.Routes ? new FleetRouter(problem, cancellation) : null;
        var plan = SideBySide.Beside(planner.Plan, () => PrepareApproaches(problem), () => fleet?.Prepare());
        var partition = Reporter.Report(problem, plan, cancellation);
        return fleet?.AddRoutes(partition, plan.Regions) ?? partition;
    }

    /// <summary>Erodes what approach paths will need, so that this can run while the regions are found.</summary>
    private static void PrepareApproaches(CleanProblem problem)
    {
        if (problem.Options.StartMode == StartMode.Hint && problem.Space.Width > 0)
            _ = problem.Space.InnerRooms;
    }

    private static Partition ByTime(CleanProblem problem, ProgressMeter meter, CancellationToken cancellation)
    {
        var fleet = new FleetRouter(problem, cancellation);
        var timed = SideBySide.Beside(
            () => FleetBalancer.Plan(problem, fleet.Terrain, meter, cancellation),
            () => PrepareApproaches(problem),
            fleet.Prepare
        );
        RegionRoute.ThrowIfRefused(timed.Routes);

        var shared = timed.Problem with { Notices = [.. problem.Notices, .. BalanceNotices.Of(problem)] };
        var partition = Reporter.Report(shared, timed.Plan, cancellation, timed.Starts);
        return problem.Options.Routes
            ? fleet.AddRoutes(partition, timed.Plan.Regions, (timed.Territories, timed.Routes))
            : partition;
    }
}
