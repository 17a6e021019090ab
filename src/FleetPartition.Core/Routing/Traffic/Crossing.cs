using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Routing.Traffic;

/// <summary>That one move may begin only when a move of another robot has ended.</summary>
internal readonly record struct Precedence(int Earlier, int Later);

/// <summary>That a robot stands where another has to pass, before its first move or after its last.</summary>
/// <param name="Robot">The robot that stands.</param>
/// <param name="IsAtEnd">Whether it is after its last move.</param>
/// <param name="Other">The robot that has to pass.</param>
internal readonly record struct Blocking(int Robot, bool IsAtEnd, int Other)
{
    /// <summary>A robot has to leave its start before the other passes, and may park only afterwards.</summary>
    public int First => IsAtEnd ? Other : Robot;
}

/// <summary>A stretch of two routes on which one robot has to go first, as there is no place in it to let the other by.</summary>
/// <param name="Robots">The two robots.</param>
/// <param name="IfFirst">For each of them, what must hold if it goes first, in the order of the other's moves.</param>
/// <param name="Blockings">What decides which of them goes first, if anything does.</param>
/// <param name="Pairs">The pairs of moves that are too near each other, with the first robot's move first.</param>
internal sealed record Crossing(
    int[] Robots,
    Precedence[][] IfFirst,
    Blocking[] Blockings,
    (int One, int Other)[] Pairs
)
{
    /// <summary>Each robot must go first, so the routes have to change.</summary>
    public bool IsImpassable => Array.Exists(Blockings, blocking => blocking.First != Blockings[0].First);

    public IEnumerable<int> MovesOf(int robot) =>
        Pairs.Select(pair => robot == Robots[0] ? pair.One : pair.Other).Distinct();
}

/// <summary>Finds the crossings of a fleet's routes.</summary>
/// <remarks>
/// Two moves of different robots conflict if they come within the separation. Two conflicts belong to one crossing if they
/// differ by one robot's next move, and that robot would be in the way if it stood between its two moves.
/// </remarks>
internal sealed class CrossingFinder(Road road, Moves moves, CancellationToken cancellation)
{
    /// <summary>The separation is taken to be so much larger, since the points of the answer are rounded.</summary>
    private const double Margin = 1 + 1e-6;

    private readonly Move[] all = moves.All;
    private readonly Dictionary<(int Robot, int Other), int> leavingEnds = [];

    public Crossing[] Find()
    {
        var conflicts = Conflicts();
        var indexOf = conflicts.Index().ToDictionary(each => each.Item, each => each.Index);
        var sets = new DisjointSets(conflicts.Count);
        foreach (var (index, (one, other)) in conflicts.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (!moves.IsLast(one) && IsInWayAfter(one, other) && indexOf.TryGetValue((one + 1, other), out var next))
                sets.Join(index, next);
            if (!moves.IsLast(other) && IsInWayAfter(other, one) && indexOf.TryGetValue((one, other + 1), out next))
                sets.Join(index, next);
        }

        return
        [
            .. conflicts
                .Index()
                .GroupBy(each => sets.Root(each.Index), each => each.Item)
                .Select(pairs => CrossingOf([.. pairs]))
                .OfType<Crossing>(),
        ];
    }

    private List<(int One, int Other)> Conflicts()
    {
        var distance = Margin * road.Distance;
        var tree = new BoxTree(Array.ConvertAll(moves.Near, move => Box.Of(all[move].Edge.From, all[move].Edge.To)));
        List<(int, int)> conflicts = [];
        List<int> near = [];
        foreach (var one in moves.Near)
        {
            cancellation.ThrowIfCancellationRequested();
            tree.Near(all[one].Edge.From, all[one].Edge.To, distance, near);
            foreach (var index in near)
                if (
                    moves.Near[index] is var other
                    && all[other].Robot > all[one].Robot
                    && all[one].Edge.DistanceTo(all[other].Edge) < distance
                )
                    conflicts.Add((one, other));
        }

        return conflicts;
    }

    /// <summary>Whether a robot that stands at the end of a move is too near another's move.</summary>
    private bool IsInWayAfter(int standing, int passing) =>
        IsIdle(standing)
            ? IsInWayAtStart(all[standing].Robot, passing)
            : IsNear(all[standing].Edge.To, passing, road.Around(all[standing].Robot, all[standing].Edge.To));

    /// <summary>Two robots that start too near each other keep their distance until one of them has got away.</summary>
    private bool IsInWayAtStart(int robot, int passing)
    {
        var (start, other) = (road.Starts[robot], all[passing].Robot);
        var isLeaving =
            start.DistanceTo(road.Starts[other]) < Margin * road.Distance && passing <= LastOfLeaving(other, robot);
        return IsNear(start, passing, isLeaving ? road.AroundStart(robot, other) : road.Around(robot, start));
    }

    private int LastOfLeaving(int robot, int other)
    {
        if (leavingEnds.TryGetValue((robot, other), out var last))
            return last;
        last = moves.FirstOf(robot);
        while (!moves.IsLast(last) && all[last].Edge.To.DistanceTo(road.Starts[other]) < Margin * road.Distance)
            last++;
        leavingEnds.Add((robot, other), last);
        return last;
    }

    private bool IsNear(Vec point, int move, double distance) =>
        point.DistanceToSegment(all[move].Edge.From, all[move].Edge.To) < Margin * distance;

    private bool IsIdle(int move) => all[move].End == 0;

    /// <returns>Null if one robot has no legs and is not in the way.</returns>
    private Crossing? CrossingOf((int One, int Other)[] pairs)
    {
        (int Own, int Other)[][] bothWays = [pairs, Array.ConvertAll(pairs, pair => (pair.Other, pair.One))];
        Blocking[] blockings =
        [
            .. bothWays.SelectMany(each => each).SelectMany(pair => BlockingsOf(pair.Own, pair.Other)).Distinct(),
        ];
        if (blockings.Length == 0 && (IsIdle(pairs[0].One) || IsIdle(pairs[0].Other)))
            return null;
        return new Crossing(
            [all[pairs[0].One].Robot, all[pairs[0].Other].Robot],
            Array.ConvertAll(bothWays, Precedences),
            blockings,
            pairs
        );
    }

    private IEnumerable<Blocking> BlockingsOf(int own, int other)
    {
        if (IsIdle(other))
            yield break;
        if (moves.IsFirst(own) && IsInWayAtStart(all[own].Robot, other))
            yield return new Blocking(all[own].Robot, IsAtEnd: false, all[other].Robot);
        if (moves.IsLast(own) && IsInWayAfter(own, other))
            yield return new Blocking(all[own].Robot, IsAtEnd: true, all[other].Robot);
    }

    /// <summary>What must hold if the first move of each pair goes first, without what follows from the rest.</summary>
    private static Precedence[] Precedences((int Earlier, int Later)[] pairs)
    {
        List<Precedence> needed = [];
        foreach (var (earlier, later) in pairs.OrderBy(pair => (pair.Later, -pair.Earlier)))
            if (needed.Count == 0 || earlier > needed[^1].Earlier)
                needed.Add(new Precedence(earlier, later));
        return [.. needed];
    }
}
