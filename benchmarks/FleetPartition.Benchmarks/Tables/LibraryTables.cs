using System.Diagnostics;
using FleetPartition.Core;
using FleetPartition.Core.Cells;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Meshing;
using FleetPartition.Generators;
using NetTopologySuite.Triangulate.Polygon;
using static FleetPartition.Benchmarks.Tables.Table;

namespace FleetPartition.Benchmarks.Tables;

/// <summary>The library, called in this process.</summary>
internal static class LibraryTables
{
    public static void Methods(Workload[] cases)
    {
        Begin("In process, warm, with cleaning and verifying", "method", "median case", "slowest case", "which is");
        (string, Method, SearchLevel)[] ways =
        [
            ("hert-lumelsky", Method.HertLumelsky, default),
            ("compact, fast", Method.Compact, SearchLevel.Fast),
            ("compact, balanced", Method.Compact, SearchLevel.Balanced),
        ];
        foreach (var (name, method, search) in ways)
        {
            var times = Timing.Warm(cases, each => Partitioner.Partition(each.Problem.With(method, search)));
            Row(name, Time(times.Median()), Time(times.Max()), cases[Array.IndexOf(times, times.Max())].Name);
        }
    }

    /// <summary>Each robot has finished a disc round its start, and the first breaks down.</summary>
    public static void Replanning(Workload[] cases)
    {
        Problem[] replans =
        [
            .. cases
                .Select(each => each.Problem)
                .Where(problem => problem.Robots.Count is >= 3 and <= 16)
                .Select(AfterBreakdown),
        ];
        var fresh = Timing.Warm(replans, problem => Partitioner.Partition(problem with { PreviousRegions = [] }));
        var again = Timing.Warm(replans, problem => Partitioner.Partition(problem));
        double[] ratios = [.. again.Zip(fresh, (one, other) => one / other)];
        Begin(
            "A re-plan beside a fresh plan of the same problem",
            "cases",
            "median fresh plan",
            "median re-plan",
            "median ratio",
            "worst ratio"
        );
        Row(replans.Length, Time(fresh.Median()), Time(again.Median()), Times(ratios.Median()), Times(ratios.Max()));
    }

    public static void Hints(Workload[] cases)
    {
        Begin("Borders with starts as hints, beside those of free robots", "cases", "median ratio", "worst ratio");
        double[] ratios =
        [
            .. cases
                .Select(each => each.Problem)
                .Where(problem => problem.Robots.Count > 1 && problem.Robots.Any(robot => robot.Start is not null))
                .Select(problem =>
                    Partitioner.Partition(problem with { Options = new() { StartMode = StartMode.Hint } }).BorderLength
                    / Partitioner
                        .Partition(
                            problem with
                            {
                                Robots = [.. problem.Robots.Select(robot => robot with { Start = null })],
                            }
                        )
                        .BorderLength
                ),
        ];
        Row(ratios.Length, $"{ratios.Median():F3}", $"{ratios.Max():F3}");
    }

    public static void Triangulation(Workload[] cases)
    {
        Workload[] largest =
        [
            .. cases.OrderByDescending(each => each.Vertices).DistinctBy(each => each.Vertices).Take(3),
        ];
        var grounds = Array.ConvertAll(largest, each => Cleaner.Clean(each.Problem, default));
        var ours = Timing.Warm(Array.ConvertAll(grounds, clean => clean.Ground.Rings), rings =>
            Triangulator.Triangulate(rings)
        );
        var theirs = Timing.Warm(Array.ConvertAll(grounds, clean => clean.Overlay.ToShapes(clean.Ground)), shapes =>
            new ConstrainedDelaunayTriangulator(shapes).GetTriangles()
        );
        Begin("Constrained Delaunay triangulation", "map", "vertices", "ours", "NetTopologySuite", "faster by");
        for (var i = 0; i < largest.Length; i++)
            Row(
                largest[i].Name,
                $"{largest[i].Vertices:N0}",
                Time(ours[i]),
                Time(theirs[i]),
                Times(theirs[i] / ours[i])
            );
    }

    public static void HertLumelskyGrowth()
    {
        (int Vertices, int Robots)[] sizes = [(5000, 20), (50_000, 20), (5000, 200), (5000, 2000)];
        var problems = Array.ConvertAll(sizes, size =>
            Workloads.Lake(size.Vertices, size.Vertices / 100, size.Robots).With(Method.HertLumelsky)
        );
        var times = Timing.Warm(problems, problem => Partitioner.Partition(problem));
        int[] pieces =
        [
            .. problems
                .Select(problem => Cleaner.Clean(problem, default))
                .Select(clean =>
                    ConvexDecomposition
                        .Of(clean.Ground.Rings, [.. clean.Fleet.Select(robot => robot.Start!.Value)], 0, 0, default)
                        .Length
                ),
        ];
        double[] bounds = [.. sizes.Zip(pieces, (size, p) => ((double)p * size.Robots + size.Vertices) * size.Robots)];
        Begin(
            "Growth of hert-lumelsky, beside the paper's bound",
            "vertices v",
            "robots n",
            "convex pieces p",
            "time",
            "growth",
            "growth of pn² + vn"
        );
        for (var i = 0; i < sizes.Length; i++)
            Row(
                $"{sizes[i].Vertices:N0}",
                $"{sizes[i].Robots:N0}",
                $"{pieces[i]:N0}",
                Time(times[i]),
                Times(times[i] / times[0]),
                Times(bounds[i] / bounds[0])
            );
    }

    public static void Cancellation()
    {
        const int Moments = 16;
        var lake = Workloads.Lake(20_000, 200, 100).With(Method.Compact, SearchLevel.Fast);
        (string, Problem)[] problems =
        [
            ("100,000 vertices, 1,000 robots, hert-lumelsky", Workloads.Huge.With(Method.HertLumelsky)),
            ("100,000 vertices, 1,000 robots, compact", Workloads.Huge),
            ("20,000 vertices, 100 robots, a re-plan with zones", AfterBreakdown(lake)),
            (
                "the same map with hints, width, margin and coverage",
                lake with
                {
                    Options = lake.Options with
                    {
                        StartMode = StartMode.Hint,
                        RobotWidth = 10,
                        SafetyMargin = 2,
                        IncludeCoverage = true,
                    },
                }
            ),
        ];
        Begin($"From cancelling to stopping, at {Moments} moments of a run", "problem", "whole run", "median", "worst");
        foreach (var (name, problem) in problems)
        {
            var whole = Timing.Once(() => Partitioner.Partition(problem));
            double[] delays =
            [
                .. Enumerable
                    .Range(0, Moments)
                    .Select(i => StopDelay(problem, whole * Math.Pow((i + 0.5) / Moments, 2))),
            ];
            Row(name, Time(whole), Time(delays.Median()), Time(delays.Max()));
        }
    }

    private static double StopDelay(Problem problem, double after)
    {
        using var stop = new CancellationTokenSource();
        var run = Task.Factory.StartNew(
            () => Partitioner.Partition(problem, null, stop.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        Thread.Sleep(TimeSpan.FromMilliseconds(after));
        var start = Stopwatch.GetTimestamp();
        stop.Cancel();
        Task.WaitAny(run);
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private static Problem AfterBreakdown(Problem problem)
    {
        var plan = Partitioner.Partition(problem);
        var finished = plan.Regions.Select(region => new Zone
        {
            Effort = 0,
            Shapes = [Shapes.Disc(region.Start, 0.25 * Math.Sqrt(region.Shapes.ToGeometry().Area))],
        });
        return problem with
        {
            Workspace = problem.Workspace with { Zones = [.. finished] },
            Robots = [.. problem.Robots.Skip(1)],
            PreviousRegions = plan.AsPrevious(),
        };
    }
}
