using System.CommandLine;
using FleetPartition.Core;
using FleetPartition.Core.Recovery;
using FleetPartition.Generators;

namespace FleetPartition.Seeds;

/// <summary>Runs the property tests' random shifts over many seeds.</summary>
internal static class ShiftsCommand
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(1);

    public static RootCommand Create()
    {
        var count = new Argument<int>("count") { Description = "How many seeds to try." };
        var first = new Option<int>("--first") { Description = "The first seed." };
        var command = new RootCommand("Judges random shifts.") { count, first };
        command.SetAction(parsed =>
        {
            var tally = new FallbackTally();
            var failed = FallbackLog.Watch(tally.Record, () =>
                Enumerable.Range(parsed.GetValue(first), parsed.GetValue(count)).Count(seed => Fails(seed, tally))
            );
            tally.Print();
            Console.WriteLine($"shifts={parsed.GetValue(count)} failed={failed}");
            return failed == 0 ? 0 : 1;
        });
        return command;
    }

    private static bool Fails(int seed, FallbackTally tally)
    {
        using var deadline = new CancellationTokenSource(TimeLimit);
        var shift = new RandomShift(seed, problem => Partitioner.Partition(problem, null, deadline.Token));
        tally.BeginCase(shift.Name);
        var fault = Judge.FaultOf(() => shift.Faults().FirstOrDefault());
        if (fault is not null)
            Console.WriteLine($"{shift.Name}: {fault}");
        return fault is not null;
    }
}
