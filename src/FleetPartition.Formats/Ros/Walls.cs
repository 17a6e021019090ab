using FleetPartition.Formats.Reading;
using NetTopologySuite.Geometries;

namespace FleetPartition.Formats.Ros;

/// <summary>What parts the patches of free space in an occupancy map.</summary>
internal static class Walls
{
    /// <summary>The obstacle reaches this part of the map's size beyond the patches.</summary>
    private const double Margin = 0.01;

    /// <summary>One obstacle round all patches. Without it they would be separate areas, between which routes may cross.</summary>
    public static Shape Between(IReadOnlyList<Shape> patches)
    {
        var shells = patches.Select(patch => new Shape { Shell = patch.Shell }.ToPolygon()).ToArray();
        var outermost = patches.Where((_, i) => !shells.Any(other => other != shells[i] && other.Contains(shells[i])));
        var box = new MultiPolygon(shells).EnvelopeInternal.Copy();
        box.ExpandBy(Margin * box.MaxExtent);
        return new Shape
        {
            Shell =
            [
                new(box.MinX, box.MinY),
                new(box.MaxX, box.MinY),
                new(box.MaxX, box.MaxY),
                new(box.MinX, box.MaxY),
            ],
            Holes = [.. outermost.Select(patch => patch.Shell)],
        };
    }
}
