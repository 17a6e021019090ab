using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Refining;

/// <summary>Bends a path towards the gaps that it leaves, where that pays at a price for uncovered ground.</summary>
internal sealed class Patcher(Assignment assignment, EditablePath path, Transit transit)
{
    private const int SegmentsTried = 3;

    /// <summary>A gap is met with this part of the radius, so that more than its farthest point is covered.</summary>
    private const double Reach = 0.92;

    private readonly Hatch hatch = assignment.Hatch;
    private readonly LocalEdit edit = new(assignment, path);
    private readonly List<int> found = [];
    private readonly List<Dash> bare = [];
    private List<Node> indexed = [];
    private BoxTree tree = new([]);

    /// <summary>Goes through the gaps, largest first, until the uncovered area is within the allowance.</summary>
    public void Sweep(double price)
    {
        Index();
        var gaps = hatch
            .Pieces(path.Cover.Uncovered(), gapInSpacings: 2)
            .Select(gap => (Ground: gap, Area: hatch.Area(gap)));
        foreach (var (gap, area) in gaps.OrderByDescending(gap => gap.Area))
        {
            assignment.Cancellation.ThrowIfCancellationRequested();
            if (path.Excess <= 0 || price * area < assignment.Swath / 4)
                return;
            if (StillUncovered(gap) is { Count: > 0 } left)
                Patch(left, price);
        }
    }

    /// <summary>Long segments are indexed in pieces, as the box of a slanting one holds much else.</summary>
    private void Index()
    {
        indexed = [];
        List<Box> boxes = [];
        var longest = Math.Max(8 * assignment.Swath, 30 * hatch.Spacing);
        foreach (var node in path.Nodes().Where(node => node.Works))
        {
            var (from, to) = (node.Point, node.Next!.Point);
            var pieces = Math.Ceiling(from.DistanceTo(to) / longest);
            for (var piece = 0; piece < pieces; piece++)
            {
                indexed.Add(node);
                boxes.Add(Box.Of(Vec.Lerp(from, to, piece / pieces), Vec.Lerp(from, to, (piece + 1) / pieces)));
            }
        }

        tree = new BoxTree([.. boxes]);
    }

    private List<Dash> StillUncovered(List<Dash> gap)
    {
        List<Dash> left = [];
        foreach (var dash in gap)
        {
            var level = hatch.Level(dash.Row);
            path.Cover.Uncovered(new Box(dash.From, level, dash.To, level + hatch.Spacing / 2), bare);
            left.AddRange(bare);
        }

        return left;
    }

    private void Patch(List<Dash> gap, double price)
    {
        Vec[] outline =
        [
            .. gap.SelectMany(dash => new[] { hatch.PointAt(dash.Row, dash.From), hatch.PointAt(dash.Row, dash.To) }),
        ];
        var centre = hatch.Middle(gap.MaxBy(dash => dash.Length));
        var worth = price * hatch.Area(gap);
        var segments = SegmentsNear(centre).ConvertAll(node => Shortened(node, centre));
        Edit? best = null;
        foreach (var node in segments)
        {
            OfferBends(node, outline, 1.2 * worth);
            if (edit.Best(price) is { } offer && offer.Gain > (best?.Gain ?? 0))
                best = offer;
        }

        if (best is not null)
            edit.Apply(best);
        else if (worth > assignment.TurnCost && Viewpoint(centre) is { } goal)
            new Detour(path, transit).Try(segments, goal, price);
    }

    private List<Node> SegmentsNear(Vec point)
    {
        for (var distance = 1.5 * assignment.Swath; ; distance *= 2)
        {
            assignment.Cancellation.ThrowIfCancellationRequested();
            tree.Near(point, point, distance, found);
            List<Node> near = [.. found.Select(index => indexed[index]).Distinct().SelectMany(Successors).Distinct()];
            if (near.Count > 0 || found.Count == indexed.Count)
                return
                [
                    .. near.OrderBy(node => point.SquaredDistanceToSegment(node.Point, node.Next!.Point))
                        .Take(SegmentsTried),
                ];
        }
    }

    /// <summary>The working segments that now stand where an indexed one stood.</summary>
    private static IEnumerable<Node> Successors(Node indexedNode)
    {
        var node = indexedNode;
        while (node.IsRemoved)
            node = node.Previous!;
        for (var count = 0; count < 3 && node.Next is not null; count++, node = node.Next)
            if (node.Works)
                yield return node;
    }

    /// <summary>Pins a long segment on both sides of a point, and returns the segment between the pins.</summary>
    private Node Shortened(Node node, Vec point)
    {
        var (from, to) = (node.Point, node.Next!.Point);
        var nearest = point.NearestAlong(from, to);
        var free = EditablePath.FreeEnd * assignment.Swath / from.DistanceTo(to);
        if (nearest > 1.5 * free)
            node = path.Pin(node, Vec.Lerp(from, to, nearest - free));
        if (1 - nearest > 1.5 * free)
            path.Pin(node, Vec.Lerp(from, to, nearest + free));
        return node;
    }

    private void OfferBends(Node node, Vec[] outline, double mostCost)
    {
        var next = node.Next!;
        var (a, b) = (node.Point, next.Point);
        var (first, last) = (node.IsMovable ? node.Previous! : node, next.IsMovable ? next.Next! : next);
        Vec[] head = first == node ? [] : [a];
        Vec[] tail = last == next ? [] : [b];
        edit.Begin(first, last);

        var farthest = outline.MaxBy(point => point.SquaredDistanceToSegment(a, b));
        var mean = outline.Aggregate((sum, point) => sum + point) / outline.Length;
        foreach (var goal in (ReadOnlySpan<Vec>)[farthest, mean])
        {
            if (Approach(goal, a, b) is not { } point)
                continue;
            edit.Offer(mostCost, [.. head, point, .. tail]);
            if (head.Length > 0)
                edit.Offer(mostCost, [point, .. tail]);
            if (tail.Length > 0)
                edit.Offer(mostCost, [.. head, point]);
        }
    }

    /// <summary>A point of the room that covers a goal, and lies as near a segment as it can.</summary>
    private Vec? Approach(Vec goal, Vec a, Vec b)
    {
        var foot = Vec.Lerp(a, b, goal.NearestAlong(a, b));
        var wanted = Vec.Lerp(goal, foot, Math.Min(0.9, Reach * assignment.Radius / goal.DistanceTo(foot)));
        return
            assignment.Room.Nearest(wanted, assignment.Radius) is { } point
            && point.DistanceTo(goal) < assignment.Radius
            && assignment.Territory.Screens?.Hide(point, goal) != true
            ? point
            : Viewpoint(goal);
    }

    private Vec? Viewpoint(Vec point) => assignment.Territory.Viewpoint(point, assignment.Swath);
}
