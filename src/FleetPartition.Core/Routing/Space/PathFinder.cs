using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Routing.Space;

/// <summary>Shortest paths within one room, by A* over its corners. Not safe to share between threads.</summary>
internal sealed class PathFinder(Room room)
{
    private const int Source = -1;

    /// <summary>A bend away from a corner by less than this sine may be rounding.</summary>
    private const double SlightBend = 1e-3;

    private readonly Dictionary<Vec, int[]> seenFrom = [];
    private readonly PriorityQueue<int, double> open = new();
    private Visit[] visits = [];
    private int search;

    /// <summary>The corners that all searches have looked at.</summary>
    public long Steps { get; private set; }

    /// <summary>The path between two points of one polygon, with both its ends.</summary>
    /// <exception cref="PartitionFailedException">There is none.</exception>
    public Vec[] Path(Vec from, Vec to)
    {
        if (room.Holds(from, to))
            return [from, to];
        var graph = room.Corners;
        if (visits.Length == 0)
            visits = new Visit[graph.VertexCount];
        search++;
        open.Clear();
        foreach (var corner in SeenFrom(to))
            visits[corner].SeesGoalIn = search;
        foreach (var corner in SeenFrom(from))
            Reach(graph, corner, Source, from.DistanceTo(graph[corner]), to);

        // The estimate is exact at a corner that sees the goal, so the first such corner ends the search.
        while (open.TryDequeue(out var corner, out _))
        {
            ref var visit = ref visits[corner];
            if (visit.SeesGoalIn == search)
                return Trace(graph, from, corner, to);
            if (visit.DoneIn == search)
                continue;
            visit.DoneIn = search;
            var here = graph[corner];
            var openSide = graph.OpenSide(corner, here - (visit.CameFrom == Source ? from : graph[visit.CameFrom]));
            foreach (var next in graph.SeenFrom(corner))
            {
                var step = graph[next] - here;
                if (openSide.Dot(step) <= SlightBend * step.Length + room.Tolerance)
                    Reach(graph, next, corner, visit.Travelled + step.Length, to);
            }
        }

        throw new PartitionFailedException("No path joins two points of connected ground.");
    }

    private int[] SeenFrom(Vec point)
    {
        if (seenFrom.TryGetValue(point, out var corners))
            return corners;
        corners = room.Corners.SeenFrom(point);
        seenFrom.Add(point, corners);
        return corners;
    }

    private void Reach(CornerGraph graph, int corner, int cameFrom, double travelled, Vec goal)
    {
        Steps++;
        ref var visit = ref visits[corner];
        if (visit.DoneIn == search || (visit.ReachedIn == search && visit.Travelled <= travelled))
            return;
        visit.ReachedIn = search;
        visit.Travelled = travelled;
        visit.CameFrom = cameFrom;
        open.Enqueue(corner, travelled + graph[corner].DistanceTo(goal));
    }

    private Vec[] Trace(CornerGraph graph, Vec from, int last, Vec to)
    {
        List<Vec> path = [to];
        for (var corner = last; corner != Source; corner = visits[corner].CameFrom)
            if (graph[corner].DistanceTo(path[^1]) > room.Tolerance && graph[corner].DistanceTo(from) > room.Tolerance)
                path.Add(graph[corner]);
        path.Add(from);
        path.Reverse();
        return [.. path];
    }

    /// <summary>
    /// What is known of a corner. Each fact carries the number of its search, so none is ever cleared.
    /// </summary>
    private record struct Visit(double Travelled, int CameFrom, int ReachedIn, int DoneIn, int SeesGoalIn);
}
