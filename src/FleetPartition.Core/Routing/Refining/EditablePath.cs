using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Covering;

namespace FleetPartition.Core.Routing.Refining;

/// <summary>A vertex of a path, with the segment that leaves it.</summary>
internal sealed class Node(Vec point, Purpose purpose)
{
    public Vec Point { get; } = point;

    public Purpose Purpose { get; set; } = purpose;

    public Node? Previous { get; set; }

    public Node? Next { get; set; }

    /// <summary>It holds the middle of a long segment in place, so that edits of its ends stay local.</summary>
    public bool IsPinned { get; init; }

    public bool IsRemoved { get; set; }

    /// <summary>The price of ground at which no edit here paid, or 0 if it has not been tried.</summary>
    public double SettledAt { get; set; }

    public bool Works => Next is not null && Purpose != Purpose.Transit;

    public bool IsMovable => !IsPinned && Works && Previous is { Works: true };
}

/// <summary>A path as a linked list, with the ground that it leaves uncovered.</summary>
internal sealed class EditablePath
{
    /// <summary>How far from its ends a long segment is pinned, in swaths.</summary>
    public const double FreeEnd = 2.5;

    /// <summary>This part of the allowance is no loss of ground.</summary>
    private const double Rounding = 1e-6;

    private readonly Assignment assignment;

    /// <param name="assignment">What is to be covered.</param>
    /// <param name="steps">The points, each with what is done on the way to it.</param>
    public EditablePath(Assignment assignment, List<Step> steps)
    {
        this.assignment = assignment;
        First = new Node(steps[0].Point, Purpose.Transit);
        var last = First;
        var freeEnd = FreeEnd * assignment.Swath;
        foreach (var (point, purpose) in steps)
        {
            var from = last.Point;
            var length = from.DistanceTo(point);
            if (length <= assignment.ShortestStep)
                continue;
            last.Purpose = purpose;
            if (purpose != Purpose.Transit && length > 2.4 * freeEnd && assignment.IsFine)
            {
                last = Append(last, new Node(Vec.Lerp(from, point, freeEnd / length), purpose) { IsPinned = true });
                last = Append(last, new Node(Vec.Lerp(point, from, freeEnd / length), purpose) { IsPinned = true });
            }
            last = Append(last, new Node(point, Purpose.Transit));
        }

        var working = Nodes().Where(node => node.Works).Select(node => new Edge(node.Point, node.Next!.Point));
        Cover = new CoverCount(assignment, working);
    }

    public Assignment Assignment => assignment;

    public Node First { get; }

    public CoverCount Cover { get; }

    /// <summary>The uncovered area beyond the allowance.</summary>
    public double Excess => Cover.UncoveredArea - assignment.Allowance;

    public IEnumerable<Node> Nodes()
    {
        for (var node = First; node is not null; node = node.Next)
            yield return node;
    }

    /// <summary>The points, each with what is done on the way to it.</summary>
    public List<Step> Steps() =>
        [.. Nodes().Select(node => new Step(node.Point, node.Previous?.Purpose ?? Purpose.Transit))];

    /// <summary>Adds the segments between two nodes to the cover with +1, or takes them away with -1.</summary>
    public void Count(Node from, Node to, int change)
    {
        for (var node = from; node != to; node = node.Next!)
            if (node.Works)
                Cover.Change(node.Point, node.Next!.Point, change);
    }

    /// <summary>Puts other nodes between two. The caller counts the old segments out and the new ones in.</summary>
    public static void Splice(Node from, Node? to, IEnumerable<Node> between)
    {
        for (var node = from.Next; node != to; node = node.Next)
            node!.IsRemoved = true;
        var last = between.Aggregate(from, Append);
        last.Next = to;
        to?.Previous = last;
        foreach (var node in (ReadOnlySpan<Node?>)[from.Previous, from, to, to?.Next])
            node?.SettledAt = 0;
    }

    /// <summary>Puts a pinned node on a segment.</summary>
    public Node Pin(Node from, Vec point)
    {
        var to = from.Next!;
        Count(from, to, -1);
        Splice(from, to, [new Node(point, from.Purpose) { IsPinned = true }]);
        Count(from, to, 1);
        return from.Next!;
    }

    /// <summary>
    /// Makes transit of the segments between two nodes, unless that uncovers ground beyond an excess over the allowance.
    /// </summary>
    public bool TryStopWork(Node from, Node to, double mostExcess)
    {
        var before = Excess;
        Count(from, to, -1);
        if (Excess > Math.Max(mostExcess, before + Rounding * assignment.Allowance))
        {
            Count(from, to, 1);
            return false;
        }

        for (var node = from; node != to; node = node.Next!)
            node.Purpose = Purpose.Transit;
        return true;
    }

    private static Node Append(Node last, Node node)
    {
        last.Next = node;
        node.Previous = last;
        return node;
    }
}
