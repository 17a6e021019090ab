using FleetPartition.Core;
using FleetPartition.Generators;
using static FleetPartition.Benchmarks.Tables.Table;

namespace FleetPartition.Benchmarks.Tables;

/// <summary>What a separation adds to a plan: finding the order, and verifying it.</summary>
internal static class TrafficTables
{
    public static void KeepingApart(Workload[] cases)
    {
        Begin(
            "Keeping apart, balanced by time, in process, warm",
            "",
            "time of the call, median",
            "finishing time, median",
            "and worst",
            "conditions a robot, median"
        );
        var plain = Array.ConvertAll(cases, each => ShiftTables.ToShift(each.Problem));
        Timing.WarmUp(plain, problem => Partitioner.Partition(Apart(problem)));
        var runs = Array.ConvertAll(plain, Compared);
        Row(
            "starts as hints",
            $"{runs.Select(run => run.Apart / run.Plain).Median():F2} ×",
            $"{runs.Select(run => run.Finish).Median():F3} ×",
            $"{runs.Max(run => run.Finish):F3} ×",
            $"{runs.Select(run => run.Conditions).Median():F1}"
        );
    }

    public static void Growth()
    {
        Begin(
            "Keeping apart on the streets of a town",
            "robots",
            "without",
            "with a separation",
            "finishing time",
            "conditions a robot"
        );
        Timing.WarmUp([Town(10)], problem => Partitioner.Partition(Apart(problem)));
        foreach (var robots in (int[])[10, 100])
        {
            var run = Compared(Town(robots));
            Row(robots, Time(run.Plain), Time(run.Apart), $"{run.Finish:F3} ×", $"{run.Conditions:F1}");
        }
    }

    /// <summary>The same streets for any fleet, three robots wide.</summary>
    private static Problem Town(int robots)
    {
        var blocks = Enumerable.Range(0, 144).Select(i => (X: 3 + 23 * (i % 12), Y: 3 + 23 * (i / 12)));
        var streets = Shapes.Rectangle(0, 0, 279, 279) with
        {
            Holes = [.. blocks.Select(at => Shapes.Rectangle(at.X, at.Y, at.X + 20, at.Y + 20).Shell)],
        };
        return Cases.On(streets, Placement.Spread, robots, new Random(1)) with
        {
            Options = new()
            {
                Routes = true,
                Swath = 1.5,
                TurnTime = 2,
                RobotWidth = 1,
                StartMode = StartMode.Hint,
                Search = SearchLevel.Fast,
            },
        };
    }

    private static Problem Apart(Problem problem)
    {
        var options = problem.Options;
        var separation =
            options.RobotWidth > 0
                ? options.RobotWidth
                : 0.8 * problem.Robots.Min(robot => robot.Swath ?? options.Swath!.Value);
        return problem with { Options = options with { Separation = separation } };
    }

    private static (double Plain, double Apart, double Finish, double Conditions) Compared(Problem problem)
    {
        var (plain, apart) = (Partitioner.Partition(problem), Partitioner.Partition(Apart(problem)));
        return (
            Timing.Once(() => Partitioner.Partition(problem)),
            Timing.Once(() => Partitioner.Partition(Apart(problem))),
            apart.RouteSummary!.FinishTime / plain.RouteSummary!.FinishTime,
            apart.Regions.Average(region => region.Route!.Legs.Sum(leg => leg.After.Count))
        );
    }
}
