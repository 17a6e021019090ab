using System.Text;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Fields2Cover;

/// <summary>
/// A goal of the ComputeCoveragePath action of Nav2's coverage server, and the figures that it states.
/// </summary>
internal static class CoverageGoal
{
    /// <summary>The server ignores a width or an angle that comes without its mode. Rings are closed.</summary>
    public static byte[] Of(Shape field, string frame, double headland, double degrees)
    {
        var points = field
            .AllRings()
            .SelectMany(ring =>
                ring.Closed()
                    .Select(point => $"  - {{axis1: {YamlFloat.Of(point.X)}, axis2: {YamlFloat.Of(point.Y)}}}")
                    .Prepend("- coordinates:")
            );
        var radians = YamlFloat.Of(double.DegreesToRadians(degrees));
        string[] lines =
        [
            $"frame_id: \"{frame}\"",
            $"generate_headland: {(headland > 0 ? "true" : "false")}",
            $"headland_mode: {{mode: CONSTANT, width: {YamlFloat.Of(headland)}}}",
            $"swath_mode: {{objective: LENGTH, mode: SET_ANGLE, best_angle: {radians}}}",
            "polygons:",
            .. points,
        ];
        return Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n");
    }

    /// <summary>In the map's unit. By default it keeps the robot's body within the region.</summary>
    public static double HeadlandOf(Plan plan) =>
        plan.Options.Headland / plan.Metres ?? plan.Problem.Options.RobotWidth / 2;

    /// <summary>The convex cells and the best sweep angle of any ground: those of a robot that has it all.</summary>
    public static Coverage CoverageOf(IReadOnlyList<Shape> ground, Frame frame, CancellationToken cancellation)
    {
        var alone = new Problem
        {
            Workspace = new() { Areas = ground, Frame = frame },
            Robots = [new() { Id = "robot" }],
            Options = new() { Search = SearchLevel.Fast, IncludeCoverage = true },
        };
        return Partitioner.Partition(alone, null, cancellation).Regions[0].Coverage!;
    }
}
