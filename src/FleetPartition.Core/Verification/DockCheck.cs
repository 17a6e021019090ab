using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Verification;

/// <summary>Checks the way from each dock to the ground, which approaches and routes begin with.</summary>
internal static class DockCheck
{
    public static IEnumerable<Violation> Check(CleanProblem problem)
    {
        if (!problem.Fleet.Any(robot => robot.Dock is not null) || problem.Surroundings.Obstacles.Value.IsEmpty)
            yield break;
        var frame = new LocalFrame(problem.Ground.Bounds, problem.Surface);
        var overlay = new Overlay(default, CancellationToken.None);
        var obstacles = overlay.ToShapes(problem.Surroundings.Obstacles.Value.Map(frame.ToLocal));
        var wanted = (problem.Options.SafetyMargin + problem.Options.RobotWidth / 2) / frame.Unit;
        foreach (var robot in problem.Fleet.Where(robot => robot is { Dock: not null, IsLedOut: false }))
        {
            Vec[] way = [.. robot.WayIn.Append(robot.Start!.Value).Select(frame.ToLocal)];
            var least = 2 * Margins.OffGround * Math.Min(wanted, obstacles.Distance(overlay.ToPoint(way[0])));
            if (obstacles.Distance(overlay.ToLines([way])) <= least)
                yield return new(
                    Promise.ClearApproach,
                    $"The way from the dock of robot {Wording.Quoted(robot.Id)} comes too near to an obstacle."
                );
        }
    }
}
