namespace FleetPartition.Core.Geometry;

/// <summary>How near two straight segments come to each other.</summary>
internal static class Segments
{
    public static double DistanceTo(this Edge one, Edge other) =>
        one.Crosses(other)
            ? 0
            : Math.Sqrt(
                Math.Min(
                    Math.Min(
                        one.From.SquaredDistanceToSegment(other.From, other.To),
                        one.To.SquaredDistanceToSegment(other.From, other.To)
                    ),
                    Math.Min(
                        other.From.SquaredDistanceToSegment(one.From, one.To),
                        other.To.SquaredDistanceToSegment(one.From, one.To)
                    )
                )
            );

    /// <summary>Whether they meet at one point that is no end of either.</summary>
    public static bool Crosses(this Edge one, Edge other) =>
        Predicates.Orient(one.From, one.To, other.From) * Predicates.Orient(one.From, one.To, other.To) < 0
        && Predicates.Orient(other.From, other.To, one.From) * Predicates.Orient(other.From, other.To, one.To) < 0;

    /// <summary>The stretch of one that is nearer than a distance to the other, as parts of its length, or null.</summary>
    /// <remarks>What is so near is convex: the discs round the other's ends, and the band between them.</remarks>
    public static (double From, double To)? Within(this Edge one, Edge other, double distance)
    {
        var along = one.To - one.From;
        if (along == default)
            return one.From.DistanceToSegment(other.From, other.To) < distance ? (0, 1) : null;
        var (from, to) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var end in (ReadOnlySpan<Vec>)[other.From, other.To])
        {
            var aside = along.Cross(end - one.From) / along.Length;
            if (Math.Abs(aside) >= distance)
                continue;
            var foot = along.Dot(end - one.From) / along.LengthSquared;
            var half = Math.Sqrt(distance * distance - aside * aside) / along.Length;
            (from, to) = (Math.Min(from, foot - half), Math.Max(to, foot + half));
        }

        if (other.From != other.To)
        {
            var (axis, offset) = ((other.To - other.From).Unit, one.From - other.From);
            var beside = Between(axis.Dot(offset), axis.Dot(along), 0, other.Length);
            var near = Between(axis.Cross(offset), axis.Cross(along), -distance, distance);
            var (enters, leaves) = (Math.Max(beside.From, near.From), Math.Min(beside.To, near.To));
            if (enters < leaves)
                (from, to) = (Math.Min(from, enters), Math.Max(to, leaves));
        }

        return from < 1 && to > 0 ? (Math.Max(0, from), Math.Min(1, to)) : null;
    }

    /// <summary>Where a value that changes at some rate lies between two bounds.</summary>
    private static (double From, double To) Between(double first, double rate, double low, double high)
    {
        if (rate == 0)
            return low < first && first < high ? (double.NegativeInfinity, double.PositiveInfinity) : (1, 0);
        var (one, other) = ((low - first) / rate, (high - first) / rate);
        return (Math.Min(one, other), Math.Max(one, other));
    }
}
