using FleetPartition.Core.Recovery;
using FleetPartition.Core.Scheduling;

namespace FleetPartition.Core.Tests;

public class SideBySideTests
{
    [Fact]
    public void Nested_tasks_of_many_callers_each_run_once_and_keep_their_order()
    {
        var runs = 0;
        int[] Leaves(int first, int depth)
        {
            if (depth > 0)
                return [.. SideBySide.Run(3, i => Leaves(3 * first + i, depth - 1)).SelectMany(leaves => leaves)];
            Interlocked.Increment(ref runs);
            return [first];
        }

        Parallel.For(0, 200, _ => Assert.Equal(Enumerable.Range(0, 81), Leaves(0, 4)));
        Assert.Equal(200 * 81, runs);
    }

    [Fact]
    public void The_first_failure_is_thrown_once_all_tasks_have_ended()
    {
        var ended = 0;
        var error = Assert.Throws<InvalidOperationException>(() =>
            SideBySide.Run(50, i =>
                i is 7 or 30 ? throw new InvalidOperationException($"{i}") : Interlocked.Increment(ref ended)
            )
        );
        Assert.Equal(("7", 48), (error.Message, ended));
    }

    [Fact]
    public void A_task_reports_its_fallbacks_to_its_own_caller()
    {
        Parallel.For(0, 50, _ =>
        {
            var heard = 0;
            FallbackLog.Watch((_, _) => Interlocked.Increment(ref heard), () => SideBySide.Run(20, i =>
                    {
                        Thread.SpinWait(1000);
                        FallbackLog.Record(Fallback.DiscardedTrial);
                        return i;
                    }));
            Assert.Equal(20, heard);
        });
    }

    [Fact]
    public void Serial_tasks_all_run_on_the_calling_thread()
    {
        var threads = SideBySide.Serially(() => SideBySide.Run(50, _ => Environment.CurrentManagedThreadId));
        Assert.Equal([Environment.CurrentManagedThreadId], threads.Distinct());
    }
}
