using System.CommandLine;
using System.Diagnostics;
using FleetPartition.Core;
using FleetPartition.Core.Recovery;
using FleetPartition.Generators;

namespace FleetPartition.Seeds;

/// <summary>
/// Runs the property tests' generator and oracle over many seeds, and keeps each failure as a case file.
/// </summary>
internal static class SeedsCommand
{
    /// <summary>The problem that follows an answer, or null if none does.</summary>
    private delegate Problem? Replan(Problem problem, Partition answer);

    public static RootCommand Create()
    {
        var count = new Argument<int>("count") { Description = "How many seeds to try." };
        var first = new Option<int>("--first") { Description = "The first seed." };
        var method = new Option<Method>("--method");
        var search = new Option<SearchLevel>("--search");
        var extras = new Option<Extras[]>("--with")
        {
            Description = "What the problems have besides a map and robots.",
            AllowMultipleArgumentsPerToken = true,
        };
        var replan = new Option<bool>("--replan")
        {
            Description = "Then drop the first robot, and divide again with the plan in force.",
        };
        var routes = new Option<bool>("--routes")
        {
            Description =
                "Ask for routes. Without --method and --with, the seeds go through both methods and every extra.",
        };
        var driven = new Option<bool>("--driven")
        {
            Description =
                "With --routes: drive some of each route, and judge the re-plan round the ground so finished.",
        };
        var floors = new Option<bool>("--floors")
        {
            Description = "Take buildings with thin walls and doors, with routes and random options.",
        };
        var apart = new Option<bool>("--apart")
        {
            Description = "Take maps, buildings and corridors with a separation.",
        };
        var balance = new Option<Balance?>("--balance") { Description = "What is shared out. Time needs --routes." };
        var failures = new Option<string>("--failures")
        {
            Description = "The folder for failing cases.",
            DefaultValueFactory = _ => "failures",
        };
        var command = new RootCommand("Judges the answers to random problems.")
        {
            count,
            first,
            method,
            search,
            extras,
            replan,
            routes,
            driven,
            floors,
            apart,
            balance,
            failures,
        };
        command.SetAction(parsed =>
        {
            var with = parsed.GetValue(extras)!.Aggregate(Extras.None, (all, extra) => all | extra);
            var isMixed = parsed.GetResult(method) is null && with == Extras.None;
            RandomCase CaseOf(int seed) =>
                parsed.GetValue(apart) ? Traffic.Of(seed)
                : parsed.GetValue(floors) ? Floors.Of(seed)
                : !parsed.GetValue(routes) ? Cases.Of(seed, parsed.GetValue(method), with)
                : isMixed ? (parsed.GetValue(driven) ? Missions.ToReplan(seed) : Missions.Mixed(seed))
                : Cases.Of(seed, parsed.GetValue(method), with).WithRoutes(seed);
            var cases = Enumerable
                .Range(parsed.GetValue(first), parsed.GetValue(count))
                .Select(CaseOf)
                .Select(each =>
                    each with
                    {
                        Problem = each.Problem with
                        {
                            Options = each.Problem.Options with
                            {
                                Search = parsed.GetValue(search),
                                Balance = parsed.GetValue(balance) ?? each.Problem.Options.Balance,
                            },
                        },
                    }
                );
            Replan? next =
                parsed.GetValue(driven) ? AfterDriving
                : parsed.GetValue(replan) ? WithoutFirstRobot
                : null;
            var tally = new FallbackTally();
            var exitCode = FallbackLog.Watch(tally.Record, () => Run(cases, next, parsed.GetValue(failures)!, tally));
            tally.Print();
            return exitCode;
        });
        return command;
    }

    private static Problem? WithoutFirstRobot(Problem problem, Partition answer) =>
        problem.Robots.Count > 1 && problem.Options.Method == Method.Compact
            ? problem with
            {
                Robots = [.. problem.Robots.Skip(1)],
                PreviousRegions = answer.AsPrevious(),
            }
            : null;

    /// <summary>The number of vertices serves as a seed that differs between problems.</summary>
    private static Problem AfterDriving(Problem problem, Partition answer) =>
        DrivenZones.After(problem, answer, answer.Regions.Sum(region => region.Route!.Legs.Sum(leg => leg.Path.Count)));

    private static int Run(IEnumerable<RandomCase> cases, Replan? replan, string folder, FallbackTally tally)
    {
        var tried = 0;
        var failed = 0;
        var inPieces = 0;
        var slowest = TimeSpan.Zero;
        var slowestName = "";
        foreach (var (name, _, _, fresh) in cases)
        {
            tried++;
            tally.BeginCase(name);
            var problem = fresh;
            var clock = Stopwatch.StartNew();
            var (answer, fault) = Judge.Solve(problem);
            if (fault is null && replan?.Invoke(fresh, answer!) is { } later)
            {
                problem = later;
                (answer, fault) = Judge.Solve(problem);
            }

            if (clock.Elapsed > slowest)
            {
                slowest = clock.Elapsed;
                slowestName = name;
            }
            inPieces += answer?.Regions.Any(region => region.Shapes.Count > 1) is true ? 1 : 0;
            if (fault is null)
                continue;
            failed++;
            var path = Path.Combine(Directory.CreateDirectory(folder).FullName, name + ".geojson");
            CaseFile.Write(path, problem);
            Console.WriteLine($"{path}: {fault}");
        }

        Console.WriteLine(
            $"cases={tried} failed={failed} in_pieces={inPieces} slowest={slowestName} "
                + $"({slowest.TotalMilliseconds:F0} ms with judging)"
        );
        return failed == 0 ? 0 : 1;
    }
}
