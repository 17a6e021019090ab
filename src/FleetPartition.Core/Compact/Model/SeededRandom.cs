namespace FleetPartition.Core.Compact.Model;

/// <summary>Seeded random numbers (SplitMix64). They are ours, so that no runtime upgrade changes an answer.</summary>
internal sealed class SeededRandom(ulong state)
{
    /// <summary>From 0 up to 1.</summary>
    public double Fraction() => (Next() >> 11) * (1.0 / (1L << 53));

    public int Below(int bound) => (int)(((Next() >> 32) * (ulong)bound) >> 32);

    /// <summary>An independent generator, for a trial that may run on another thread.</summary>
    public SeededRandom Fork() => new(Next());

    public void Shuffle(Span<int> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var other = Below(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    private ulong Next()
    {
        state += 0x9E3779B97F4A7C15;
        var z = state;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
