using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>
/// Exact shortest paths to a point or to regions, by A* over the corners of a graph. Not safe to share between threads.
/// </summary>
internal sealed class ShortestPaths(CornerGraph graph)
{
    private const int Source = -1;

    /// <summary>A bend away from a corner by less than this sine may be rounding.</summary>
    private const double SlightBend = 1e-3;

    private readonly Dictionary<Vec, View> views = [];
    private readonly PriorityQueue<int, double> open = new();
    private readonly Visit[] visits = new Visit[graph.VertexCount];
    private int search;
    private Vec start;

    /// <summary>The box that the estimates lead to, or null if the search spreads evenly.</summary>
    private Box? goal;

    /// <summary>The corners that all searches have looked at.</summary>
    public long Steps { get; private set; }

    /// <summary>The path between two points that do not see each other, with both its ends, or null.</summary>
    public Vec[]? RoundCorners(Vec from, Vec to)
    {
        Begin(from, Box.Of(to, to));
        foreach (var corner in ViewFrom(to).Corners)
            visits[corner].SeesGoalIn = search;

        // The estimate is exact at a corner that sees the goal, so the first such corner ends the search.
        while (Next(double.PositiveInfinity) is { } corner)
        {
            if (visits[corner].SeesGoalIn == search)
                return Trace(corner, to);
            GoOnFrom(corner);
        }

        return null;
    }

    /// <summary>The path to the nearest point of a region, or null. For a point of the region it is that point.</summary>
    /// <param name="from">The start.</param>
    /// <param name="region">The region's label in the graph.</param>
    /// <param name="bounds">A box that holds the region.</param>
    public Vec[]? ToRegion(Vec from, int region, Box bounds)
    {
        Begin(from, bounds);
        (int From, Vec Entry, double Length) best = (Source, from, double.PositiveInfinity);
        for (int? corner = Source; corner is { } at; corner = Next(best.Length))
        {
            foreach (var arrival in (at == Source ? ViewFrom(from) : graph.ViewFrom(at)).Arrivals)
                if (arrival.Region == region && Travelled(at) + arrival.Distance < best.Length)
                    best = (at, arrival.Entry, Travelled(at) + arrival.Distance);
            if (at != Source)
                GoOnFrom(at);
        }

        return best.Length == 0 ? [from]
            : double.IsFinite(best.Length) ? Trace(best.From, best.Entry)
            : null;
    }

    /// <summary>The length of the path to each of some number of regions, or infinity where none leads.</summary>
    public double[] ToEachRegion(Vec from, int regions)
    {
        Begin(from, null);
        var lengths = new double[regions];
        Array.Fill(lengths, double.PositiveInfinity);
        for (int? corner = Source; corner is { } at; corner = Next(double.PositiveInfinity))
        {
            var arrivals = (at == Source ? ViewFrom(from) : graph.ViewFrom(at)).Arrivals;
            Steps += arrivals.Length;
            foreach (var arrival in arrivals)
                lengths[arrival.Region] = Math.Min(lengths[arrival.Region], Travelled(at) + arrival.Distance);
            if (at != Source)
                GoOnFrom(at);
        }

        return lengths;
    }

    private void Begin(Vec from, Box? towards)
    {
        search++;
        open.Clear();
        (start, goal) = (from, towards);
        foreach (var corner in ViewFrom(from).Corners)
            Reach(corner, Source, from.DistanceTo(graph[corner]));
    }

    /// <summary>The open corner with the least estimate, if that is under a bound.</summary>
    private int? Next(double bound)
    {
        while (open.TryDequeue(out var corner, out var estimate) && estimate < bound)
        {
            if (visits[corner].DoneIn == search)
                continue;
            visits[corner].DoneIn = search;
            return corner;
        }

        return null;
    }

    private void GoOnFrom(int corner)
    {
        var visit = visits[corner];
        var here = graph[corner];
        var openSide = graph.OpenSide(corner, here - (visit.CameFrom == Source ? start : graph[visit.CameFrom]));
        foreach (var next in graph.ViewFrom(corner).Corners)
        {
            var step = graph[next] - here;
            if (openSide.Dot(step) <= SlightBend * step.Length + graph.Tolerance)
                Reach(next, corner, visit.Travelled + step.Length);
        }
    }

    private double Travelled(int corner) => corner == Source ? 0 : visits[corner].Travelled;

    private View ViewFrom(Vec point)
    {
        if (views.TryGetValue(point, out var view))
            return view;
        view = graph.ViewFrom(point);
        views.Add(point, view);
        return view;
    }

    private void Reach(int corner, int cameFrom, double travelled)
    {
        Steps++;
        ref var visit = ref visits[corner];
        if (visit.DoneIn == search || (visit.ReachedIn == search && visit.Travelled <= travelled))
            return;
        visit.ReachedIn = search;
        visit.Travelled = travelled;
        visit.CameFrom = cameFrom;
        open.Enqueue(corner, travelled + (goal?.DistanceTo(graph[corner]) ?? 0));
    }

    private Vec[] Trace(int last, Vec to)
    {
        List<Vec> path = [to];
        for (var corner = last; corner != Source; corner = visits[corner].CameFrom)
        {
            var point = graph[corner];
            if (point.DistanceTo(path[^1]) > graph.Tolerance && point.DistanceTo(start) > graph.Tolerance)
                path.Add(point);
        }

        path.Add(start);
        path.Reverse();
        return [.. path];
    }

    /// <summary>
    /// What is known of a corner. Each fact carries the number of its search, so none is ever cleared.
    /// </summary>
    private record struct Visit(double Travelled, int CameFrom, int ReachedIn, int DoneIn, int SeesGoalIn);
}
