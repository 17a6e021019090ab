using System.Diagnostics;
using FleetPartition.Testing;

namespace FleetPartition.Benchmarks.Tables;

/// <summary>
/// A yardstick that makes times comparable between machines: METIS dividing a grid, as a whole process.
/// </summary>
internal static class Baseline
{
    private const int Side = 316;
    private const int Parts = 8;
    private const int Runs = 11;

    /// <summary>Milliseconds, or null where gpmetis is not installed.</summary>
    public static double? Measure()
    {
        if (Machine.FindProgram("gpmetis") is not { } gpmetis)
            return null;
        using var folder = new ScratchFolder();
        var graph = Path.Combine(folder.Path, "grid.graph");
        File.WriteAllLines(
            graph,
            Enumerable.Range(0, Side * Side).Select(Neighbours).Prepend($"{Side * Side} {2 * Side * (Side - 1)}")
        );
        return Timing.Typical(() => Timing.Run(new ProcessStartInfo(gpmetis, ["-contig", graph, $"{Parts}"])), Runs);
    }

    private static string Neighbours(int cell)
    {
        var (y, x) = Math.DivRem(cell, Side);
        (int X, int Y)[] around = [(x, y - 1), (x - 1, y), (x + 1, y), (x, y + 1)];
        return string.Join(
            ' ',
            around
                .Where(other => other is { X: >= 0 and < Side, Y: >= 0 and < Side })
                .Select(other => other.Y * Side + other.X + 1)
        );
    }
}
