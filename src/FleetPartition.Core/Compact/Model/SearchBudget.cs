namespace FleetPartition.Core.Compact.Model;

/// <summary>Counts the computation that one trial spends, so that a search is bounded without a clock.</summary>
/// <remarks>
/// A unit is about a microsecond on a current core. The weights at the calls were fitted to a profile. They decide when
/// a search ends, so changing one changes answers.
/// </remarks>
internal sealed class SearchBudget(double limit, CancellationToken cancellation)
{
    public CancellationToken Cancellation => cancellation;

    public double Spent { get; private set; }

    /// <summary>From then on a trial improves its layout no further. It only makes the shares exact.</summary>
    public bool IsExhausted => Spent > limit;

    public bool HasRoomFor(double units) => Spent + units <= limit;

    public void Spend(double units)
    {
        cancellation.ThrowIfCancellationRequested();
        Spent += units;
    }
}
