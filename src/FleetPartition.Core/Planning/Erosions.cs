using System.Collections.Concurrent;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Dividing;
using FleetPartition.Core.Travel;
using FleetPartition.Core.Verification;

namespace FleetPartition.Core.Planning;

/// <summary>
/// What is kept of eroding a problem's ground by the robots' width. All its planners can share one, on any thread.
/// </summary>
internal sealed class Erosions(CleanProblem problem, CancellationToken cancellation)
{
    private readonly ConcurrentDictionary<int, ErodedGround> parts = [];

    public WidthCheck Widths { get; } = new(problem, cancellation);

    /// <summary>The eroded ground of a part, for paths in the frame of its plots.</summary>
    public ErodedGround Of(int part, Plot plot) =>
        parts.GetOrAdd(part, _ => new ErodedGround([plot.Rings], plot.RobotWidth, cancellation));
}
