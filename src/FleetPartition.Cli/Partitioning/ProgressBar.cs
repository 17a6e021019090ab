using System.Diagnostics;

namespace FleetPartition.Cli.Partitioning;

/// <summary>A bar on one line of a terminal, wiped when it is disposed of.</summary>
internal sealed class ProgressBar(TextWriter terminal) : IProgress<double>, IDisposable
{
    private const int Width = 30;

    /// <summary>Most plans are done sooner, and a bar that only flashes is noise.</summary>
    private static readonly TimeSpan DelayBeforeShowing = TimeSpan.FromMilliseconds(200);

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Lock gate = new();
    private int shown = -1;
    private int length;

    public void Report(double value)
    {
        var percent = (int)Math.Clamp(value * 100, 0, 100);
        lock (gate)
        {
            if (percent <= shown || Stopwatch.GetElapsedTime(started) < DelayBeforeShowing)
                return;
            var line = $"dividing [{new string('#', percent * Width / 100), -Width}] {percent, 3}%";
            shown = percent;
            length = line.Length;
            terminal.Write("\r" + line);
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (length > 0)
                terminal.Write($"\r{new string(' ', length)}\r");
            shown = int.MaxValue;
            length = 0;
        }
    }
}
