using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Verification;

namespace FleetPartition.Core.Planning;

/// <summary>Decides whether a re-plan is needed at all.</summary>
internal static class PlanInForce
{
    /// <summary>The previous regions, if they are for today's fleet and keep every promise. Otherwise null.</summary>
    public static Plan? IfItIsRight(CleanProblem problem, WidthCheck widths, CancellationToken cancellation)
    {
        var isSameFleet =
            problem.Previous.Length == problem.Fleet.Length && problem.Fleet.All(robot => robot.Previous is not null);
        if (!isSameFleet)
            return null;

        var regions = Array.ConvertAll(problem.Fleet, robot => robot.Previous!.Region);
        return Verifier.Check(problem, regions, cancellation).Plan is { } plan ? widths.Measure(plan) : null;
    }
}
