using System.CommandLine;
using System.Diagnostics;
using FleetPartition.Core;
using FleetPartition.Core.Recovery;
using FleetPartition.Formats;
using FleetPartition.Generators;

namespace FleetPartition.Seeds;

/// <summary>
/// Runs the property tests' generator and oracle over many seeds, and keeps each failure as a case file.
/// </summary>
internal static class SeedsCommand
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(1);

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
        var balance = new Option<Balance>("--balance") { Description = "What is shared out. Time needs --routes." };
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
            balance,
            failures,
        };
        command.SetAction(parsed =>
        {
            var with = parsed.GetValue(extras)!.Aggregate(Extras.None, (all, extra) => all | extra);
            var isMixed = parsed.GetResult(method) is null && with == Extras.None;
            RandomCase CaseOf(int seed) =>
                !parsed.GetValue(routes) ? Cases.Of(seed, parsed.GetValue(method), with)
                : isMixed ? Missions.Mixed(seed)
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
                                Balance = parsed.GetValue(balance),
                            },
                        },
                    }
                );
            var tally = new FallbackTally();
            var exitCode = FallbackLog.Watch(tally.Record, () =>
                Run(cases, parsed.GetValue(replan), parsed.GetValue(failures)!, tally)
            );
            tally.Print();
            return exitCode;
        });
        return command;
    }

    private static int Run(IEnumerable<RandomCase> cases, bool replan, string folder, FallbackTally tally)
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
            var (answer, fault) = Judge(problem);
            if (fault is null && replan && fresh.Robots.Count > 1 && fresh.Options.Method == Method.Compact)
            {
                problem = fresh with { Robots = [.. fresh.Robots.Skip(1)], PreviousRegions = answer!.AsPrevious() };
                (answer, fault) = Judge(problem);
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
            File.WriteAllBytes(
                path,
                PlanWriter.WriteCase(new ImportedMap(problem, [], MapPlacement.None)).Content.Span
            );
            Console.WriteLine($"{path}: {fault}");
        }

        Console.WriteLine(
            $"cases={tried} failed={failed} in_pieces={inPieces} slowest={slowestName} "
                + $"({slowest.TotalMilliseconds:F0} ms with judging)"
        );
        return failed == 0 ? 0 : 1;
    }

    private static (Partition? Answer, string? Fault) Judge(Problem problem)
    {
        using var deadline = new CancellationTokenSource(TimeLimit);
        try
        {
            var answer = Partitioner.Partition(problem, null, deadline.Token);

            // The machines decide the shares of time, so the oracle is given those that the answer states.
            if (problem.Options.Balance == Balance.Time)
                problem = problem with
                {
                    Robots =
                    [
                        .. problem.Robots.Zip(answer.Regions, (robot, region) =>
                            robot with
                            {
                                Capacity = region.Share,
                            }
                        ),
                    ],
                };
            var faults = new Oracle(problem).Faults(answer);
            if (problem.Options.Routes)
                faults = faults.Concat(new RouteOracle(problem, answer).Faults());
            return (answer, faults.FirstOrDefault());
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            var cause = error.GetBaseException();
            return (
                null,
                cause is PartitionFailedException or InvalidProblemException ? cause.Message : cause.ToString()
            );
        }
    }
}
