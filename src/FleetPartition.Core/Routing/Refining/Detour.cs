using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Refining;

/// <summary>Drives to a gap that no bend of a path reaches, round whatever is in the way, and back.</summary>
internal sealed class Detour(EditablePath path, Transit transit)
{
    /// <summary>The last step is worth adding if it covers this many times as much as the way alone.</summary>
    private const double WorthLastStep = 1.5;

    private readonly Assignment assignment = path.Assignment;

    /// <summary>Adds the detour if it pays at a price for uncovered ground.</summary>
    /// <param name="segments">Working segments near the gap. There may be none.</param>
    /// <param name="goal">A point of the room from which the gap is covered.</param>
    /// <param name="price">The price.</param>
    public void Try(List<Node> segments, Vec goal, double price)
    {
        var departures = segments.Count > 0 ? segments.SelectMany(each => Departures(each, goal)) : [FirstInRoom()];
        var (node, way) = departures
            .Select(each => (Node: each, Way: transit.Path(each.Point, goal)))
            .MinBy(each => assignment.Steering.Cost(each.Way));
        var mayWork = transit.StaysInRegion(node.Point, goal);
        List<Step> steps = [];
        foreach (var (from, to) in Edge.OfPath(way).Where(step => step.Length > assignment.ShortestStep))
            steps.Add(new(to, mayWork && assignment.Room.Holds(from, to) ? Purpose.Track : Purpose.Transit));

        var covered = steps is [.., { Works: true }] ? Covers(steps.Count > 1 ? steps[^2].Point : node.Point, goal) : 0;
        var onward = StepFrom(goal);
        if (Covers(goal, onward) is var more && more > WorthLastStep * covered)
        {
            steps.Add(new(onward, Purpose.Track));
            covered = more;
        }

        if (price * covered >= 2 * (assignment.TurnCost + assignment.Steering.Cost(way)))
            Insert(node, steps);
    }

    private double Covers(Vec from, Vec to)
    {
        var before = path.Cover.UncoveredArea;
        path.Cover.Change(from, to, 1);
        var covered = before - path.Cover.UncoveredArea;
        path.Cover.Change(from, to, -1);
        return covered;
    }

    /// <summary>Adds some steps after a node, and the same steps back to it.</summary>
    private void Insert(Node node, List<Step> steps)
    {
        List<Node> between = [];
        for (var i = 0; i < steps.Count; i++)
            between.Add(new Node(steps[i].Point, steps[Math.Min(i + 1, steps.Count - 1)].Purpose));
        for (var i = steps.Count - 2; i >= 0; i--)
            between.Add(new Node(steps[i].Point, steps[i].Purpose));
        between.Add(new Node(node.Point, node.Purpose));
        node.Purpose = steps[0].Purpose;
        EditablePath.Splice(node, node.Next, between);
        path.Count(node, between[^1], 1);
    }

    /// <summary>A path with no work yet is left where it first comes into the robot's free space.</summary>
    private Node FirstInRoom() => path.Nodes().MinBy(node => node.Point.DistanceTo(assignment.Territory.Start.Entry))!;

    /// <summary>
    /// A detour over others' ground leaves from the middle of some work. Next to other transit, the two could join
    /// points that a way within the region joins too.
    /// </summary>
    private Node[] Departures(Node segment, Vec goal)
    {
        if (transit.StaysInRegion(segment.Point, goal))
            return [segment, segment.Next!];
        segment.Purpose = Purpose.Track;
        return [path.Pin(segment, (segment.Point + segment.Next!.Point) / 2)];
    }

    /// <summary>
    /// A robot covers nothing while it stands, so it needs a step within the room. That is the least step that it can
    /// drive, or as much of one as the room holds.
    /// </summary>
    private Vec StepFrom(Vec point)
    {
        var room = assignment.Room;
        var length = 1.001 * assignment.LeastStep;
        var index = room.NearestEdge(point, length);
        if (index < 0)
            return point + new Vec(length, 0);
        var edge = room.Edges[index];
        var along = (edge.To - edge.From).Unit;
        Vec[] directions = [along, -along, along.Left, (edge.From - point).Unit, (edge.To - point).Unit];
        List<Stretch> inside = [];
        Vec Furthest(Vec direction)
        {
            room.Clip(point, point + direction * length, inside);
            return inside is [{ From: 0 } first, ..] ? point + direction * (first.To * length) : point;
        }

        return directions.Where(direction => double.IsFinite(direction.X)).Select(Furthest).MaxBy(point.DistanceTo);
    }
}
