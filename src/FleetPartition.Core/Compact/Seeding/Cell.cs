namespace FleetPartition.Core.Compact.Seeding;

/// <summary>A piece of ground that changes hands as a whole.</summary>
internal struct Cell
{
    public const int Nobody = -1;

    /// <summary>Its work, as the area of average ground that takes as long.</summary>
    public double Load;

    /// <summary>The larger of its area and its load.</summary>
    public double Size;

    /// <summary>The largest size that it may grow to. It is small between starts, so that lanes can pass.</summary>
    public double Limit;

    public int Owner;

    /// <summary>Its owner in the plan in force.</summary>
    public int PreviousOwner;

    /// <summary>True if it holds its owner's start.</summary>
    public bool Pinned;

    public readonly bool CanMerge(in Cell other, double largest) =>
        Size + other.Size <= Math.Min(largest, Math.Min(Limit, other.Limit))
        && PreviousOwner == other.PreviousOwner
        && (Owner == other.Owner || Owner == Nobody || other.Owner == Nobody);

    public readonly Cell With(in Cell other) =>
        new()
        {
            Load = Load + other.Load,
            Size = Size + other.Size,
            Limit = Math.Min(Limit, other.Limit),
            Owner = Math.Max(Owner, other.Owner),
            PreviousOwner = PreviousOwner,
            Pinned = Pinned || other.Pinned,
        };
}
