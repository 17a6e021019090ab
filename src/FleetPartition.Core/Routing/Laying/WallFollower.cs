using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Laying;

/// <summary>
/// Makes tracks along the outline of the room, for the ground there that straight passes cannot cover.
/// </summary>
/// <remarks>Any ground in reach that full passes leave lies within half a swath of that outline.</remarks>
internal sealed class WallFollower
{
    /// <summary>
    /// A track is cut at a corner after this many swaths, so that the route can leave the wall there.
    /// </summary>
    private const double ShortestPiece = 3;

    /// <summary>In half turns.</summary>
    private const double LeastCorner = 0.1;

    private readonly Assignment assignment;
    private readonly double deviation;
    private readonly Room room;
    private readonly int[] ringOf;
    private readonly int[] firstEdgeOf;

    /// <summary>How far round its ring each edge begins.</summary>
    private readonly double[] distances;
    private readonly double[] perimeters;

    /// <param name="assignment">What is to be covered.</param>
    /// <param name="deviation">How far a track may stray from a ragged outline.</param>
    public WallFollower(Assignment assignment, double deviation)
    {
        this.assignment = assignment;
        this.deviation = deviation;
        room = assignment.Room;
        var rings = room.Figure.Rings;
        ringOf = [.. rings.SelectMany((ring, index) => Enumerable.Repeat(index, ring.Length))];
        firstEdgeOf = new int[rings.Length];
        distances = new double[ringOf.Length];
        perimeters = new double[rings.Length];
        for (var edge = 0; edge < ringOf.Length; edge++)
        {
            if (edge > 0 && ringOf[edge] != ringOf[edge - 1])
                firstEdgeOf[ringOf[edge]] = edge;
            distances[edge] = perimeters[ringOf[edge]];
            perimeters[ringOf[edge]] += room.Edges[edge].Length;
        }
    }

    /// <summary>Tracks for the longer stretches of some ground, largest first, until only an area is left.</summary>
    /// <param name="ground">The ground.</param>
    /// <param name="areaLeft">The area that may be left.</param>
    /// <param name="gap">A track goes on over a gap this long.</param>
    public List<Vec[]> Follow(List<Dash> ground, double areaLeft, double gap)
    {
        var area = assignment.Hatch.Area(ground);
        List<Vec[]> tracks = [];
        if (area <= areaLeft)
            return tracks;
        var stretches = Stretches(ground, Math.Max(gap, 4 * assignment.Hatch.Spacing));
        foreach (
            var stretch in stretches
                .Where(each => each.To - each.From >= assignment.Swath)
                .OrderByDescending(each => each.Area)
        )
        {
            assignment.Cancellation.ThrowIfCancellationRequested();
            if (area <= areaLeft)
                break;
            area -= stretch.Area;
            var path = Polyline.Simplify(Trace(stretch), deviation, room);
            tracks.AddRange(
                CutAtCorners(Polyline.MergeBends(path, room, Transit.MergedBendShift * assignment.Swath), assignment)
            );
        }

        return tracks;
    }

    private List<RingStretch> Stretches(List<Dash> ground, double gap)
    {
        var hatch = assignment.Hatch;
        var feet = new List<RingStretch>?[perimeters.Length];
        foreach (var dash in ground)
        {
            assignment.Cancellation.ThrowIfCancellationRequested();
            var count = (int)Math.Ceiling(dash.Length / (gap / 2));
            for (var i = 0; i < count; i++)
            {
                var point = hatch.PointAt(dash.Row, dash.From + (i + 0.5) * dash.Length / count);
                var index = room.NearestEdge(point, assignment.Radius);
                if (index < 0)
                    continue;
                var edge = room.Edges[index];
                var at = distances[index] + point.NearestAlong(edge.From, edge.To) * edge.Length;
                (feet[ringOf[index]] ??= []).Add(
                    new RingStretch(ringOf[index], at, at, dash.Length / count * hatch.Spacing)
                );
            }
        }

        List<RingStretch> all = [];
        foreach (var ring in feet.OfType<List<RingStretch>>())
        {
            ring.Sort((one, other) => one.From.CompareTo(other.From));
            List<RingStretch> joined = [];
            foreach (var foot in ring)
            {
                if (joined.Count > 0 && foot.From <= joined[^1].To + gap)
                    joined[^1] = joined[^1] with { To = foot.To, Area = joined[^1].Area + foot.Area };
                else
                    joined.Add(foot);
            }

            var (first, last, perimeter) = (joined[0], joined[^1], perimeters[ring[0].Ring]);
            if (first.From + perimeter <= last.To + gap)
            {
                joined[^1] =
                    joined.Count == 1
                        ? last with
                        {
                            From = 0,
                            To = perimeter,
                        }
                        : last with
                        {
                            To = first.To + perimeter,
                            Area = first.Area + last.Area,
                        };
                if (joined.Count > 1)
                    joined.RemoveAt(0);
            }

            all.AddRange(joined);
        }

        return all;
    }

    private Vec[] Trace(RingStretch stretch)
    {
        var (first, count) = (firstEdgeOf[stretch.Ring], room.Figure.Rings[stretch.Ring].Length);
        var found = Array.BinarySearch(distances, first, count, stretch.From);
        var index = found >= 0 ? found : ~found - 1;
        var begins = distances[index];
        List<Vec> path = [];
        while (true)
        {
            assignment.Cancellation.ThrowIfCancellationRequested();
            var edge = room.Edges[index];
            if (path.Count == 0)
                path.Add(Vec.Lerp(edge.From, edge.To, Math.Min(1, (stretch.From - begins) / edge.Length)));
            var isLast = begins + edge.Length >= stretch.To;
            var end = isLast ? Vec.Lerp(edge.From, edge.To, (stretch.To - begins) / edge.Length) : edge.To;
            if (end.DistanceTo(path[^1]) > assignment.ShortestStep)
                path.Add(end);
            if (isLast)
                return [.. path];
            begins += edge.Length;
            index = first + (index - first + 1) % count;
        }
    }

    public static IEnumerable<Vec[]> CutAtCorners(Vec[] path, Assignment assignment)
    {
        var first = 0;
        var length = 0.0;
        for (var i = 1; i < path.Length; i++)
        {
            length += path[i - 1].DistanceTo(path[i]);
            var isEnd = i == path.Length - 1;
            if (!isEnd && length < ShortestPiece * assignment.Swath)
                continue;
            if (
                !isEnd
                && length < 3 * ShortestPiece * assignment.Swath
                && Steering.HalfTurns(path[i] - path[i - 1], path[i + 1] - path[i]) < LeastCorner
            )
                continue;
            if (length > assignment.ShortestStep)
                yield return path[first..(i + 1)];
            first = i;
            length = 0;
        }
    }

    /// <summary>A stretch of a ring, by distances round it, and the area of the ground beside it.</summary>
    private readonly record struct RingStretch(int Ring, double From, double To, double Area);
}
