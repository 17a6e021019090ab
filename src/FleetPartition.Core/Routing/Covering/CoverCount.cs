using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Routing.Covering;

/// <summary>How often a route covers each point of some ground, kept as a step function along each row.</summary>
internal sealed class CoverCount
{
    private readonly Hatch hatch;
    private readonly double radius;
    private readonly Row[] rows;
    private double bareLength;

    public CoverCount(Assignment assignment, IEnumerable<Edge> segments)
    {
        hatch = assignment.Hatch;
        radius = assignment.Radius;
        rows = [.. Enumerable.Range(0, hatch.RowCount).Select(_ => new Row())];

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
        var capsule = hatch.CapsuleOf(a, b, radius);
        for (var row = hatch.RowFrom(capsule.Bottom); row < rows.Length && hatch.Level(row) < capsule.Top; row++)
            bareLength += rows[row].Change(capsule.Left(hatch.Level(row)), capsule.Right(hatch.Level(row)), change);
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

    /// <summary>The places at which the count changes, and the count after each. Before the first it is 1.</summary>
    private sealed class Row
    {
        private const int FirstCapacity = 48;

        private double[] places = new double[FirstCapacity];
        private int[] counts = new int[FirstCapacity];
        private int length;

        /// <summary>Returns the change in the uncovered length.</summary>
        public double Change(double from, double to, int change)
        {
            if (from >= to)
                return 0;
            var first = Split(FirstFrom(from), from);
            var last = first;
            while (last < length && places[last] < to)
                last++;
            Split(last, to);
            var bare = 0.0;
            for (var i = first; i < last; i++)
            {
                if (counts[i] == 0 || counts[i] + change == 0)
                    bare -= change * (places[i + 1] - places[i]);
                counts[i] += change;
            }

            DropIfLevel(last);
            DropIfLevel(first);
            return bare;
        }

        public void AddBare(int row, double from, double to, List<Dash> bare)
        {
            for (var i = Math.Max(0, FirstFrom(from) - 1); i < length && places[i] < to; i++)
                if (counts[i] == 0)
                    bare.Add(new Dash(row, places[i], places[i + 1]));
        }

        private int CountBefore(int index) => index == 0 ? 1 : counts[index - 1];

        private int FirstFrom(double place)
        {
            var (low, high) = (0, length);
            while (low < high)
            {
                var middle = (low + high) >> 1;
                if (places[middle] < place)
                    low = middle + 1;
                else
                    high = middle;
            }

            return low;
        }

        private int Split(int index, double place)
        {
            if (index < length && places[index] == place)
                return index;
            if (length == places.Length)
            {
                Array.Resize(ref places, 2 * length);
                Array.Resize(ref counts, 2 * length);
            }
            places.AsSpan(index..length).CopyTo(places.AsSpan(index + 1));
            counts.AsSpan(index..length).CopyTo(counts.AsSpan(index + 1));
            places[index] = place;
            counts[index] = CountBefore(index);
            length++;
            return index;
        }

        private void DropIfLevel(int index)
        {
            if (counts[index] != CountBefore(index))
                return;
            places.AsSpan((index + 1)..length).CopyTo(places.AsSpan(index));
            counts.AsSpan((index + 1)..length).CopyTo(counts.AsSpan(index));
            length--;
        }
    }
}
