using System.Collections.Concurrent;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Scheduling;

namespace FleetPartition.Core.Verification;

/// <summary>
/// Measures each robot's reach in a plan. A stranded robot is no violation, since no clear plan may exist, but the
/// answer must name it.
/// </summary>
/// <remarks>
/// It keeps each part's eroded ground, so one instance should serve all plans of a problem. Several threads may use it.
/// </remarks>
internal sealed class WidthCheck(CleanProblem problem, CancellationToken cancellation)
{
    private readonly ConcurrentDictionary<int, (LocalFrame Frame, ReachGauge Gauge)> gauges = [];
    private readonly ConcurrentDictionary<int, (Figure Region, Reach Reach)> latest = [];

    /// <summary>The gauge of a part, in the local frame of that part's bounds.</summary>
    public ReachGauge GaugeOf(int part) => gauges.GetOrAdd(part, NewGauge).Gauge;

    /// <param name="regions">Regions that tile the workspace.</param>
    public Reach[] Measure(Figure[] regions) =>
        SideBySide.Run(regions.Length, robot => Remembered(robot, regions[robot]));

    /// <summary>Balancing verifies many plans that differ in a few regions.</summary>
    private Reach Remembered(int robot, Figure region)
    {
        cancellation.ThrowIfCancellationRequested();
        if (latest.TryGetValue(robot, out var known) && known.Region.IsSameAs(region))
            return known.Reach;
        var reach = Measure(problem.Fleet[robot], region);
        latest[robot] = (region, reach);
        return reach;
    }

    private Reach Measure(FleetRobot robot, Figure region)
    {
        var pieces = new List<Reach>();
        foreach (var piece in region.Parts())
        {
            var part = Verifier.PartOf(problem, piece);
            var (frame, gauge) = gauges.GetOrAdd(part, NewGauge);

            // A robot is brought to its pieces in other parts of the workspace.
            var start = AnchorIn(robot, part) is { } anchor ? frame.ToLocal(anchor) : (Vec?)null;
            pieces.Add(InWorld(gauge.Measure(piece.Map(frame.ToLocal).Rings, start), frame));
        }

        var worst = pieces.MaxBy(piece => piece.Area - piece.Reached)!;
        return new Reach(
            pieces.Sum(piece => piece.Area),
            pieces.Sum(piece => piece.Reached),
            pieces.Sum(piece => piece.Possible),
            worst.FindNarrowPlace
        );
    }

    private Vec? AnchorIn(FleetRobot robot, int part) =>
        problem.Options.StartMode == StartMode.Anchored && robot.Part == part ? robot.Start : null;

    private (LocalFrame, ReachGauge) NewGauge(int part)
    {
        var ground = problem.Parts[part].Ground;
        var frame = new LocalFrame(ground.Bounds, problem.Surface);
        Vec[] starts = [.. problem.Fleet.Select(robot => AnchorIn(robot, part)).OfType<Vec>().Select(frame.ToLocal)];
        return (
            frame,
            new ReachGauge(
                ground.Map(frame.ToLocal).Rings,
                problem.Options.RobotWidth / frame.Unit,
                starts,
                cancellation
            )
        );
    }

    private static Reach InWorld(Reach local, LocalFrame frame)
    {
        var unit = frame.Unit * frame.Unit;
        return new Reach(local.Area * unit, local.Reached * unit, local.Possible * unit, () =>
            local.FindNarrowPlace() is { } place ? frame.ToWorld(place) : null
        );
    }
}
