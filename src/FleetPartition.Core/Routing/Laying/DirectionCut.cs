using System.Runtime.InteropServices;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Covering;

namespace FleetPartition.Core.Routing.Laying;

/// <summary>Divides ground between two directions so that it needs the fewest passes, by a minimum cut.</summary>
/// <remarks>
/// The nodes are the points at which passes of the two directions cross, and the links are the passes between them.
/// A pass end costs 1, and so does a link between nodes that take different directions, as a pass ends there.
/// </remarks>
internal sealed class DirectionCut
{
    private const int None = -1;

    /// <summary>A node's links: back and on along the first direction, then the same along the second.</summary>
    private const int Links = 4;

    /// <summary>
    /// A cell must save this many pass ends to pay for the way there and for its part of a pass too many.
    /// </summary>
    private const int LeastSaving = 3;

    private readonly Cell first;
    private readonly List<double> along = [];
    private readonly int[] firstNodeOfLine;
    private readonly int[] neighbours;
    private readonly int[] capacities;

    /// <summary>
    /// The pass ends of the first direction at each node, less those of the second and the flow sent.
    /// </summary>
    private readonly int[] excess;
    private readonly bool[] turned;

    public DirectionCut(Cell first, Cell second, CancellationToken cancellation)
    {
        this.first = first;
        firstNodeOfLine = new int[first.Lines.Count + 1];
        var crossings = FindCrossings(second);
        neighbours = new int[Links * crossings.Count];
        Array.Fill(neighbours, None);
        capacities = new int[neighbours.Length];
        excess = new int[crossings.Count];
        turned = new bool[crossings.Count];
        Link(crossings.ConvertAll(crossing => crossing.First), first.Passes.Count, link: 0, endCost: 1);
        Link(crossings.ConvertAll(crossing => crossing.Second), second.Passes.Count, link: 2, endCost: -1);
        Saturate(cancellation);
        Saving = KeepWorthwhile();
    }

    /// <summary>The pass ends that the second direction saves.</summary>
    public int Saving { get; }

    /// <summary>The ground that keeps the first direction, and that which takes the second.</summary>
    public (List<Dash> Kept, List<Dash> Turned) Divide(Hatch hatch)
    {
        var kept = new List<Dash>(first.Ground.Count);
        var others = new List<Dash>(first.Ground.Count);
        var step = first.Lines.Spacing / 2;
        foreach (var dash in first.Ground)
        {
            var from = dash.From;
            var side = IsTurned(hatch.PointAt(dash.Row, from));
            var steps = (int)Math.Ceiling(dash.Length / step);
            for (var i = 1; i <= steps; i++)
            {
                var (before, after) = (dash.From + dash.Length * (i - 1) / steps, dash.From + dash.Length * i / steps);
                if (IsTurned(hatch.PointAt(dash.Row, after)) == side)
                    continue;
                for (var halving = 0; halving < 10; halving++)
                {
                    var middle = (before + after) / 2;
                    (before, after) =
                        IsTurned(hatch.PointAt(dash.Row, middle)) == side ? (middle, after) : (before, middle);
                }

                (side ? others : kept).Add(new Dash(dash.Row, from, after));
                from = after;
                side = !side;
            }

            if (from < dash.To)
                (side ? others : kept).Add(dash with { From = from });
        }

        return (kept, others);
    }

    /// <summary>
    /// A point follows the nearest node of its own strip, or of the next if a wall hides its own line.
    /// </summary>
    private bool IsTurned(Vec point)
    {
        var lines = first.Lines;
        var (x, offset) = (lines.Direction.Dot(point), lines.Direction.Cross(point));
        var line = lines.LineAt(offset);
        var (node, distance) = Nearest(line, x);
        if (distance > lines.Spacing)
        {
            for (var other = Math.Max(0, line - 1); other <= Math.Min(lines.Count - 1, line + 1); other++)
            {
                var next = Nearest(other, x);
                var gap = next.Distance + Math.Abs(offset - lines.Offset(other));
                if (gap < distance)
                    (node, distance) = (next.Node, gap);
            }
        }

        return node != None && turned[node];
    }

    private (int Node, double Distance) Nearest(int line, double x)
    {
        var (low, high) = (firstNodeOfLine[line], firstNodeOfLine[line + 1] - 1);
        if (low > high)
            return (None, double.MaxValue);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (along[middle] + along[middle + 1] < 2 * x)
                low = middle + 1;
            else
                high = middle;
        }

        return (low, Math.Abs(along[low] - x));
    }

    /// <summary>
    /// The two passes of each node. Nodes come by line and then along it, so in order along either pass.
    /// </summary>
    private List<(int First, int Second)> FindCrossings(Cell second)
    {
        var passesOfLine = new List<int>?[second.Lines.Count];
        foreach (var (index, pass) in second.Passes.Index())
            (passesOfLine[pass.Line] ??= []).Add(index);
        var (lines, otherLines) = (first.Lines, second.Lines);
        var rate = otherLines.Direction.Cross(lines.Direction);
        List<(int First, int Second)> crossings = [];
        foreach (var (index, pass) in first.Passes.Index())
        {
            var atZero = otherLines.Direction.Cross(lines.PointAt(pass.Line, 0));
            var (begin, end) = (
                otherLines.LineAt(atZero + rate * pass.From),
                otherLines.LineAt(atZero + rate * pass.To)
            );
            for (var count = 0; count <= Math.Abs(end - begin); count++)
            {
                var line = begin + count * Math.Sign(rate);
                var x = (otherLines.Offset(line) - atZero) / rate;
                if (x < pass.From || x > pass.To)
                    continue;
                var onOther = otherLines.Direction.Dot(lines.PointAt(pass.Line, x));
                foreach (var otherIndex in CollectionsMarshal.AsSpan(passesOfLine[line]))
                {
                    var other = second.Passes[otherIndex];
                    if (onOther < other.From || onOther > other.To)
                        continue;
                    crossings.Add((index, otherIndex));
                    along.Add(x);
                    firstNodeOfLine[pass.Line + 1]++;
                    break;
                }
            }
        }

        for (var line = 0; line < lines.Count; line++)
            firstNodeOfLine[line + 1] += firstNodeOfLine[line];
        return crossings;
    }

    private void Link(List<int> passOfNode, int passCount, int link, int endCost)
    {
        var last = new int[passCount];
        Array.Fill(last, None);
        foreach (var (node, pass) in passOfNode.Index())
        {
            if (last[pass] == None)
            {
                excess[node] += endCost;
            }
            else
            {
                neighbours[Links * node + link] = last[pass];
                neighbours[Links * last[pass] + link + 1] = node;
                capacities[Links * node + link] = 1;
                capacities[Links * last[pass] + link + 1] = 1;
            }

            last[pass] = node;
        }

        foreach (var node in last.Where(node => node != None))
            excess[node] += endCost;
    }

    /// <summary>Sends each excess to the nearest deficit. The nodes from which none can be reached turn.</summary>
    private void Saturate(CancellationToken cancellation)
    {
        var arrival = new int[excess.Length];
        var seenIn = new int[excess.Length];
        var search = 0;
        List<int> queue = [];
        for (var source = 0; source < excess.Length; source++)
        {
            while (excess[source] > 0 && !turned[source])
            {
                cancellation.ThrowIfCancellationRequested();
                search++;
                queue.Clear();
                queue.Add(source);
                seenIn[source] = search;
                var head = 0;
                for (; head < queue.Count && excess[queue[head]] >= 0; head++)
                {
                    for (var link = Links * queue[head]; link < Links * (queue[head] + 1); link++)
                    {
                        var next = neighbours[link];
                        if (capacities[link] == 0 || seenIn[next] == search || turned[next])
                            continue;
                        seenIn[next] = search;
                        arrival[next] = link;
                        queue.Add(next);
                    }
                }

                if (head < queue.Count)
                    Send(source, queue[head], arrival);
                else
                    queue.ForEach(node => turned[node] = true);
            }
        }
    }

    private void Send(int source, int sink, int[] arrival)
    {
        excess[source]--;
        excess[sink]++;
        for (var node = sink; node != source; node = arrival[node] / Links)
        {
            capacities[arrival[node]]--;
            capacities[Links * node + ((arrival[node] % Links) ^ 1)]++;
        }
    }

    /// <summary>The excess that is left in a connected group of turned nodes is what the group saves.</summary>
    private int KeepWorthwhile()
    {
        var total = 0;
        var seen = new bool[turned.Length];
        for (var seed = 0; seed < turned.Length; seed++)
        {
            if (!turned[seed] || seen[seed])
                continue;
            List<int> group = [seed];
            seen[seed] = true;
            for (var i = 0; i < group.Count; i++)
            {
                foreach (var next in neighbours.AsSpan(Links * group[i], Links))
                {
                    if (next == None || !turned[next] || seen[next])
                        continue;
                    seen[next] = true;
                    group.Add(next);
                }
            }

            var saving = group.Sum(node => excess[node]);
            if (saving >= LeastSaving)
                total += saving;
            else
                group.ForEach(node => turned[node] = false);
        }

        return total;
    }
}
