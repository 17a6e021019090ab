using System.Diagnostics;
using FleetPartition.Core;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Planning;
using FleetPartition.Core.Reporting;
using FleetPartition.Core.Routing;
using FleetPartition.Generators;
using static FleetPartition.Benchmarks.Tables.Table;

namespace FleetPartition.Benchmarks.Tables;

/// <summary>What routes add to a plan: planning, verifying and reporting them.</summary>
internal static class RouteTables
{
    private const int SwathsAcrossMap = 50;

    /// <summary>A half turn takes as long as driving this many swaths.</summary>
    private const int TurnInSwaths = 6;

    public static void Routes(Workload[] cases)
    {
        Begin(
            "Routes, in process, warm",
            "robot width",
            "median case",
            "in processor time",
            "slowest case",
            "finish over the floor",
            "least covered"
        );
        foreach (var widthInSwaths in new[] { 0, 0.8 })
        {
            var stages = Array.ConvertAll(cases, each =>
                Stage(WithMachines(each.Problem, SwathsAcrossMap, widthInSwaths), CancellationToken.None)
            );
            var times = Timing.Warm(stages, stage => stage());
            var processorTimes = stages.Select(stage => ProcessorTime(() => stage()));
            var answers = Array.ConvertAll(stages, stage => stage());
            var finish = answers
                .Select(answer => answer.RouteSummary!)
                .Select(summary => summary.FinishTime / summary.FloorTime)
                .Median();
            var covered = answers.Min(answer => 1 - answer.RouteSummary!.UncoveredArea / answer.Area);
            Row(
                widthInSwaths == 0 ? "not given" : $"{widthInSwaths} swaths",
                Time(times.Median()),
                Time(processorTimes.Median()),
                Time(times.Max()),
                $"{finish:F2} ×",
                $"{covered:P2}"
            );
        }
    }

    public static void Balancing(Workload[] cases)
    {
        Begin(
            "Balance by time with routes, in process, warm",
            "",
            "median case",
            "slowest case",
            "which is",
            "slowest robot over the mean one"
        );
        foreach (
            var (name, mode, widthInSwaths) in new[]
            {
                ("starts held", StartMode.Anchored, 0),
                ("starts as hints", StartMode.Hint, 0),
                ("starts held, robots 0.8 swaths wide", StartMode.Anchored, 0.8),
            }
        )
        {
            Problem[] problems = [.. cases.Select(each => ToBalance(each.Problem, mode, widthInSwaths))];
            Timing.WarmUp(problems, problem => Partitioner.Partition(problem));
            var waits = new double[problems.Length];
            double[] times =
            [
                .. problems.Select((problem, i) => Timing.Once(() => waits[i] = Wait(Partitioner.Partition(problem)))),
            ];
            var slowest = cases[Array.IndexOf(times, times.Max())].Name;
            Row(name, Time(times.Median()), Time(times.Max()), slowest, $"{waits.Median():F3} ×");
        }
    }

    public static void Growth()
    {
        Begin(
            "Growth of routes, for 4 robots",
            "map",
            "swaths across it",
            "turns",
            "time",
            "in processor time",
            "slowest stop after cancelling"
        );
        (string, Problem)[] maps =
        [
            ("square", Cases.On(Shapes.Rectangle(0, 0, 100, 100), Placement.Spread, 4, new Random(1))),
            ("lake with 10 islands", Workloads.Lake(500, 10, 4)),
        ];
        Timing.WarmUp(maps, map => Partitioner.Partition(WithMachines(map.Item2, SwathsAcrossMap, 0)));
        foreach (var (name, map) in maps)
        {
            foreach (var swaths in new[] { 25, 250, 2500 })
            {
                var problem = WithMachines(map, swaths, 0);
                var stage = Stage(problem, CancellationToken.None);
                var time = Timing.Typical(() => stage());
                var turns = stage().Regions.Sum(region => region.Route!.Turns);
                var stop = Enumerable.Range(1, 4).Max(fifths => DelayOfStop(problem, time * fifths / 5));
                Row(name, swaths, $"{turns:F0}", Time(time), Time(ProcessorTime(() => stage())), Time(stop));
            }
        }
    }

    public static Problem ToBalance(Problem problem, StartMode mode, double widthInSwaths)
    {
        var routed = WithMachines(problem, SwathsAcrossMap, widthInSwaths);
        return routed with { Options = routed.Options with { Balance = Balance.Time, StartMode = mode } };
    }

    private static double Wait(Partition answer) =>
        answer.RouteSummary!.FinishTime / answer.Regions.Average(region => region.Route!.Time);

    /// <summary>A case's own machines come before the fleet's.</summary>
    private static Problem WithMachines(Problem problem, int swathsAcross, double widthInSwaths)
    {
        var swath = Math.Sqrt(new TangentPlane(problem.Workspace).Of(problem.Workspace.Areas).Area) / swathsAcross;
        var width = widthInSwaths * problem.Robots.Min(robot => robot.Swath ?? swath);
        return problem with
        {
            Options = problem.Options with
            {
                Routes = true,
                Swath = swath,
                Speed = swath,
                TurnTime = TurnInSwaths,
                RobotWidth = width,
            },
        };
    }

    private static Func<Partition> Stage(Problem problem, CancellationToken cancellation)
    {
        var clean = Cleaner.Clean(problem, cancellation);
        var plan = new Planner(clean, new WidthCheck(clean), new ProgressMeter(null), cancellation).Plan();
        var partition = Reporter.Report(clean, plan, cancellation);
        return () =>
        {
            // The erosion counts as a cost of routes, though dividing has often paid it already.
            var space = new FreeSpace(clean.Ground, clean.Space.Frame, clean.Space.Width, cancellation);
            var land = new OpenLand(space, clean.Surroundings, clean.Options.SafetyMargin);
            var fleet = new FleetRouter(clean with { Space = space, Land = land }, cancellation);
            fleet.Prepare();
            return fleet.AddRoutes(partition, plan.Regions);
        };
    }

    private static double ProcessorTime(Action work)
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalMilliseconds;
    }

    private static double DelayOfStop(Problem problem, double afterMilliseconds)
    {
        using var stop = new CancellationTokenSource();
        var run = Task.Run(Stage(problem, stop.Token));
        Thread.Sleep(TimeSpan.FromMilliseconds(afterMilliseconds));
        var clock = Stopwatch.StartNew();
        stop.Cancel();
        Task.WaitAny(run);
        return clock.Elapsed.TotalMilliseconds;
    }
}
