using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Dividing;

/// <summary>
/// The zones' edges as steps in effort, sorted into columns. A point's effort is 1 plus the rises of the steps below
/// it.
/// </summary>
internal sealed class ZoneSteps
{
    /// <summary>How many columns the average step may lie in. It bounds the memory that long edges take.</summary>
    private const int ColumnsPerStep = 4;

    [ThreadStatic]
    private static List<(Step Step, double From, double To)>? found;

    private readonly List<Entry>?[] columns;

    /// <summary>For each column, those of its steps that begin in it.</summary>
    private readonly Entry[][] beginning =
    [
        [],
    ];

    private readonly double west;
    private readonly double columnsPerUnit;

    public ZoneSteps(IReadOnlyList<(Vec[][] Rings, double Effort)> zones)
    {
        var steps = new List<Step>();
        foreach (var (rings, effort) in zones)
        foreach (var (from, to) in Edge.OfRings(rings))
            if (from.X != to.X)
                steps.Add(from.X < to.X ? new Step(from, to, effort - 1) : new Step(to, from, 1 - effort));
        columns = new List<Entry>?[1];
        if (steps.Count == 0)
            return;

        west = steps.Min(step => step.West.X);
        var span = steps.Max(step => step.East.X) - west;
        columns = new List<Entry>?[
            1 + (int)Math.Min(steps.Count, ColumnsPerStep * span / steps.Average(step => step.East.X - step.West.X))
        ];
        columnsPerUnit = columns.Length / span;
        foreach (var entry in steps.Select(EntryOf).OrderBy(entry => entry.Bottom))
            for (var column = entry.FirstColumn; column <= ColumnOf(entry.Step.East.X); column++)
            {
                columns[column] ??= [];
                columns[column]!.Add(entry);
            }

        beginning =
        [
            .. columns.Select(
                (entries, column) => entries?.FindAll(entry => entry.FirstColumn == column).ToArray() ?? []
            ),
        ];
        StepsPerColumn = columns.Average(column => column?.Count ?? 0);
    }

    /// <summary>The mean number of steps that a point is compared with.</summary>
    public double StepsPerColumn { get; }

    /// <summary>Each step under a segment, with the interval of the segment, from 0 to 1, that lies over it.</summary>
    /// <remarks>The span is reused by the thread's next call.</remarks>
    public ReadOnlySpan<(Step Step, double From, double To)> Below(Vec a, Vec b)
    {
        found ??= [];
        var below = found;
        below.Clear();
        var left = Math.Min(a.X, b.X);
        var right = Math.Max(a.X, b.X);
        var top = Math.Max(a.Y, b.Y);
        var first = ColumnOf(left);
        for (int column = first, last = ColumnOf(right); column <= last; column++)
        {
            // A step that spans columns counts in the first that it shares with the segment.
            var entries = column == first ? CollectionsMarshal.AsSpan(columns[column]) : beginning[column];
            foreach (ref readonly var entry in entries)
            {
                if (entry.Bottom > top)
                    break;
                var step = entry.Step;
                if (step.West.X > right || step.East.X <= left)
                    continue;
                var (from, to) = IntervalOver(step, a, b);
                if (from < to)
                    below.Add((step, from, to));
            }
        }

        return CollectionsMarshal.AsSpan(below);
    }

    public double EffortAt(Vec point)
    {
        var effort = 1.0;
        foreach (var (step, _, _) in Below(point, point))
            effort += step.Rise;
        return effort;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double From, double To) IntervalOver(in Step step, Vec a, Vec b)
    {
        double from = 0;
        double to = 1;
        if (a.X != b.X)
        {
            var atWest = (step.West.X - a.X) / (b.X - a.X);
            var atEast = (step.East.X - a.X) / (b.X - a.X);
            from = double.MaxNative(0, double.MinNative(atWest, atEast));
            to = double.MinNative(1, double.MaxNative(atWest, atEast));
        }

        var along = step.East - step.West;
        var heightFrom = along.Cross(Vec.Lerp(a, b, from) - step.West);
        var heightTo = along.Cross(Vec.Lerp(a, b, to) - step.West);
        if (from >= to || (heightFrom <= 0 && heightTo <= 0))
            return default;
        if (heightFrom >= 0 && heightTo >= 0)
            return (from, to);
        var crossing = from + (to - from) * heightFrom / (heightFrom - heightTo);
        return heightFrom > 0 ? (from, crossing) : (crossing, to);
    }

    private Entry EntryOf(Step step) => new(step, Math.Min(step.West.Y, step.East.Y), ColumnOf(step.West.X));

    private int ColumnOf(double x) => (int)Math.Clamp((x - west) * columnsPerUnit, 0, columns.Length - 1);

    /// <summary>An edge across which effort goes up by <paramref name="Rise"/> from below to above.</summary>
    internal readonly record struct Step(Vec West, Vec East, double Rise)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vec At(double x) =>
            West.Y == East.Y
                ? new(x, West.Y)
                : new(x, West.Y + (East.Y - West.Y) * Math.Clamp((x - West.X) / (East.X - West.X), 0, 1));
    }

    /// <summary>A step in a column. Each column is sorted from the bottom up.</summary>
    private readonly record struct Entry(Step Step, double Bottom, int FirstColumn);
}
