using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Routing.Laying;

/// <summary>
/// Finds the directions worth trying for passes: those of long edges, and those that need few passes.
/// </summary>
internal static class PassDirections
{
    /// <summary>Directions fall into bins of one degree.</summary>
    private const int Bins = 180;

    /// <summary>The sine of the angle within which two directions count as one.</summary>
    private const double SameDirection = 0.03;

    /// <summary>The most promising directions first. A long edge and a small breadth take turns.</summary>
    public static List<Vec> Of(Room room, double swath, int count)
    {
        Vec[] chords =
        [
            .. room
                .Figure.Rings.Select(ring => Polyline.Simplify([.. ring, ring[0]], swath / 2))
                .SelectMany(path => path.Zip(path.Skip(1), (from, to) => to - from)),
        ];

        // A chord finds the direction of a ragged wall, but an edge has that of a straight wall exactly.
        var weights = new double[Bins];
        var longest = new Vec[Bins];
        foreach (var step in room.Edges.Select(edge => edge.To - edge.From).Concat(chords.Select(chord => chord / 2)))
        {
            var bin = (int)Math.Round((Math.Atan2(step.Y, step.X) / Math.PI + 1) * Bins) % Bins;
            weights[bin] += step.Length;
            if (step.LengthSquared > longest[bin].LengthSquared)
                longest[bin] = step;
        }

        Vec[] byLength =
        [
            .. Enumerable
                .Range(0, Bins)
                .Where(bin => longest[bin].Length > 0)
                .OrderByDescending(bin => weights[bin])
                .Select(bin => longest[bin].Unit),
        ];
        var byBreadth = byLength.OrderBy(direction => Breadth(chords, direction));
        List<Vec> chosen = [];
        foreach (var direction in byLength.Zip(byBreadth).SelectMany(pair => new[] { pair.First, pair.Second }))
            if (chosen.Count < count && chosen.TrueForAll(other => Math.Abs(other.Cross(direction)) > SameDirection))
                chosen.Add(direction);
        return chosen;
    }

    /// <summary>The total width of the passes in a direction: each meets the outline twice.</summary>
    public static double Breadth(IEnumerable<Vec> outline, Vec direction)
    {
        var twice = 0.0;
        foreach (var step in outline)
            twice += Math.Abs(direction.Cross(step));
        return twice / 2;
    }

    /// <summary>A direction for the hatch that lies far from all of these, and furthest from the first.</summary>
    public static Vec Oblique(List<Vec> directions, int attempt)
    {
        const int Steps = 60;
        return Enumerable
            .Range(0, Steps)
            .Select(step => Math.SinCos((step + 0.37 * (attempt + 1)) * Math.PI / Steps))
            .Select(angle => new Vec(angle.Cos, angle.Sin))
            .MaxBy(hatch =>
                directions.Select((direction, rank) => Math.Abs(hatch.Cross(direction)) * (1 + rank / 2.0)).Min()
            );
    }
}
