using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Fences;

/// <summary>
/// Keeps routes clear of the obstacles' fences. A robot width does that and leaves the regions whole. Hert and
/// Lumelsky's method takes no width, so it gets a safety margin.
/// </summary>
internal static class RouteClearance
{
    /// <summary>
    /// The distance from walls, in clearances. What is over 1 lets straight edges pass round a curve.
    /// </summary>
    private const double LeastRoom = 1.25;

    /// <summary>
    /// More room lets a fence go round an obstacle in fewer points, but closes the gaps between obstacles. It is given
    /// only up to half the swath, so that it leaves no strip along a wall unworked.
    /// </summary>
    private const double MostRoom = 2;

    public static ImportedMap ApplyTo(ImportedMap map, ExportOptions export)
    {
        var problem = map.Problem;
        var options = problem.Options;
        var workspace = problem.Workspace;
        if (workspace is { Obstacles: [], Corridors: [], Areas: [{ Holes: [] } only] } && only.ToPolygon().IsValid)
            return map;

        var metres = MapUnit.Of(workspace.Frame, map.Placement, workspace.Areas.SelectMany(area => area.Shell)).Metres;
        var clearance = export.FenceClearance / metres;
        var swath = problem.Robots.Min(robot => robot.Swath ?? options.Swath) ?? options.Swath;
        var room = UsesMargin(options)
            ? LeastRoom * clearance
            : Math.Clamp(swath > 0 ? swath.Value / 2 : 0, LeastRoom * clearance, MostRoom * clearance);
        if (room <= RoomIn(options))
            return map;

        var width = 2 * (room - options.SafetyMargin);
        var (cleared, flag) = UsesMargin(options)
            ? (options with { SafetyMargin = room }, $"--safety-margin {room * metres:G4}m")
            : (options with { RobotWidth = width }, $"--robot-width {width * metres:G4}m");
        var notice = new Notice
        {
            Code = "ROUTES_CLEAR_OF_FENCES",
            Message =
                $"To stay clear of the obstacles' fences, the routes keep {room * metres:G3} m from obstacles and from "
                + $"the boundary, as with {flag}. A smaller --fence-clearance lets them go nearer.",
        };
        return map with { Problem = problem with { Options = cleared }, Notices = [.. map.Notices, notice] };
    }

    /// <summary>Whether the routes of a plan were told to keep far enough from walls.</summary>
    public static bool WasAsked(Plan plan) =>
        RoomIn(plan.Problem.Options) * plan.Metres >= (1 + LeastRoom) / 2 * plan.Options.FenceClearance;

    /// <summary>The option that keeps the routes of a plan clear, with its value.</summary>
    public static string Remedy(Plan plan)
    {
        var room = LeastRoom * plan.Options.FenceClearance;
        return UsesMargin(plan.Problem.Options)
            ? $"--safety-margin {room:G4}m (safetyMargin in HTTP)"
            : $"--robot-width {2 * room:G4}m (robotWidth in HTTP)";
    }

    private static bool UsesMargin(PartitionOptions options) => options.Method == Method.HertLumelsky;

    private static double RoomIn(PartitionOptions options) => options.SafetyMargin + options.RobotWidth / 2;
}
