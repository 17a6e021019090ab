using FleetPartition.Core;
using FleetPartition.Generators;
using FleetPartition.Jobs.Messages;
using static FleetPartition.Benchmarks.Tables.Table;

namespace FleetPartition.Benchmarks.Tables;

/// <summary>What re-plans from progress cost, beside a fresh plan that is balanced by time.</summary>
internal static class ShiftTables
{
    private const int ReplansInRow = 200;

    public static void Replans(Workload[] cases)
    {
        Begin(
            "Re-plans from progress, in process, warm",
            "at 40% of the shift",
            "median case",
            "over a fresh plan, median",
            "routes changed"
        );
        var problems = Array.ConvertAll(cases, each => ToShift(each.Problem));
        Timing.WarmUp(problems, problem => Requests(problem).ForEach(request => Partitioner.Partition(request)));
        var times = Array.ConvertAll(problems, problem =>
            Requests(problem).ConvertAll(request => Timing.Typical(() => Partitioner.Partition(request)))
        );
        var changed = Array.ConvertAll(problems, problem =>
            Requests(problem)
                .ConvertAll(request =>
                    Partitioner.Partition(request).Regions.Average(region => region.Route!.Changed == false ? 0.0 : 1)
                )
        );
        string[] names = ["a fresh plan", "nothing went wrong", "a robot is lost", "a new obstacle"];
        foreach (var (i, name) in names.Index())
            Row(
                name,
                Time(times.Select(each => each[i]).Median()),
                $"{times.Select(each => each[i] / each[0]).Median():F2} ×",
                $"{changed.Average(each => each[i]):P0}"
            );
    }

    public static void InRow(Workload[] cases)
    {
        Begin($"{ReplansInRow} re-plans in a row, beside the second", "", "median case", "worst case");
        var ratios = Array.ConvertAll(cases, each => LargestOverSecond(ToShift(each.Problem)));
        Row(
            "size of the largest answer",
            $"{ratios.Select(each => each.Size).Median():F2} ×",
            $"{ratios.Max(each => each.Size):F2} ×"
        );
        Row(
            "time of the last call",
            $"{ratios.Select(each => each.Time).Median():F2} ×",
            $"{ratios.Max(each => each.Time):F2} ×"
        );
    }

    public static Problem ToShift(Problem problem) =>
        problem.Robots.All(robot => robot.Swath is not null)
            ? problem with
            {
                Options = problem.Options with { Routes = true, Balance = Balance.Time, StartMode = StartMode.Hint },
            }
            : RouteTables.ToBalance(problem, StartMode.Hint, widthInSwaths: 0);

    private static List<Problem> Requests(Problem problem)
    {
        var controller = new Controller(problem, Partitioner.Partition(problem));
        controller.Drive(0.4 * controller.TimeLeft);
        var calm = controller.Next(problem.Robots);

        // A square of four swaths closes some work that lies ahead, as far from the homes as the routes go.
        var route = controller.Answer.Regions[0].Route!;
        var plane = new TangentPlane(problem.Workspace);
        var ahead = route.Legs.Where(leg => leg.Working).SelectMany(leg => leg.Path).ToArray();
        var centre = ahead[(ahead.Length / 2)..]
            .Select(plane.Of)
            .MaxBy(point => calm.Robots.Min(robot => point.Distance(plane.Of(robot.Home!.Value))))!;
        var obstacle = plane.ToShape(Shapes.Disc(new(centre.X, centre.Y), Math.Sqrt(2) * route.Swath, 4).ToPolygon());
        var workspace = problem.Workspace with { Obstacles = [.. problem.Workspace.Obstacles, obstacle] };
        return
        [
            problem,
            calm,
            controller.Next(problem.Robots.Skip(problem.Robots.Count > 1 ? 1 : 0)),
            calm with
            {
                Workspace = workspace,
            },
        ];
    }

    /// <summary>The robots' paces differ by up to a tenth, and anew in each interval, so that some re-plans change routes.</summary>
    private static (double Size, double Time) LargestOverSecond(Problem problem)
    {
        var random = new Random(1);
        var controller = new Controller(problem, Partitioner.Partition(problem));
        var interval = controller.TimeLeft / (ReplansInRow + 1);
        List<double> sizes = [];
        List<Problem> requests = [];
        for (var i = 0; i < ReplansInRow; i++)
        {
            controller.Drive(interval, _ => 0.9 + 0.1 * random.NextDouble());
            requests.Add(controller.Next(problem.Robots));
            controller.Accept(requests[i], Partitioner.Partition(requests[i]));
            sizes.Add(controller.Answer.ToMessage().CalculateSize());
        }

        double TimeOf(Problem request) => Timing.Typical(() => Partitioner.Partition(request));
        return (sizes.Max() / sizes[1], TimeOf(requests[^1]) / TimeOf(requests[1]));
    }
}
