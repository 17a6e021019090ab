namespace FleetPartition.Core.Compact.Algebra;

/// <summary>A sparse symmetric system, solved by an LDLᵀ factorisation with no pivoting.</summary>
/// <remarks>That is stable for positive definite matrices, and exists in any order for quasi-definite ones.</remarks>
internal sealed class SparseSystem
{
    /// <summary>
    /// A thread keeps its buffers only for systems of about this size, so that one huge job does not hold memory for
    /// good.
    /// </summary>
    private const int LargestKept = 5000;

    [ThreadStatic]
    private static SparseSystem? kept;

    private readonly MinimumDegree ordering = new();
    private (int Row, int Column, double Value)[] terms = new (int, int, double)[64];
    private int termCount;
    private int size;
    private double[] diagonal = [];
    private double[] values = [];
    private double[] factorValues = [];
    private double[] pivots = [];
    private double[] scratch = [];
    private int[] starts = [];
    private int[] columns = [];
    private int[] order = [];
    private int[] rank = [];
    private int[] parent = [];
    private int[] seen = [];
    private int[] pattern = [];
    private int[] factorStarts = [];
    private int[] factorEnds = [];
    private int[] factorRows = [];

    /// <summary>
    /// A system for this thread alone. Another caller on the thread may use it from one <see cref="Reset"/> to the
    /// next.
    /// </summary>
    public static SparseSystem Borrow(int roughSize)
    {
        if (roughSize > LargestKept)
            return new();
        kept ??= new();
        return kept;
    }

    /// <summary>The entries of the last factor.</summary>
    public int FactorSize => factorStarts[size];

    /// <summary>The multiplications that the last factorisation took.</summary>
    public double Multiplications { get; private set; }

    public void Reset(int unknowns)
    {
        size = unknowns;
        termCount = 0;
        Buffers.Cleared(ref diagonal, size);
    }

    /// <summary>Adds to an entry and, off the diagonal, to its mirror image.</summary>
    public void Add(int row, int column, double value)
    {
        if (row == column)
        {
            diagonal[row] += value;
            return;
        }

        if (termCount == terms.Length)
            Array.Resize(ref terms, 2 * termCount);
        terms[termCount++] = (row, column, value);
    }

    public void Factorise(CancellationToken cancellation)
    {
        GatherRows();
        Buffers.Reserve(ref order, size);
        Buffers.Reserve(ref rank, size);
        ordering.Order(starts, columns, order.AsSpan(0, size), cancellation);
        for (var k = 0; k < size; k++)
            rank[order[k]] = k;
        foreach (ref var column in columns.AsSpan(0, starts[size]))
            column = rank[column];
        CountFill();
        Eliminate(cancellation);
    }

    private void GatherRows()
    {
        Buffers.Cleared(ref starts, size + 2);
        Buffers.Reserve(ref columns, 2 * termCount);
        Buffers.Reserve(ref values, 2 * termCount);
        foreach (var (row, column, _) in terms.AsSpan(0, termCount))
        {
            starts[row + 2]++;
            starts[column + 2]++;
        }

        for (var i = 0; i < size; i++)
            starts[i + 2] += starts[i + 1];
        foreach (var (row, column, value) in terms.AsSpan(0, termCount))
        {
            var inRow = starts[row + 1]++;
            columns[inRow] = column;
            values[inRow] = value;
            var inMirrorRow = starts[column + 1]++;
            columns[inMirrorRow] = row;
            values[inMirrorRow] = value;
        }

        Buffers.Cleared(ref seen, size);
        int written = 0;
        int read = 0;
        for (var row = 0; row < size; row++)
        {
            var first = written;
            for (; read < starts[row + 1]; read++)
            {
                ref var place = ref seen[columns[read]];
                if (place > first)
                {
                    values[place - 1] += values[read];
                    continue;
                }

                columns[written] = columns[read];
                values[written] = values[read];
                written++;
                place = written;
            }

            starts[row] = first;
        }

        starts[size] = written;
    }

    /// <summary>Builds the elimination tree, and from it the length of each column of the factor.</summary>
    private void CountFill()
    {
        Buffers.Reserve(ref parent, size);
        Buffers.Reserve(ref factorEnds, size);
        Buffers.Cleared(ref factorStarts, size + 1);
        for (var k = 0; k < size; k++)
        {
            parent[k] = -1;
            seen[k] = k;
            for (int entry = starts[order[k]], end = starts[order[k] + 1]; entry < end; entry++)
            {
                for (var i = columns[entry]; i < k && seen[i] != k; i = parent[i])
                {
                    if (parent[i] < 0)
                        parent[i] = k;
                    factorStarts[i + 1]++;
                    seen[i] = k;
                }
            }
        }

        Multiplications = 0;
        for (var k = 0; k < size; k++)
        {
            double length = factorStarts[k + 1];
            Multiplications += length * length / 2;
            factorEnds[k] = factorStarts[k];
            factorStarts[k + 1] += factorStarts[k];
        }
        Buffers.Reserve(ref factorRows, factorStarts[size]);
        Buffers.Reserve(ref factorValues, factorStarts[size]);
    }

    /// <summary>
    /// Finds the factor a row at a time, each by a sparse triangular solve along the elimination tree.
    /// </summary>
    private void Eliminate(CancellationToken cancellation)
    {
        var row = Buffers.Cleared(ref scratch, size);
        Buffers.Reserve(ref pivots, size);
        Buffers.Reserve(ref pattern, size);
        for (var k = 0; k < size; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            var top = size;
            seen[k] = k;
            for (int entry = starts[order[k]], end = starts[order[k] + 1]; entry < end; entry++)
            {
                var i = columns[entry];
                int length = 0;
                if (i > k)
                    continue;
                for (row[i] = values[entry]; seen[i] != k; i = parent[i])
                {
                    pattern[length++] = i;
                    seen[i] = k;
                }
                while (length > 0)
                    pattern[--top] = pattern[--length];
            }

            var pivot = diagonal[order[k]];
            foreach (var i in pattern.AsSpan(top, size - top))
            {
                var value = row[i];
                row[i] = 0;
                Subtract(row, i, value);
                var multiplier = value / pivots[i];
                pivot -= multiplier * value;
                var entry = factorEnds[i]++;
                factorRows[entry] = k;
                factorValues[entry] = multiplier;
            }

            pivots[k] = pivot;
        }
    }

    private void Subtract(Span<double> from, int column, double times)
    {
        var rows = factorRows.AsSpan(factorStarts[column], factorEnds[column] - factorStarts[column]);
        var entries = factorValues.AsSpan(factorStarts[column], rows.Length);
        for (var j = 0; j < rows.Length; j++)
            from[rows[j]] -= entries[j] * times;
    }

    /// <summary>Replaces a right-hand side with the solution.</summary>
    /// <returns>False if the matrix is singular.</returns>
    public bool Solve(Span<double> right)
    {
        var x = scratch.AsSpan(0, size);
        for (var k = 0; k < size; k++)
            x[k] = right[order[k]];
        for (var k = 0; k < size; k++)
            Subtract(x, k, x[k]);
        for (var k = size - 1; k >= 0; k--)
        {
            var value = x[k] / pivots[k];
            for (var j = factorStarts[k]; j < factorEnds[k]; j++)
                value -= factorValues[j] * x[factorRows[j]];
            if (!double.IsFinite(value))
                return false;
            right[order[k]] = x[k] = value;
        }

        return true;
    }
}
