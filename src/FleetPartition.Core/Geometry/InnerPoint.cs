namespace FleetPartition.Core.Geometry;

/// <summary>
/// Finds a point well inside some ground: the clearest of its centroid and the middles of a few wide chords.
/// </summary>
internal static class InnerPoint
{
    private const int Chords = 9;

    /// <param name="rings">The ground.</param>
    /// <param name="units">The lengths of one unit of x and one of y.</param>
    public static Vec Of(Vec[][] rings, Vec units)
    {
        var bounds = rings.Aggregate(Box.Empty, (box, ring) => box.With(Box.Of(ring)));
        var best = rings[0][0];
        var clearest = 0.0;
        List<double> crossings = [];
        for (var chord = 0; chord <= Chords; chord++)
        {
            var candidate =
                chord == 0
                    ? Centroid(rings)
                    : MiddleOfWidestChord(
                        rings,
                        double.Lerp(bounds.MinY, bounds.MaxY, (chord - 0.5) / Chords),
                        crossings
                    );
            var clearance = Clearance(rings, candidate, units);
            if (clearance > clearest)
            {
                best = candidate;
                clearest = clearance;
            }
        }

        return best;
    }

    private static Vec Centroid(Vec[][] rings)
    {
        var origin = rings[0][0];
        var moment = default(Vec);
        var twiceArea = 0.0;
        foreach (var ring in rings)
        {
            for (int i = 0, previous = ring.Length - 1; i < ring.Length; previous = i++)
            {
                var a = ring[previous] - origin;
                var b = ring[i] - origin;
                moment += (a + b) * a.Cross(b);
                twiceArea += a.Cross(b);
            }
        }

        return twiceArea > 0 ? origin + moment / (3 * twiceArea) : origin;
    }

    private static Vec MiddleOfWidestChord(Vec[][] rings, double y, List<double> crossings)
    {
        crossings.Clear();
        foreach (var ring in rings)
            for (int i = 0, previous = ring.Length - 1; i < ring.Length; previous = i++)
                if (ring[previous].Y <= y != ring[i].Y <= y)
                    crossings.Add(
                        Vec.Lerp(ring[previous], ring[i], (y - ring[previous].Y) / (ring[i].Y - ring[previous].Y)).X
                    );
        crossings.Sort();
        var widest = 0;
        for (var i = 2; i < crossings.Count; i += 2)
            if (crossings[i + 1] - crossings[i] > crossings[widest + 1] - crossings[widest])
                widest = i;
        return crossings.Count == 0 ? rings[0][0] : new Vec((crossings[widest] + crossings[widest + 1]) / 2, y);
    }

    /// <summary>The distance to the nearest edge, or 0 outside.</summary>
    private static double Clearance(Vec[][] rings, Vec point, Vec units)
    {
        var winding = 0;
        var least = double.PositiveInfinity;
        foreach (var ring in rings)
        {
            winding += RingMath.Winding(ring, point);
            for (int i = 0, previous = ring.Length - 1; i < ring.Length; previous = i++)
                least = Math.Min(least, default(Vec).DistanceToSegment(Seen(ring[previous]), Seen(ring[i])));
        }

        return winding == 0 ? 0 : least;

        Vec Seen(Vec other) => new((other.X - point.X) * units.X, (other.Y - point.Y) * units.Y);
    }
}
