using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Routing.Traffic;

/// <summary>Cuts routes into the legs that some precedences need, and joins those again.</summary>
internal sealed class LegCutter(CleanProblem problem)
{
    /// <summary>The legs of each sortie. A first sortie with none stands for a service before the robot sets out.</summary>
    public static Leg[][] SortiesOf(Route route, FleetRobot robot) =>
        route.Legs.Count > 0 && route.EnduranceLeft > robot.Vehicle!.EnduranceLeft
            ?
            [
                [],
                .. route.LegsBySortie(),
            ]
            : route.LegsBySortie();

    /// <summary>Some legs with no conditions, in which work and transit alternate, and whose points are all corners.</summary>
    public Leg[] Joined(IEnumerable<Leg> legs)
    {
        List<(bool Working, List<Position> Path)> joined = [];
        foreach (var leg in legs)
        {
            if (joined.Count == 0 || joined[^1].Working != leg.Working)
                joined.Add((leg.Working, [leg.Path[0]]));
            var path = joined[^1].Path;
            if (
                path.Count > 1
                && problem.Chart.ToRing([path[^2], path[^1], leg.Path[1]]) is [var from, var point, var to]
                && point.DistanceToSegment(from, to) <= problem.Tolerance
            )
                path.RemoveAt(path.Count - 1);
            path.AddRange(leg.Path.Skip(1));
        }

        return [.. joined.Select(each => new Leg { Working = each.Working, Path = each.Path })];
    }

    /// <summary>Each robot's sorties, cut before each move that waits and after each that is waited for.</summary>
    public Leg[][][] Cut(Leg[][][] sorties, Moves moves, List<Precedence> precedences)
    {
        bool BeginsLeg(int move) => moves.All[move].Mark is { Step: 0, Part: 0 };
        var asked = precedences.SelectMany(each => new[] { each.Later, each.Earlier + 1 }).ToHashSet();
        var firsts = Enumerable
            .Range(0, moves.All.Length)
            .Where(move => BeginsLeg(move) || asked.Contains(move))
            .ToLookup(moves.RobotOf);
        int[][] firstMoves = [.. Enumerable.Range(0, moves.Robots).Select(robot => firsts[robot].ToArray())];
        Condition ConditionOf(int earlier)
        {
            var robot = moves.RobotOf(earlier);
            var index = Array.BinarySearch(firstMoves[robot], earlier);
            return new Condition { RobotId = problem.Fleet[robot].Id, Legs = index >= 0 ? index + 1 : ~index };
        }

        var after = precedences
            .OrderBy(each => each.Earlier)
            .ToLookup(each => each.Later, each => ConditionOf(each.Earlier));
        Leg[][] CutSorties(Leg[][] own, int robot)
        {
            var ofLeg = firstMoves[robot].ToLookup(move => moves.All[move].Mark.Leg);
            var next = 0;
            return Array.ConvertAll(own, legs =>
                legs.SelectMany(leg =>
                        Parts(leg, [.. ofLeg[next++].Select(move => (moves.All[move].Mark, after[move].ToArray()))])
                    )
                    .ToArray()
            );
        }

        return [.. sorties.Select(CutSorties)];
    }

    private IEnumerable<Leg> Parts(Leg leg, (Mark From, Condition[] After)[] parts)
    {
        Position PointAt(Mark mark)
        {
            if (mark.Part == 0)
                return leg.Path[mark.Step];
            var ends = problem.Chart.ToRing([leg.Path[mark.Step], leg.Path[mark.Step + 1]]);
            return problem.Chart.ToPosition(Vec.Lerp(ends[0], ends[1], mark.Part));
        }

        foreach (var (index, (from, after)) in parts.Index())
        {
            var to = index + 1 < parts.Length ? parts[index + 1].From : new Mark(from.Leg, leg.Path.Count - 1, 0);
            var between = leg.Path.Take((from.Step + 1)..(to.Part == 0 ? to.Step : to.Step + 1));
            yield return leg with
            {
                Path = [PointAt(from), .. between, PointAt(to)],
                After = after,
            };
        }
    }
}
