using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Ordering;

/// <summary>The cost of driving from the end of one track to the end of another, turns included.</summary>
/// <remarks>
/// Ends 0 and 1 are where the route begins and finishes. Track t has the ends 2t + 2 and 2t + 3. A path is searched
/// only when its cost is asked for, so callers try the bound first.
/// </remarks>
internal sealed class LinkCosts
{
    public const int Beginning = 0;
    public const int Finish = 1;

    private const int MostNeighbours = 10;
    private const int MostEndsInTable = 100;

    private readonly Assignment assignment;
    private readonly Transit transit;
    private readonly bool endsAnywhere;
    private readonly Vec[] points;

    /// <summary>The heading with which a robot leaves the track at each end.</summary>
    private readonly Vec[] headings;
    private readonly double[]? table;
    private readonly double[]? bounds;
    private readonly Dictionary<long, double> known = [];

    public LinkCosts(Assignment assignment, Transit transit, List<Vec[]> tracks, bool endsAnywhere)
    {
        this.assignment = assignment;
        this.transit = transit;
        this.endsAnywhere = endsAnywhere;
        var (start, home) = (assignment.Territory.Start, assignment.Territory.Home);
        points = [start.Entry, home.Entry, .. tracks.SelectMany(track => new[] { track[0], track[^1] })];
        headings =
        [
            start.Entry - start.Point,
            home.Entry - home.Point,
            .. tracks.SelectMany(track => new[] { track[0] - track[1], track[^1] - track[^2] }),
        ];
        if (Count <= MostEndsInTable)
        {
            table = new double[Count * Count];
            bounds = new double[Count * Count];
            Array.Fill(table, double.NaN);
        }
        var tree = new BoxTree(Array.ConvertAll(points, point => Box.Of(point, point)));
        List<int> found = [];
        Neighbours = [.. Enumerable.Range(0, Count).Select(end => NeighboursOf(end, tree, found))];
    }

    public int Count => points.Length;

    /// <summary>For each end, the ends that may be cheapest to go on to, by their bounds.</summary>
    public (int End, double Bound)[][] Neighbours { get; }

    /// <summary>The work that searching for paths has taken.</summary>
    public long Steps => transit.Steps;

    public double this[int from, int to]
    {
        get
        {
            if (from > to)
                (from, to) = (to, from);
            if (table is not null)
            {
                ref var entry = ref table[from * Count + to];
                if (double.IsNaN(entry))
                    entry = Search(from, to);
                return entry;
            }

            var key = from * (long)Count + to;
            if (known.TryGetValue(key, out var cost))
                return cost;
            cost = Search(from, to);
            known.Add(key, cost);
            return cost;
        }
    }

    /// <summary>Whether a link costs less than a limit.</summary>
    public bool IsBelow(int from, int to, double limit) =>
        Distance(from, to) < limit && Bound(from, to) < limit && this[from, to] < limit;

    public double Distance(int from, int to) => IsFree(from, to) ? 0 : points[from].DistanceTo(points[to]);

    /// <summary>The cost along a straight line. No path is shorter, or turns less.</summary>
    public double Bound(int from, int to)
    {
        if (bounds?[from * Count + to] is { } known and > 0)
            return known;
        var bound = IsFree(from, to)
            ? 0
            : assignment.Steering.Cost(new Pose(points[from], headings[from]), new Pose(points[to], -headings[to]));
        if (bounds is not null)
            (bounds[from * Count + to], bounds[to * Count + from]) = (bound, bound);
        return bound;
    }

    private bool IsFree(int from, int to) => endsAnywhere && (from == Finish || to == Finish);

    private double Search(int from, int to)
    {
        if (IsFree(from, to))
            return 0;
        assignment.Cancellation.ThrowIfCancellationRequested();

        // A surcharge makes the robot finish one piece of its ground before it crosses others' to the next.
        var crosses = from > Finish && !transit.StaysInRegion(points[from], points[to]);
        var surcharge = crosses ? assignment.TurnCost + 4 * assignment.Swath : 0;
        return surcharge
            + assignment.Steering.Cost(headings[from], transit.Shortest(points[from], points[to]), -headings[to]);
    }

    private (int End, double Bound)[] NeighboursOf(int end, BoxTree tree, List<int> found)
    {
        var wanted = Math.Min(Count, MostNeighbours + 4);
        found.Clear();
        for (var distance = 3 * assignment.Swath; found.Count < wanted; distance *= 1.5)
        {
            assignment.Cancellation.ThrowIfCancellationRequested();
            tree.Near(points[end], points[end], distance, found);
        }

        if (endsAnywhere && !found.Contains(Finish))
            found.Add(Finish);
        found.RemoveAll(other => other / 2 == end / 2);
        var neighbours = new (int End, double Bound)[found.Count];
        for (var i = 0; i < neighbours.Length; i++)
            neighbours[i] = (found[i], Bound(end, found[i]));
        Array.Sort(neighbours, (one, other) =>
            one.Bound != other.Bound ? one.Bound.CompareTo(other.Bound) : one.End - other.End
        );
        return neighbours[..Math.Min(MostNeighbours, neighbours.Length)];
    }
}
