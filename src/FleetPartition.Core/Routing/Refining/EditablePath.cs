using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Refining;

/// <summary>What a robot does along a segment.</summary>
internal enum Purpose
{
    /// <summary>It may not work here.</summary>
    Transit,

    /// <summary>It drives from one track to the next, and works if that covers anything.</summary>
    Link,

    /// <summary>It works.</summary>
    Track,
}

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

    /// <summary>A link of no more swaths than this is part of the work, like the turn between two passes.</summary>
    private const double LongestWorkingLink = 4;

    private readonly Assignment assignment;

    /// <param name="assignment">What is to be covered.</param>
    /// <param name="steps">The points, each with what is done on the way to it.</param>
    public EditablePath(Assignment assignment, List<(Vec Point, Purpose Purpose)> steps)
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
    public List<(Vec Point, Purpose Purpose)> Steps() =>
        [.. Nodes().Select(node => (node.Point, node.Previous?.Purpose ?? Purpose.Transit))];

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

    /// <summary>The path, with long links as transit wherever the allowance lets them be.</summary>
    public List<Waypoint> Finish()
    {
        for (var node = First; node.Next is not null; )
        {
            var end = node;
            var length = 0.0;
            for (; end is { Works: true, Purpose: Purpose.Link }; end = end.Next!)
                length += end.Point.DistanceTo(end.Next!.Point);
            if (length > LongestWorkingLink * assignment.Swath || node == First || end.Next is null)
                StopWork(node, end);
            node = end.Next ?? end;
        }

        List<Waypoint> path = [new Waypoint(First.Point, false)];
        foreach (var node in Nodes().Skip(1))
        {
            var waypoint = new Waypoint(node.Point, node.Previous!.Works);
            if (
                path.Count > 1
                && path[^1].Working == waypoint.Working
                && path[^1].Point.DistanceToSegment(path[^2].Point, node.Point) <= assignment.ShortestStep / 4
            )
                path[^1] = waypoint;
            else
                path.Add(waypoint);
        }

        return path;
    }

    private static Node Append(Node last, Node node)
    {
        last.Next = node;
        node.Previous = last;
        return node;
    }

    /// <summary>Makes transit of a link from its longest segment outwards, so that it is one stretch.</summary>
    private void StopWork(Node from, Node to)
    {
        List<Node> link = [];
        for (var node = from; node != to; node = node.Next!)
            link.Add(node);
        if (link.Count == 0)
            return;
        var longest = link.IndexOf(link.MaxBy(node => node.Point.DistanceTo(node.Next!.Point))!);
        if (!TryStopWork(link[longest]))
            return;
        var (before, after) = (longest - 1, longest + 1);
        while (before >= 0 && TryStopWork(link[before]))
            before--;
        while (after < link.Count && TryStopWork(link[after]))
            after++;
    }

    private bool TryStopWork(Node node)
    {
        // The little that a link alone covers may come on top of the allowance.
        const double Overdraft = 0.03;
        Count(node, node.Next!, -1);
        if (Excess > Overdraft * assignment.Allowance)
        {
            Count(node, node.Next!, 1);
            return false;
        }

        node.Purpose = Purpose.Transit;
        return true;
    }
}
