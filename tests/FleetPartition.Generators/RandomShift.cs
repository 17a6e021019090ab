using FleetPartition.Core;
using NetTopologySuite.Geometries;

namespace FleetPartition.Generators;

/// <summary>A seeded shift in which robots lag, break down, come back and run low, and ground closes or is finished by hand.</summary>
public sealed class RandomShift
{
    private const int MostReplans = 4;

    private readonly Random random;
    private readonly Problem first;
    private readonly Func<Problem, Partition> solve;
    private readonly TangentPlane plane;
    private readonly List<Robot> fleet;
    private readonly List<Robot> away = [];
    private Workspace workspace;

    /// <param name="seed">Chooses the problem and what happens.</param>
    /// <param name="solve">Answers a request.</param>
    public RandomShift(int seed, Func<Problem, Partition> solve)
    {
        this.solve = solve;
        random = new Random(seed);
        var plain = seed % 3 == 2 ? Floors.Of(seed) : Missions.ToReplan(seed - seed / 3);
        var (name, _, _, problem) = seed % 4 == 3 ? plain.KeptApart(seed) : plain;
        Name = $"shift-{seed}-{name}";
        var balance = random.Next(3) == 0 ? Balance.Time : problem.Options.Balance;
        first = problem with { Options = problem.Options with { Search = SearchLevel.Fast, Balance = balance } };
        plane = new TangentPlane(first.Workspace);
        fleet = [.. first.Robots];
        workspace = first.Workspace;
    }

    public string Name { get; }

    /// <summary>Runs the shift to its end, and returns the promises that were broken on the way.</summary>
    public IEnumerable<string> Faults()
    {
        var controller = new Controller(first, solve(first));
        for (var replans = 1 + random.Next(MostReplans); replans >= 0; replans--)
        {
            var lagging = random.Next(4) == 0 ? Any(fleet).Id : null;
            var pace = 0.5 + 0.5 * random.NextDouble();
            if (replans > 0)
                controller.Drive((0.05 + 0.6 * random.NextDouble()) * controller.TimeLeft, id =>
                    id == lagging ? pace : 1
                );
            else
                controller.Drive(controller.TimeLeft);

            var request = replans > 0 ? AfterEvent(controller) : controller.Next(fleet);
            var answer = solve(request);
            foreach (var fault in new ShiftOracle(request, answer).Faults(controller.Worked))
                yield return $"{replans} re-plans before the end, {fault}";
            controller.Accept(request, answer);
        }

        // The last request left out a robot that had stopped, and so opened the ground under it.
        if (controller.Request.PreviousPlan!.RouteSummary!.StoppedRobots.Count > 0)
        {
            controller.Drive(controller.TimeLeft);
            var last = controller.Next(fleet);
            controller.Accept(last, solve(last));
        }

        if (controller.Answer.Regions.Any(region => region.Route!.Legs.Count > 0))
            yield return "a finished shift is given more to do";
        foreach (var fault in new ShiftOracle(controller.Request, controller.Answer).CoverageFaults(controller.Worked))
            yield return fault;
    }

    private T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private Problem AfterEvent(Controller controller)
    {
        var robot = Any(fleet);
        var swath = robot.Swath ?? first.Options.Swath!.Value;
        Position[] ahead =
        [
            .. controller.Answer.Regions.SelectMany(region => region.Route!.Legs).SelectMany(leg => leg.Path),
        ];
        var happening = ahead.Length == 0 ? -1 : random.Next(9);
        if (happening is 0 or 1 && fleet.Count > 1)
        {
            fleet.Remove(robot);
            away.Add(robot);
        }
        else if (happening is 1 or 2 && away is [var back, ..])
        {
            away.Remove(back);
            controller.CarryHome(back.Id);
            fleet.Add(back);
        }

        var request = controller.Next(fleet);
        Robot Changed(Robot each) =>
            each.Id != robot.Id ? each
            : happening == 3 ? each with { ReadyIn = controller.TimeLeft * random.NextDouble() }
            : happening == 4
                ? each with
                {
                    EnduranceLeft = (first.Options.Endurance ?? controller.TimeLeft) * random.NextDouble(),
                }
            : each;
        if (
            happening is 5 or 6
            && ObstacleAt(happening == 5 ? Any(ahead) : Any(request.Robots).Start!.Value, swath, request)
                is { } obstacle
        )
            workspace = workspace with { Obstacles = [.. workspace.Obstacles, obstacle] };
        if (happening == 7)
            workspace = workspace with
            {
                Zones =
                [
                    .. workspace.Zones,
                    new() { Shapes = [Around(Any(ahead), swath)], Effort = 2 * random.Next(2) },
                ],
            };
        return request with { Robots = [.. request.Robots.Select(Changed)], Workspace = workspace };
    }

    private Shape Around(Position centre, double swath)
    {
        var disc = new Point(plane.Of(centre)).Buffer(swath * (0.3 + 2 * random.NextDouble()), 1 + random.Next(3));
        return plane.ToShape((Polygon)disc);
    }

    /// <summary>Null if it would close a home, for which a request is refused.</summary>
    private Shape? ObstacleAt(Position centre, double swath, Problem request)
    {
        var obstacle = Around(centre, swath);
        var clearance = swath + 2 * (first.Options.RobotWidth + first.Options.SafetyMargin);
        var homes = request
            .Robots.Select(robot => robot.Home)
            .Concat(first.Robots.Select(robot => robot.Start))
            .OfType<Position>();
        return homes.Any(home => plane.Of([obstacle]).Distance(new Point(plane.Of(home))) < clearance)
            ? null
            : obstacle;
    }
}
