using System.Collections.Concurrent;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Travel;
using FleetPartition.Core.Verification;

namespace FleetPartition.Core.Planning;

/// <summary>
/// What is kept of eroding a problem's ground by the robots' width. All its planners can share one, on any thread.
/// </summary>
internal sealed class Erosions(CleanProblem problem, CancellationToken cancellation)
{
    private readonly ConcurrentDictionary<int, Lazy<ErodedGround>> parts = [];

    public WidthCheck Widths { get; } = new(problem, cancellation);

    /// <summary>The eroded ground of a part, for paths in the local frame of that part's bounds.</summary>
    public ErodedGround OfPart(int part) =>
        parts.GetOrAdd(part, _ => new Lazy<ErodedGround>(() => Erode(problem.Parts[part].Ground))).Value;

    /// <summary>The same for all of the ground.</summary>
    public ErodedGround OfWhole() => problem.Parts.Length == 1 ? OfPart(0) : Erode(problem.Ground);

    /// <summary>Erodes what approach paths will need, so that this can run while the regions are found.</summary>
    public void Prepare()
    {
        if (problem is { Options: { StartMode: StartMode.Hint, RobotWidth: > 0 }, Parts.Length: 1 })
            OfPart(0);
    }

    private ErodedGround Erode(Figure ground)
    {
        var frame = new LocalFrame(ground.Bounds, problem.Surface);
        return new ErodedGround(
            ground.Map(frame.ToLocal).Polygons,
            problem.Options.RobotWidth / frame.Unit,
            cancellation
        );
    }
}
