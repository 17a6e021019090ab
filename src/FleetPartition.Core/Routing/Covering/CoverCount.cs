using System.Runtime.InteropServices;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Routing.Covering;

/// <summary>How often a route covers each point of some ground, kept as a step function along each row.</summary>
internal sealed class CoverCount
{
    private readonly Hatch hatch;
    private readonly double radius;
    private readonly Tool tool;
    private readonly CoverRow[] rows;
    private readonly List<Stretch> stretches = [];
    private readonly List<CoverStep> changes = [];
    private double bareLength;

    public CoverCount(Assignment assignment, IEnumerable<Edge> segments)
    {
        hatch = assignment.Hatch;
        radius = assignment.Radius;
        tool = assignment.Tool;
        rows = [.. Enumerable.Range(0, hatch.RowCount).Select(_ => new CoverRow())];

        // All that is not ground counts as covered once, so a count of 0 always means work left.
        foreach (var dash in assignment.Ground)
            bareLength += rows[dash.Row].Change(dash.From, dash.To, -1);

        // In this order most changes fall near the end of a row, where they move little.
        foreach (var (from, to) in segments.OrderBy(Order))
        {
            assignment.Cancellation.ThrowIfCancellationRequested();
            Change(from, to, 1);
        }

        double Order(Edge segment)
        {
            var (from, to) = (hatch.ToHatch(segment.From), hatch.ToHatch(segment.To));
            var isLong = Math.Abs(to.Y - from.Y) > 4 * radius;
            return isLong
                ? double.Lerp(from.X, to.X, (hatch.Level(rows.Length / 2) - from.Y) / (to.Y - from.Y))
                : double.MaxValue;
        }
    }

    public double UncoveredArea => bareLength * hatch.Spacing;

    /// <summary>Adds a segment with +1, or takes one away with -1.</summary>
    public void Change(Vec a, Vec b, int change)
    {
        var footprint = tool.Along(a, b);
        var capsule = footprint.Capsule;
        for (var row = hatch.RowFrom(capsule.Bottom); row < rows.Length && hatch.Level(row) < capsule.Top; row++)
        {
            stretches.Clear();
            footprint.AddStretches(hatch.Level(row), stretches);
            foreach (var (from, to) in CollectionsMarshal.AsSpan(stretches))
                bareLength += rows[row].Change(from, to, change);
        }
    }

    public List<Dash> Uncovered()
    {
        List<Dash> bare = [];
        for (var row = 0; row < rows.Length; row++)
            rows[row].AddBare(row, double.MinValue, double.MaxValue, bare);
        return bare;
    }

    /// <summary>Fills <paramref name="bare"/> with the uncovered ground in a box of the hatch's coordinates.</summary>
    public void Uncovered(Box box, List<Dash> bare)
    {
        bare.Clear();
        for (var row = hatch.RowFrom(box.MinY); row < rows.Length && hatch.Level(row) < box.MaxY; row++)
            rows[row].AddBare(row, box.MinX, box.MaxX, bare);
    }

    /// <summary>
    /// Fills <paramref name="bare"/> with the ground in a box that would be uncovered without some of the route's
    /// segments, which must lie in the box.
    /// </summary>
    /// <returns>The area that only those segments cover.</returns>
    public double UncoveredWithout(ReadOnlySpan<Footprint> segments, Box box, List<Dash> bare)
    {
        bare.Clear();
        var length = 0.0;
        for (var row = hatch.RowFrom(box.MinY); row < rows.Length && hatch.Level(row) < box.MaxY; row++)
        {
            var level = hatch.Level(row);
            stretches.Clear();
            foreach (ref readonly var footprint in segments)
                if (level >= footprint.Capsule.Bottom && level < footprint.Capsule.Top)
                    footprint.AddStretches(level, stretches);
            CollectionsMarshal.SetCount(changes, 2 * stretches.Count);
            var steps = CollectionsMarshal.AsSpan(changes);
            for (var i = 0; i < stretches.Count; i++)
            {
                InsertInOrder(steps[..(2 * i + 1)], new CoverStep(stretches[i].From, 1));
                InsertInOrder(steps[..(2 * i + 2)], new CoverStep(stretches[i].To, -1));
            }

            length += rows[row].AddBareWithout(steps, new Dash(row, box.MinX, box.MaxX), bare);
        }

        return length * hatch.Spacing;
    }

    /// <summary>The last of the steps is free.</summary>
    private static void InsertInOrder(Span<CoverStep> steps, CoverStep step)
    {
        var index = steps.Length - 1;
        for (; index > 0 && steps[index - 1].Place > step.Place; index--)
            steps[index] = steps[index - 1];
        steps[index] = step;
    }
}
