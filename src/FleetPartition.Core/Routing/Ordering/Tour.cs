namespace FleetPartition.Core.Routing.Ordering;

/// <summary>A cycle through the ends of tracks. An end lies between the other end of its track and its mate.</summary>
internal sealed class Tour
{
    private readonly int[] order;
    private readonly int[] places;
    private readonly List<(int First, int Length)> reversals = [];

    public Tour(int[] order)
    {
        this.order = order;
        places = new int[order.Length];
        for (var place = 0; place < order.Length; place++)
            places[order[place]] = place;
    }

    /// <summary>A state to which <see cref="Undo"/> can return.</summary>
    public int Mark => reversals.Count;

    /// <summary>The ends that have been moved, as a measure of the work done.</summary>
    public long Steps { get; private set; }

    /// <summary>The end that lies some steps on from another, or back if they are negative.</summary>
    public int Beyond(int end, int steps) => order[Wrap(places[end] + steps)];

    /// <summary>1 if an end's link leads on through the cycle, and -1 if it leads back.</summary>
    public int Heading(int end) => Beyond(end, 1) == (end ^ 1) ? -1 : 1;

    public int Mate(int end) => Beyond(end, Heading(end));

    /// <summary>The steps from one end to another, with a heading.</summary>
    public int Gap(int from, int to, int heading) => Wrap((places[to] - places[from]) * heading);

    /// <summary>Links two ends that have the same heading, and links their mates.</summary>
    public void Join(int one, int other)
    {
        if (Heading(one) < 0)
            (one, other) = (Mate(one), Mate(other));
        var length = Gap(one, other, 1);
        var reversal =
            2 * length <= order.Length ? (places[one] + 1, length) : (places[other] + 1, order.Length - length);
        Reverse(reversal);
        reversals.Add(reversal);
    }

    public void Undo(int mark)
    {
        for (var i = reversals.Count - 1; i >= mark; i--)
            Reverse(reversals[i]);
        reversals.RemoveRange(mark, reversals.Count - mark);
    }

    /// <summary>Gives up every mark.</summary>
    public void Keep() => reversals.Clear();

    private int Wrap(int place) =>
        place < 0 ? place + order.Length
        : place >= order.Length ? place - order.Length
        : place;

    private void Reverse((int First, int Length) stretch)
    {
        Steps += stretch.Length / 8;
        for (var i = 0; i < stretch.Length / 2; i++)
        {
            var (one, other) = (Wrap(stretch.First + i), Wrap(stretch.First + stretch.Length - 1 - i));
            (order[one], order[other]) = (order[other], order[one]);
            places[order[one]] = one;
            places[order[other]] = other;
        }
    }
}
