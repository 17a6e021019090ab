using System.Diagnostics;

namespace FleetPartition.Trials;

internal static class Trial
{
    public static void Require(bool promise, string fault)
    {
        if (!promise)
            throw new InvalidOperationException(fault);
    }

    public static async Task<double> MillisecondsAsync(Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    public static double Percentile(this IEnumerable<double> values, double percent)
    {
        var sorted = values.Order().ToArray();
        return sorted[(int)Math.Round(percent / 100 * (sorted.Length - 1))];
    }

    /// <returns>The reason that a call was refused with, or null if it was not.</returns>
    public static async Task<string?> RefusalAsync(Task call)
    {
        try
        {
            await call;
            return null;
        }
        catch (RpcException error)
        {
            return error.Info()?.Reason ?? error.Message;
        }
    }

    /// <summary>A quick problem that goes to the heavy lane, and so waits behind an endless one.</summary>
    public static Problem QuickButHeavy(int seed = 0) =>
        new(Problems.Field(seed))
        {
            Options = new() { Method = Method.Compact, Search = SearchLevel.Best },
        };

    public static (double Now, double Peak) Mebibytes(this ServiceProcess service)
    {
        service.Process.Refresh();
        return (service.Process.WorkingSet64 / 1048576.0, service.Process.PeakWorkingSet64 / 1048576.0);
    }
}
