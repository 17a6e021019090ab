using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Shifts;

/// <summary>The rooms that the robots of a shift get to.</summary>
internal sealed class FleetRooms
{
    private readonly CleanProblem problem;
    private readonly Terrain terrain;
    private readonly FreeSpace space;

    /// <summary>Each robot's own room, or null if it cannot drive or cannot get home.</summary>
    private readonly int?[] own;
    private readonly Lazy<int[]> all;

    public FleetRooms(CleanProblem problem, Terrain terrain)
    {
        this.problem = problem;
        this.terrain = terrain;
        space = problem.Space;
        own = Array.ConvertAll(problem.Fleet, robot =>
            robot.LostHome is null ? space.RoomFrom(space.Frame.FromChart(robot.Start!.Value)) : null
        );
        all = new(() => [.. own.OfType<int>().Distinct().SelectMany(WithDestinations).Distinct().Order()]);
    }

    /// <summary>The rooms whose ground the fleet has to cover.</summary>
    public int[] All => all.Value;

    public bool CanDrive(int robot) => own[robot] is not null;

    public bool GetsTo(int robot, int room) =>
        own[robot] is { } from
        && (from == room || (!problem.Options.KeepRobotsInParts && problem.Land.Crossing(from, room) is not null));

    /// <summary>Where a robot's centre may be at work in some rooms.</summary>
    public Figure Working(IEnumerable<int> rooms) =>
        terrain.Unfinished(space.Overlay.Collect([.. rooms.Select(room => space.Polygons[room])]));

    private IEnumerable<int> WithDestinations(int room) =>
        problem.Options.KeepRobotsInParts
            ? [room]
            : problem.Land.Destinations(room, other => space.Polygons[other].Area).Prepend(room);
}
