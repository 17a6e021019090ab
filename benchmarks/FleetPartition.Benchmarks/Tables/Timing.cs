using System.Diagnostics;

namespace FleetPartition.Benchmarks.Tables;

/// <summary>Wall-clock times in milliseconds.</summary>
internal static class Timing
{
    private const int FewestRuns = 3;
    private const int MostRuns = 15;
    private const double Budget = 300;

    /// <summary>Long enough for the runtime to compile hot code again, optimised.</summary>
    private static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(4);

    public static double Median(this IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    public static double Once(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    /// <summary>The median of a few runs: more of them when they are quick.</summary>
    public static double Typical(Action work, int fewestRuns = FewestRuns)
    {
        List<double> times = [];
        while (times.Count < fewestRuns || (times.Count < MostRuns && times.Sum() < Budget))
            times.Add(Once(work));
        return times.Median();
    }

    /// <summary>The typical time of each item, after a warm-up on them all.</summary>
    public static double[] Warm<T>(IReadOnlyList<T> items, Action<T> work)
    {
        WarmUp(items, work);
        return [.. items.Select(item => Typical(() => work(item)))];
    }

    public static void WarmUp<T>(IReadOnlyList<T> items, Action<T> work)
    {
        var clock = Stopwatch.StartNew();
        for (var i = 0; clock.Elapsed < WarmUpTime; i++)
            work(items[i % items.Count]);
    }

    public static void Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = true;
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{start.FileName} ended with {process.ExitCode}: {output}");
    }
}
