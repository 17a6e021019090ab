namespace FleetPartition.Core.Routing.Covering;

/// <summary>A place along a row, and the count that holds or is added from there on.</summary>
internal record struct CoverStep(double Place, int Count);

/// <summary>How often each point of one row is covered. Before the first step the count is 1.</summary>
/// <remarks>
/// The steps lie in a gap buffer. One change mostly follows another nearby, so its cost does not grow with the row.
/// </remarks>
internal sealed class CoverRow
{
    private const int FirstCapacity = 32;

    private CoverStep[] buffer = new CoverStep[FirstCapacity];
    private int length;

    /// <summary>The steps from this index on lie at the end of the buffer.</summary>
    private int gap;
    private int lastFound;

    /// <summary>Returns the change in the uncovered length.</summary>
    public double Change(double from, double to, int change)
    {
        if (from >= to)
            return 0;
        var first = Split(FirstFrom(from), from);
        var last = first;
        while (last < length && Step(last).Place < to)
            last++;
        Split(last, to);
        var bare = 0.0;
        for (var i = first; i < last; i++)
        {
            ref var step = ref Step(i);
            if (step.Count == 0 || step.Count + change == 0)
                bare -= change * (Step(i + 1).Place - step.Place);
            step.Count += change;
        }

        DropIfLevel(last);
        DropIfLevel(first);
        return bare;
    }

    public void AddBare(int row, double from, double to, List<Dash> bare)
    {
        for (var i = Math.Max(0, FirstFrom(from) - 1); i < length && Step(i).Place < to; i++)
            if (Step(i).Count == 0)
                bare.Add(new Dash(row, Step(i).Place, Step(i + 1).Place));
    }

    /// <summary>Adds what would be uncovered of a stretch if some changes, in order, were taken back.</summary>
    /// <returns>The length of that which is covered now.</returns>
    public double AddBareWithout(ReadOnlySpan<CoverStep> changes, Dash stretch, List<Dash> bare)
    {
        var nextStep = FirstFrom(stretch.From);
        var nextChange = 0;
        var count = CountBefore(nextStep);
        var takenBack = 0;
        var lost = 0.0;
        for (var from = stretch.From; from < stretch.To; )
        {
            var stepAt = nextStep < length ? Step(nextStep).Place : double.MaxValue;
            var changeAt = nextChange < changes.Length ? changes[nextChange].Place : double.MaxValue;
            var to = double.MinNative(stretch.To, double.MinNative(stepAt, changeAt));
            if (count == takenBack && from < to)
            {
                bare.Add(new Dash(stretch.Row, from, to));
                lost += count > 0 ? to - from : 0;
            }

            if (to == stepAt)
                count = Step(nextStep++).Count;
            if (to == changeAt)
                takenBack += changes[nextChange++].Count;
            from = to;
        }

        return lost;
    }

    private ref CoverStep Step(int index) => ref buffer[index < gap ? index : index + buffer.Length - length];

    private int CountBefore(int index) => index == 0 ? 1 : Step(index - 1).Count;

    /// <summary>The search spreads from where the last one ended, so it reads little of a long row.</summary>
    private int FirstFrom(double place)
    {
        var low = Math.Min(lastFound, length);
        var high = low;
        for (var stride = 2; low > 0 && Step(low - 1).Place >= place; stride *= 4)
            (low, high) = (Math.Max(0, low - stride), low - 1);
        for (var stride = 2; high < length && Step(high).Place < place; stride *= 4)
            (low, high) = (high + 1, Math.Min(length, high + stride));
        while (low < high)
        {
            var middle = (low + high) >> 1;
            if (Step(middle).Place < place)
                low = middle + 1;
            else
                high = middle;
        }

        lastFound = low;
        return low;
    }

    private int Split(int index, double place)
    {
        if (index < length && Step(index).Place == place)
            return index;
        if (length == buffer.Length)
        {
            gap = length;
            Array.Resize(ref buffer, 2 * length);
        }

        MoveGap(index);
        buffer[index] = new CoverStep(place, CountBefore(index));
        gap++;
        length++;
        return index;
    }

    private void DropIfLevel(int index)
    {
        if (Step(index).Count != CountBefore(index))
            return;
        MoveGap(index);
        length--;
    }

    private void MoveGap(int index)
    {
        var width = buffer.Length - length;
        for (; gap > index; gap--)
            buffer[gap - 1 + width] = buffer[gap - 1];
        for (; gap < index; gap++)
            buffer[gap] = buffer[gap + width];
    }
}
