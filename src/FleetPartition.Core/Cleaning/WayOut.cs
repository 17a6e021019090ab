using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Cleaning;

/// <summary>Leads a robot from a place that has been closed to where it fits. All is in the frame of routes.</summary>
/// <param name="space">Where robots fit today.</param>
/// <param name="before">Where they fitted when the plan in force was made.</param>
internal sealed class WayOut(FreeSpace space, Lazy<FreeSpace> before)
{
    private const int MostExitsTried = 200;

    /// <summary>Whether a point was ground when the plan in force was made.</summary>
    public bool WasGround(Vec point) => !before.Value.Ground.Figure.IsEmpty && before.Value.Ground.Holds(point);

    /// <summary>The shortest way into one of some rooms. It passes only walls that are new, if it can.</summary>
    /// <returns>Null if there is no such room.</returns>
    public Vec[]? From(Vec place, Func<int, bool> isGoal)
    {
        Vec[] exits =
        [
            .. Enumerable
                .Range(0, space.Polygons.Length)
                .Where(isGoal)
                .SelectMany(room => space.RoomAt(room).Edges)
                .Select(edge => edge.Nearest(place))
                .OrderBy(place.DistanceTo),
        ];
        return exits.Length == 0 ? null : RoundOldWalls(place, exits) ?? [place, exits[0]];
    }

    private Vec[]? RoundOldWalls(Vec place, Vec[] exits)
    {
        var old = before.Value;
        if (!WasGround(place) || old.EntryFrom(place) is not { } entry)
            return null;
        var room = old.RoomAt(old.IndexAt(entry));
        var paths = new RoomPaths(room);
        var (best, least) = (default(Vec[]), double.PositiveInfinity);
        foreach (
            var exit in exits.Where(room.Holds).Take(MostExitsTried).TakeWhile(exit => place.DistanceTo(exit) < least)
        )
        {
            var way = paths.Between(entry, exit);
            var length = Edge.OfPath(way).Sum(step => step.Length);
            if (length < least)
                (best, least) = (way, length);
        }

        return best is null || entry == place ? best : [place, .. best];
    }
}
