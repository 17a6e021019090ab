using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Routing.Covering;

/// <summary>How often a route covers each point of some ground, kept as a step function along each row.</summary>
internal sealed class CoverCount
{
    private readonly Hatch hatch;
    private readonly double radius;
    private readonly Row[] rows;
    private double bareLength;

    public CoverCount(Hatch hatch, List<Dash> ground, IEnumerable<Edge> segments, double radius)
    {
        this.hatch = hatch;
        this.radius = radius;
        var swept = hatch.Swept(segments, radius);
        var sizes = new int[hatch.RowCount];
        foreach (var dash in swept.Concat(ground))
            sizes[dash.Row]++;
        rows = Array.ConvertAll(sizes, size => new Row(size));

        // All that is not ground counts as covered once, so a count of 0 always means work left.
        foreach (var dash in ground)
            rows[dash.Row].Collect(rise: dash.To, fall: dash.From);
        foreach (var dash in swept)
            rows[dash.Row].Collect(rise: dash.From, fall: dash.To);
        foreach (var row in rows)
            bareLength += row.Build();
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
    private sealed class Row(int size)
    {
        private const int Spare = 8;

        private double[] places = new double[2 * size + Spare];
        private int[] counts = new int[2 * size + Spare];
        private int length;

        public void Collect(double rise, double fall)
        {
            places[length] = rise;
            counts[length++] = 1;
            places[length] = fall;
            counts[length++] = -1;
        }

        /// <summary>Sums the collected changes, and returns the uncovered length.</summary>
        public double Build()
        {
            Array.Sort(places, counts, 0, length);
            var collected = length;
            var count = 1;
            var bare = 0.0;
            length = 0;
            for (var i = 0; i < collected; i++)
            {
                count += counts[i];
                if ((i + 1 < collected && places[i + 1] == places[i]) || count == CountBefore(length))
                    continue;
                if (CountBefore(length) == 0)
                    bare += places[i] - places[length - 1];
                places[length] = places[i];
                counts[length++] = count;
            }

            return bare;
        }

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
