using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Routing.Traffic;

/// <summary>The routes of a fleet as one list of moves, robot after robot. A robot may wait before any move.</summary>
/// <remarks>Steps are cut short only where they come near another robot's route, and just before and after that.</remarks>
internal sealed class Moves
{
    /// <summary>A robot waits this many times the separation from a route that it gives way to.</summary>
    private const double WaitingDistance = 1.001;

    /// <summary>Near other routes, moves are about as long as the separation, unless there would then be more.</summary>
    private const double MostNearMoves = 30_000;

    private readonly int[] firstOf;

    public Moves(Road road, Route[] routes, CancellationToken cancellation)
    {
        // A robot with no legs has one move of no length, which stands for its place.
        Move[] steps =
        [
            .. routes.SelectMany(
                (route, robot) =>
                    route.Legs.Count > 0
                        ? road.StepsOf(robot, route)
                        : [new Move(robot, new Edge(road.Starts[robot], road.Starts[robot]), default, 0, 0, 0)]
            ),
        ];
        var tree = new BoxTree(Array.ConvertAll(steps, step => Box.Of(step.Edge.From, step.Edge.To)));
        var reach = WaitingDistance * road.Distance;
        List<int> near = [];
        List<Stretch> NearOthers(Move step)
        {
            cancellation.ThrowIfCancellationRequested();
            tree.Near(step.Edge.From, step.Edge.To, reach, near);
            near.RemoveAll(other => steps[other].Robot == step.Robot);
            if (near.Count == 0)
                return [];
            var within = near.Select(other => step.Edge.Within(steps[other].Edge, reach))
                .OfType<(double From, double To)>();
            return Runs.Outside(Runs.Outside(within.Select(stretch => new Stretch(stretch.From, stretch.To))));
        }

        var stretches = Array.ConvertAll(steps, NearOthers);
        var nearLength = steps
            .Zip(stretches, (step, own) => step.Edge.Length * own.Sum(stretch => stretch.To - stretch.From))
            .Sum();
        var longest = Math.Max(road.Distance, nearLength / MostNearMoves);
        List<Move> all = [];
        List<int> nearMoves = [];
        foreach (var (step, own) in steps.Zip(stretches))
        {
            var cuts = CutsOf(step.Edge.Length, own, longest, road.Distance);
            foreach (var (from, to) in cuts.Zip(cuts.Skip(1)))
            {
                if (own.Exists(stretch => stretch.From <= to && from <= stretch.To))
                    nearMoves.Add(all.Count);
                all.Add(Part(step, from, to));
            }
        }

        All = [.. all];
        Near = [.. nearMoves];
        firstOf = new int[routes.Length + 1];
        foreach (var (index, move) in All.Index())
            firstOf[move.Robot + 1] = index + 1;
    }

    public Move[] All { get; }

    /// <summary>The moves that may come near another robot.</summary>
    public int[] Near { get; }

    public int Robots => firstOf.Length - 1;

    public int FirstOf(int robot) => firstOf[robot];

    /// <summary>The index after a robot's last move.</summary>
    public int EndOf(int robot) => firstOf[robot + 1];

    public int RobotOf(int move) => All[move].Robot;

    public bool IsFirst(int move) => move == FirstOf(RobotOf(move));

    public bool IsLast(int move) => move + 1 == EndOf(RobotOf(move));

    /// <summary>The time that has to pass before a move, such as that of a service.</summary>
    public double GapBefore(int move) => All[move].Begin - (IsFirst(move) ? 0 : All[move - 1].End);

    public double TimeOf(int move) => All[move].End - All[move].Begin;

    private static List<double> CutsOf(double length, List<Stretch> near, double longest, double separation)
    {
        // A cut next to another would make a leg of next to no length.
        const double LeastOfSeparation = 0.01;
        var least = LeastOfSeparation * separation / length;
        List<double> cuts = [0];
        foreach (var (from, to) in near)
        {
            var count = Math.Ceiling((to - from) * length / longest);
            for (var i = 0; i <= count && length > 0; i++)
                if (double.Lerp(from, to, i / count) is var cut && cut - cuts[^1] > least && 1 - cut > least)
                    cuts.Add(cut);
        }

        cuts.Add(1);
        return cuts;
    }

    private static Move Part(Move step, double from, double to)
    {
        var (departure, end) = (double.Lerp(step.Departure, step.End, from), double.Lerp(step.Departure, step.End, to));
        return new Move(
            step.Robot,
            Runs.Part(step.Edge, new(from, to)),
            step.Mark with
            {
                Part = from,
            },
            from == 0 ? step.Begin : departure,
            departure,
            end
        );
    }
}
