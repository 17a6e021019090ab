using System.Runtime.InteropServices;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Routing.Covering;

/// <summary>A stretch of one row of a hatch.</summary>
internal readonly record struct Dash(int Row, double From, double To)
{
    public double Length => To - From;
}

/// <summary>
/// Close parallel rows across a region. Any ground in it is a list of dashes, by row and then along it.
/// </summary>
/// <remarks>
/// Dashes are exact along a row, so a gap of any width between two passes shows wherever a row crosses it. Taking one
/// piece of ground from another needs no overlay of polygons.
/// </remarks>
internal sealed class Hatch
{
    private readonly double[] levels;
    private readonly CancellationToken cancellation;

    /// <summary>Lays rows over a figure and a margin round it, but not between polygons that lie far apart.</summary>
    public Hatch(Figure figure, double margin, Vec along, double spacing, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Along = along;
        Spacing = spacing;
        List<double> rows = [];
        var boxes = figure.Polygons.Select(rings => Box.Of(Array.ConvertAll(rings[0], ToHatch)).Grown(margin));
        foreach (var box in boxes.OrderBy(box => box.MinY))
        {
            var first = Math.Max(box.MinY + spacing / 2, rows.Count > 0 ? rows[^1] + spacing : double.MinValue);
            for (var row = 0; first + row * spacing < box.MaxY; row++)
                rows.Add(first + row * spacing);
        }

        levels = [.. rows];
    }

    /// <summary>The direction of the rows.</summary>
    public Vec Along { get; }

    public double Spacing { get; }

    public int RowCount => levels.Length;

    public double Level(int row) => levels[row];

    public Vec ToHatch(Vec point) => new(Along.Dot(point), Along.Cross(point));

    public Vec PointAt(int row, double x) => Along * x + Along.Left * levels[row];

    public Vec Middle(Dash dash) => PointAt(dash.Row, (dash.From + dash.To) / 2);

    /// <summary>The first row at or above a level.</summary>
    public int RowFrom(double level)
    {
        var (low, high) = (0, levels.Length);
        while (low < high)
        {
            var middle = (low + high) >> 1;
            if (levels[middle] < level)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    public double Area(List<Dash> ground)
    {
        var length = 0.0;
        foreach (var dash in ground)
            length += dash.Length;
        return length * Spacing;
    }

    public List<Dash> Fill(Figure figure)
    {
        List<Dash> crossings = [];
        foreach (var ring in figure.Rings)
        {
            var from = ToHatch(ring[^1]);
            foreach (var point in ring)
            {
                var to = ToHatch(point);
                var top = Math.Max(from.Y, to.Y);
                for (var row = RowFrom(Math.Min(from.Y, to.Y)); row < levels.Length && levels[row] < top; row++)
                    crossings.Add(
                        new Dash(row, double.Lerp(from.X, to.X, (levels[row] - from.Y) / (to.Y - from.Y)), 0)
                    );
                from = to;
            }
        }

        var sorted = Sorted(crossings);
        var ground = new List<Dash>(sorted.Length / 2);
        for (var i = 0; i < sorted.Length; i += 2)
            if (sorted[i].From < sorted[i + 1].From)
                ground.Add(sorted[i] with { To = sorted[i + 1].From });
        return ground;
    }

    public List<Dash> Difference(List<Dash> ground, List<Dash> removed)
    {
        using var remainder = new Remainder(this, ground);
        return remainder.Less(removed).Ground();
    }

    /// <summary>What some footprints leave of some ground.</summary>
    public List<Dash> Without(List<Dash> ground, IEnumerable<Footprint> footprints)
    {
        using var remainder = new Remainder(this, ground);
        foreach (var footprint in footprints)
        {
            cancellation.ThrowIfCancellationRequested();
            remainder.Less(footprint);
        }

        return remainder.Ground();
    }

    /// <summary>The part of its convex hull that some ground fills.</summary>
    public double Convexity(List<Dash> ground)
    {
        // Of each row only the outermost points can lie on the hull. The left side is mirrored to be a right side.
        List<Vec> right = [];
        List<Vec> left = [];
        for (var i = 0; i < ground.Count; i++)
        {
            var (row, from, to) = ground[i];
            if (i == 0 || ground[i - 1].Row != row)
                AddToHull(left, new Vec(-from, levels[row]));
            if (i == ground.Count - 1 || ground[i + 1].Row != row)
                AddToHull(right, new Vec(to, levels[row]));
        }

        return Area(ground) / (AreaLeftOf(right) + AreaLeftOf(left));

        static void AddToHull(List<Vec> hull, Vec point)
        {
            while (hull.Count > 1 && (hull[^1] - hull[^2]).Cross(point - hull[^1]) <= 0)
                hull.RemoveAt(hull.Count - 1);
            hull.Add(point);
        }

        static double AreaLeftOf(List<Vec> hull) =>
            hull.Zip(hull.Skip(1), (a, b) => (a.X + b.X) / 2 * (b.Y - a.Y)).Sum();
    }

    /// <summary>By row, and then by where they begin.</summary>
    public Dash[] Sorted(List<Dash> dashes)
    {
        var next = new int[levels.Length + 1];
        foreach (ref var dash in CollectionsMarshal.AsSpan(dashes))
            next[dash.Row + 1]++;
        for (var row = 0; row < levels.Length; row++)
            next[row + 1] += next[row];
        var sorted = new Dash[dashes.Count];
        var keys = new double[dashes.Count];
        foreach (ref var dash in CollectionsMarshal.AsSpan(dashes))
        {
            var place = next[dash.Row]++;
            sorted[place] = dash;
            keys[place] = dash.From;
        }

        for (int row = 0, first = 0; row < levels.Length; first = next[row++])
        {
            cancellation.ThrowIfCancellationRequested();
            if (next[row] - first > 1)
                keys.AsSpan(first..next[row]).Sort(sorted.AsSpan(first..next[row]));
        }

        return sorted;
    }

    /// <summary>
    /// The connected pieces of some ground. Dashes of neighbouring rows join across a gap of so many spacings.
    /// </summary>
    public List<List<Dash>> Pieces(List<Dash> ground, double gapInSpacings)
    {
        var gap = gapInSpacings * Spacing;
        var parent = new int[ground.Count];
        var below = 0;
        for (var i = 0; i < ground.Count; i++)
        {
            parent[i] = i;
            var dash = ground[i];
            while (
                ground[below].Row < dash.Row - 1
                || (ground[below].Row == dash.Row - 1 && ground[below].To < dash.From - gap)
            )
                below++;
            for (var other = below; ground[other].Row < dash.Row && ground[other].From <= dash.To + gap; other++)
                if (levels[dash.Row] - levels[dash.Row - 1] < 2 * Spacing)
                    parent[Root(parent, i)] = Root(parent, other);
        }

        var sizes = new int[ground.Count];
        for (var i = 0; i < ground.Count; i++)
            sizes[Root(parent, i)]++;
        if (ground.Count > 0 && sizes[Root(parent, 0)] == ground.Count)
            return [ground];

        List<List<Dash>> pieces = [];
        var pieceOf = new List<Dash>?[ground.Count];
        for (var i = 0; i < ground.Count; i++)
        {
            var root = Root(parent, i);
            ref var piece = ref pieceOf[root];
            if (piece is null)
            {
                piece = new List<Dash>(sizes[root]);
                pieces.Add(piece);
            }
            piece.Add(ground[i]);
        }

        return pieces;
    }

    private static int Root(int[] parent, int item)
    {
        while (parent[item] != item)
        {
            parent[item] = parent[parent[item]];
            item = parent[item];
        }

        return item;
    }
}
