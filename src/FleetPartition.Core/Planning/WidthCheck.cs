using System.Collections.Concurrent;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Scheduling;
using FleetPartition.Core.Verification;

namespace FleetPartition.Core.Planning;

/// <summary>
/// Measures each robot's reach in a plan. A stranded robot is no violation, since no clear plan may exist, but the
/// answer must name it.
/// </summary>
/// <remarks>It keeps what it has measured, so one should serve all plans of a problem. Threads may share it.</remarks>
internal sealed class WidthCheck(CleanProblem problem)
{
    private readonly RouteFrame frame = problem.Space.Frame;
    private readonly ConcurrentDictionary<int, (Figure Region, Reach Reach)> latest = [];
    private readonly ReachGauge gauge = new(
        problem.Space,
        [
            .. problem
                .Fleet.Where(_ => problem.Options.StartMode == StartMode.Anchored)
                .Select(robot => robot.Start)
                .OfType<Vec>()
                .Select(problem.Space.Frame.FromChart),
        ]
    );

    /// <summary>The plan with each robot's reach, if the robots have a width.</summary>
    public Plan Measure(VerifiedPlan plan) =>
        new(
            plan,
            problem.Space.Width == 0
                ? null
                : SideBySide.Run(plan.Regions.Length, robot => Remembered(robot, plan.Regions[robot]))
        );

    /// <summary>The part of a region that its borders keep the robot from, or 0 if that is only corners.</summary>
    /// <param name="local">The frame of the region and the start.</param>
    /// <param name="rings">A connected region.</param>
    /// <param name="start">Where its robot stands, or null if it is set down where it has most room.</param>
    public double StrandedPart(LocalFrame local, Vec[][] rings, Vec? start)
    {
        Vec Moved(Vec point) => frame.FromChart(local.ToWorld(point));
        var moved = Array.ConvertAll(rings, ring => Array.ConvertAll(ring, Moved));
        var reach = gauge.Measure(moved, start is { } point ? Moved(point) : null);
        return reach.IsStranded ? reach.LostToBorders : 0;
    }

    /// <summary>Balancing measures many plans that differ in a few regions.</summary>
    private Reach Remembered(int robot, Figure region)
    {
        problem.Overlay.Cancellation.ThrowIfCancellationRequested();
        if (latest.TryGetValue(robot, out var known) && known.Region.IsSameAs(region))
            return known.Reach;
        var reach = Measure(problem.Fleet[robot], region);
        latest[robot] = (region, reach);
        return reach;
    }

    private Reach Measure(FleetRobot robot, Figure region)
    {
        var pieces = Array.ConvertAll(region.Parts(), piece =>
            gauge.Measure(piece.Map(frame.FromChart).Rings, AnchorIn(robot, piece))
        );
        var worst = pieces.MaxBy(piece => piece.Area - piece.Reached)!;
        return new Reach(
            pieces.Sum(piece => piece.Area),
            pieces.Sum(piece => piece.Reached),
            pieces.Sum(piece => piece.Possible),
            () => worst.FindNarrowPlace() is { } place ? frame.ToChart(place) : null
        );
    }

    /// <summary>A robot is brought to its pieces in other parts of the workspace.</summary>
    private Vec? AnchorIn(FleetRobot robot, Figure piece) =>
        problem.Options.StartMode == StartMode.Anchored
        && robot.Start is { } start
        && robot.Part == Verifier.PartOf(problem, piece)
            ? frame.FromChart(start)
            : null;
}
