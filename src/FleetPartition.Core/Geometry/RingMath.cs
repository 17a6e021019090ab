namespace FleetPartition.Core.Geometry;

/// <summary>Measures of one ring, whose first point is not repeated at its end.</summary>
internal static class RingMath
{
    /// <summary>Positive for a counter-clockwise ring.</summary>
    public static double SignedArea(ReadOnlySpan<Vec> ring)
    {
        var twice = 0.0;
        for (var i = 2; i < ring.Length; i++)
            twice += (ring[i - 1] - ring[0]).Cross(ring[i] - ring[0]);
        return twice / 2;
    }

    /// <summary>
    /// Exact for a ring that does not touch itself, however thin: it turns that way at its lowest vertex.
    /// </summary>
    public static bool IsCounterClockwise(ReadOnlySpan<Vec> ring)
    {
        var lowest = 0;
        for (var i = 1; i < ring.Length; i++)
            if (Precedes(ring[i], ring[lowest]))
                lowest = i;
        return Predicates.Orient(
                ring[(lowest + ring.Length - 1) % ring.Length],
                ring[lowest],
                ring[(lowest + 1) % ring.Length]
            ) > 0;
    }

    public static int Winding(ReadOnlySpan<Vec> ring, Vec point)
    {
        var winding = 0;
        for (int i = 0, previous = ring.Length - 1; i < ring.Length; previous = i++)
            winding += RayCrossing(ring[previous], ring[i], point);
        return winding;
    }

    /// <summary>+1 if the edge crosses the ray east of a point upwards, -1 if downwards, and otherwise 0.</summary>
    public static int RayCrossing(Vec from, Vec to, Vec point)
    {
        var rises = from.Y <= point.Y;
        if (rises == to.Y <= point.Y)
            return 0;
        var side = Predicates.Orient(from, to, point);
        return side == (rises ? 1 : -1) ? side : 0;
    }

    /// <summary>
    /// The distance from a point to a segment: the same bits either way along it, and accurate far from the origin.
    /// </summary>
    public static double Gap(Vec point, Vec a, Vec b) =>
        Precedes(a, b)
            ? default(Vec).DistanceToSegment(a - point, b - point)
            : default(Vec).DistanceToSegment(b - point, a - point);

    private static bool Precedes(Vec a, Vec b) => a.Y < b.Y || (a.Y == b.Y && a.X < b.X);
}
