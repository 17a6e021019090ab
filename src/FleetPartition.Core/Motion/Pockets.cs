using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>Removes the detail of walls that a disc cannot touch, so that eroding by the disc costs less.</summary>
internal static class Pockets
{
    /// <summary>In radii. The disc reaches a thousandth of its radius into a pocket with so wide a mouth.</summary>
    private const double WidestMouth = 0.089;

    /// <summary>The figure less its narrow pockets. Its rings may cross inside those.</summary>
    public static Figure Filled(Figure figure, double radius) =>
        new([
            .. figure
                .Polygons.Select(rings => Array.ConvertAll(rings, ring => Filled(ring, WidestMouth * radius)))
                .Where(rings => rings[0].Length > 2 && RingMath.SignedArea(rings[0]) > 0),
        ]);

    private static Vec[] Filled(Vec[] ring, double mouth)
    {
        // The top vertex stays, since Clipper2 takes the ring that holds it for a shell.
        var top = ring.Index().MaxBy(vertex => (vertex.Item.Y, -vertex.Item.X)).Index;
        List<Vec> kept = [];
        for (var i = 0; i < ring.Length; i++)
        {
            var next = ring[(top + i) % ring.Length];
            while (
                kept.Count > 1 && kept[^2].DistanceTo(next) <= mouth && Predicates.Orient(kept[^2], kept[^1], next) > 0
            )
                kept.RemoveAt(kept.Count - 1);
            kept.Add(next);
        }

        return [.. kept];
    }
}
