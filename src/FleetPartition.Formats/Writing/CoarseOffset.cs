using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;

namespace FleetPartition.Formats.Writing;

/// <summary>
/// Offsets ground whose rings may be ragged. The work of an offset grows with the square of the points that lie within
/// its distance of each other, so such rings first lose their smallest bays, on the side of the offset.
/// </summary>
internal static class CoarseOffset
{
    /// <summary>A ring of up to this many points is kept as it is.</summary>
    private const int FewPoints = 200;

    /// <summary>No ring keeps more.</summary>
    private const int MostPoints = 4000;

    /// <summary>Moves each edge outward, or inward for a negative distance, by at least that much.</summary>
    public static MultiPolygon Of(MultiPolygon ground, double distance, CancellationToken cancellation)
    {
        if (distance == 0)
            return ground;
        return Figures.Union(
            ground
                .Polygons()
                .Select(polygon =>
                    Moved(polygon.Shell, distance)
                        .Without(Figures.Union(polygon.Holes.Select(hole => Moved(hole, -distance))))
                )
        );

        Geometry Moved(LinearRing ring, double outward)
        {
            cancellation.ThrowIfCancellationRequested();
            var kept = Math.Clamp(ring.Length / Math.Abs(outward), FewPoints, MostPoints);
            var polygon = new Polygon(ring);
            var coarse =
                kept < ring.NumPoints
                    ? PolygonHullSimplifier.Hull(polygon, outward > 0, kept / ring.NumPoints)
                    : polygon;
            return coarse.Offset(outward);
        }
    }
}
