namespace FleetPartition.Core.Routing.Covering;

/// <summary>A place along a row, and the count that holds or is added from there on.</summary>
internal record struct CoverStep(double Place, int Count);

/// <summary>How often each point of one row is covered. Before the first step the count is 1.</summary>
internal sealed class CoverRow
{
    private const int FirstCapacity = 32;

    private CoverStep[] steps = new CoverStep[FirstCapacity];
    private int length;

    /// <summary>Returns the change in the uncovered length.</summary>
    public double Change(double from, double to, int change)
    {
        if (from >= to)
            return 0;
        var first = Split(FirstFrom(from), from);
        var last = first;
        while (last < length && steps[last].Place < to)
            last++;
        Split(last, to);
        var bare = 0.0;
        for (var i = first; i < last; i++)
        {
            ref var step = ref steps[i];
            if (step.Count == 0 || step.Count + change == 0)
                bare -= change * (steps[i + 1].Place - step.Place);
            step.Count += change;
        }

        DropIfLevel(last);
        DropIfLevel(first);
        return bare;
    }

    public void AddBare(int row, double from, double to, List<Dash> bare)
    {
        for (var i = Math.Max(0, FirstFrom(from) - 1); i < length && steps[i].Place < to; i++)
            if (steps[i].Count == 0)
                bare.Add(new Dash(row, steps[i].Place, steps[i + 1].Place));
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
            var stepAt = nextStep < length ? steps[nextStep].Place : double.MaxValue;
            var changeAt = nextChange < changes.Length ? changes[nextChange].Place : double.MaxValue;
            var to = double.MinNative(stretch.To, double.MinNative(stepAt, changeAt));
            if (count == takenBack && from < to)
            {
                bare.Add(new Dash(stretch.Row, from, to));
                lost += count > 0 ? to - from : 0;
            }

            if (to == stepAt)
                count = steps[nextStep++].Count;
            if (to == changeAt)
                takenBack += changes[nextChange++].Count;
            from = to;
        }

        return lost;
    }

    private int CountBefore(int index) => index == 0 ? 1 : steps[index - 1].Count;

    private int FirstFrom(double place)
    {
        var (low, high) = (0, length);
        while (low < high)
        {
            var middle = (low + high) >> 1;
            if (steps[middle].Place < place)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    private int Split(int index, double place)
    {
        if (index < length && steps[index].Place == place)
            return index;
        if (length == steps.Length)
            Array.Resize(ref steps, 2 * length);
        steps.AsSpan(index..length).CopyTo(steps.AsSpan(index + 1));
        steps[index] = new CoverStep(place, CountBefore(index));
        length++;
        return index;
    }

    private void DropIfLevel(int index)
    {
        if (steps[index].Count != CountBefore(index))
            return;
        steps.AsSpan((index + 1)..length).CopyTo(steps.AsSpan(index));
        length--;
    }
}
