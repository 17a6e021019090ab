using FleetPartition.Core.Cleaning;
using FleetPartition.Jobs.Messages;
using FleetPartition.V1;

namespace FleetPartition.Jobs.Intake;

/// <summary>
/// Writes out what a problem only implies: the areas of its corridors, and the fleet that an area limit calls for.
/// </summary>
/// <remarks>The limits on size then hold for what is divided, and a stored job has all that a writer needs.</remarks>
internal static class ProblemCompletion
{
    public static bool IsNeeded(Problem problem) => problem.Workspace?.Corridors.Count > 0 || LacksFleet(problem);

    /// <exception cref="Core.InvalidProblemException">The problem cannot be solved as given.</exception>
    public static Problem Complete(Problem problem, CancellationToken cancellation)
    {
        if (problem.Workspace?.Corridors.Count > 0)
        {
            var areas = CorridorAreas.Of(problem.ToModel().Workspace, cancellation);
            problem.Workspace.Areas.Add(areas.ToMessage());
            problem.Workspace.Corridors.Clear();
        }

        if (LacksFleet(problem))
        {
            var fleet = Cleaner.Clean(problem.ToModel(), cancellation).Fleet;
            problem.Robots.Add(fleet.Select(robot => new Robot { Id = robot.Id }));
        }

        return problem;
    }

    private static bool LacksFleet(Problem problem) => problem is { Robots.Count: 0, Options.HasMaxArea: true };
}
