using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>Simplifies open paths.</summary>
internal static class Polyline
{
    /// <summary>Where the line from a through b meets that from d through c, if that is beyond both b and c.</summary>
    public static Vec? Apex(Vec a, Vec b, Vec c, Vec d)
    {
        var (first, last) = (b - a, c - d);
        var across = first.Cross(last);
        var (beyondB, beyondC) = ((c - b).Cross(last) / across, (c - b).Cross(first) / across);
        return beyondB > 0 && beyondC > 0 && double.IsFinite(beyondB) ? b + first * beyondB : null;
    }

    /// <summary>Makes one bend of two that lie close together, where the room allows. The angle turned stays.</summary>
    public static Vec[] MergeBends(Vec[] path, Room room, double mostShift)
    {
        while (path.Length >= 4)
        {
            List<Vec> merged = [path[0]];
            for (var i = 1; i < path.Length; i++)
            {
                if (
                    i + 2 < path.Length
                    && Apex(merged[^1], path[i], path[i + 1], path[i + 2]) is { } apex
                    && apex.DistanceToSegment(path[i], path[i + 1]) <= mostShift
                    && room.Holds(merged[^1], apex)
                    && room.Holds(apex, path[i + 2])
                )
                {
                    merged.Add(apex);
                    i++;
                }
                else
                {
                    merged.Add(path[i]);
                }
            }

            if (merged.Count == path.Length)
                break;
            path = [.. merged];
        }

        return path;
    }

    /// <summary>Douglas and Peucker's simplification. With a room, every shortcut stays in it.</summary>
    public static Vec[] Simplify(Vec[] path, double deviation, Room? room = null)
    {
        List<Vec> kept = [path[0]];
        Stack<(int First, int Last)> open = [];
        open.Push((0, path.Length - 1));
        while (open.TryPop(out var range))
        {
            var (first, last) = range;
            var farthest = first + 1;
            var most = 0.0;
            for (var i = first + 1; i < last; i++)
            {
                var distance = path[i].DistanceToSegment(path[first], path[last]);
                if (distance <= most)
                    continue;
                farthest = i;
                most = distance;
            }

            if (last - first <= 1 || (most <= deviation && room?.Holds(path[first], path[last]) != false))
            {
                kept.Add(path[last]);
                continue;
            }

            open.Push((farthest, last));
            open.Push((first, farthest));
        }

        return [.. kept];
    }
}
