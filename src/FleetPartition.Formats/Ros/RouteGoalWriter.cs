using System.Text;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Ros;

/// <summary>
/// Writes each sortie as a goal of one of Nav2's actions, with only the fields that all releases have.
/// </summary>
internal static class RouteGoalWriter
{
    /// <summary>
    /// In metres. Nav2's controllers look at the poses near the robot, and not at the lines between them.
    /// </summary>
    private const double PoseSpacing = 0.1;

    /// <summary>All paths together: 200 km, in files of about 300 MB.</summary>
    private const double MostPoses = 2e6;

    /// <summary>
    /// Goals of FollowWaypoints: the corners after the start, each facing the way that the robot arrives.
    /// </summary>
    public static IEnumerable<NamedFile> WriteWaypoints(Plan plan) =>
        Write(plan, (frame, steps) => $"poses:\n{Poses(frame, "", steps.Select(step => (step.To, step.Heading)))}");

    /// <summary>
    /// Goals of FollowPath: close poses from the start on, each facing the way that the robot drives on.
    /// </summary>
    public static IEnumerable<NamedFile> WritePaths(Plan plan)
    {
        if (plan.Partition.Regions.Sum(region => region.Route?.Length) * plan.Metres / PoseSpacing > MostPoses)
            throw Refusal.CannotWrite(
                $"The paths would have more than the limit of {MostPoses:N0} poses in all. Use nav2-waypoints."
            );
        var loops = plan.Partition.Regions.Where(region =>
            region.Sorties.Any(legs => legs[0].Path[0] == legs[^1].Path[^1])
        );
        plan.Note("PATH_IS_LOOP", loops.Select(region => region.RobotId), names =>
            $"Paths of {names} end where they begin, so a goal checker that looks only at the last pose finishes them "
            + "at once. Plan with --route-end anywhere, or use nav2-waypoints."
        );
        return Write(plan, (frame, steps) =>
        {
            var poses = steps.SelectMany(step => step.Poses).Append((steps[^1].To, steps[^1].Heading));
            return $"path:\n  header: {{frame_id: {frame}}}\n  poses:\n{Poses(frame, "  ", poses)}";
        });
    }

    private static IEnumerable<NamedFile> Write(Plan plan, Func<string, Step[], string> goalOf)
    {
        var frame = LocalFrame.ForDoubles(plan);
        var names = new FileNames();
        var goals = (
            from region in plan.Partition.Regions
            let sorties = region.Sorties
            from sortie in sorties.Index()
            select (Name: names.ForSortie(region.RobotId, sortie.Index, sorties.Length), Legs: sortie.Item)
        ).ToList();
        return goals.Select(goal => File(goal.Name, goal.Legs)).Concat(frame.Files);

        NamedFile File(string name, Leg[] legs)
        {
            plan.Cancellation.ThrowIfCancellationRequested();
            Position[] points = [.. legs.SelectMany(leg => leg.Path).Select(frame.FromMap)];
            Step[] steps =
            [
                .. points
                    .Zip(points.Skip(1), (from, to) => new Step(from, to))
                    .Where(step => step.Length > 0)
                    .DefaultIfEmpty(new(points[0], points[0])),
            ];
            return new(name + ".yaml", Encoding.UTF8.GetBytes(goalOf(frame.Id, steps)));
        }
    }

    private static string Poses(string frame, string indent, IEnumerable<(Position At, double Heading)> poses) =>
        string.Concat(poses.Select(pose => $"{indent}- {Stamped(frame, pose.At, pose.Heading)}\n"));

    private static string Stamped(string frame, Position at, double heading)
    {
        var (z, w) = Math.SinCos(heading / 2);
        var position = $"position: {{x: {Number(at.X, 4)}, y: {Number(at.Y, 4)}}}";
        var orientation = $"orientation: {{z: {Number(z, 6)}, w: {Number(w, 6)}}}";
        return $"{{header: {{frame_id: {frame}}}, pose: {{{position}, {orientation}}}}}";
    }

    private static string Number(double value, int decimals) => YamlFloat.Of(Math.Round(value, decimals));

    private readonly record struct Step(Position From, Position To)
    {
        public double Length => double.Hypot(To.X - From.X, To.Y - From.Y);

        public double Heading => Math.Atan2(To.Y - From.Y, To.X - From.X);

        /// <summary>Evenly spaced, from its beginning to just before its end.</summary>
        public IEnumerable<(Position At, double Heading)> Poses
        {
            get
            {
                var count = Math.Ceiling(Length / PoseSpacing);
                for (var i = 0; i < count; i++)
                    yield return (
                        new(double.Lerp(From.X, To.X, i / count), double.Lerp(From.Y, To.Y, i / count)),
                        Heading
                    );
            }
        }
    }
}
