using System.CommandLine;
using FleetPartition.Core;
using FleetPartition.Generators;

namespace FleetPartition.Seeds;

/// <summary>
/// Solves problems that are known to have a plan in which every robot can drive, and counts those where none was found.
/// </summary>
internal static class ClearCommand
{
    public static Command Create()
    {
        var count = new Argument<int>("count") { Description = "How many seeds to try." };
        var first = new Option<int>("--first") { Description = "The first seed." };
        var search = new Option<SearchLevel>("--search");
        var command = new RootCommand("Judges the width of answers to problems with a clear plan.")
        {
            count,
            first,
            search,
        };
        command.SetAction(parsed => Run(parsed.GetValue(first), parsed.GetValue(count), parsed.GetValue(search)));
        return command;
    }

    private static int Run(int first, int count, SearchLevel search)
    {
        var failed = 0;
        var unannounced = 0;
        foreach (var (name, problem) in Enumerable.Range(first, count).Select(ClearCases.Of))
        {
            var answer = Partitioner.Partition(problem with { Options = problem.Options with { Search = search } });
            if (WidthOracle.Faults(problem, answer).FirstOrDefault() is not { } fault)
                continue;
            var isAnnounced = answer.Notices.Any(notice => notice.Code == "ROBOT_STRANDED");
            failed++;
            var path = Path.Combine(Directory.CreateDirectory("failures").FullName, name + ".geojson");
            CaseFile.Write(path, problem);
            unannounced += isAnnounced ? 0 : 1;
            Console.WriteLine(
                $"{path}, width {problem.Options.RobotWidth}: {fault}; notices: "
                    + string.Join(", ", answer.Notices.Select(notice => notice.Code))
            );
        }

        Console.WriteLine($"cases={count} failed={failed} without_notice={unannounced}");
        return failed == 0 ? 0 : 1;
    }
}
