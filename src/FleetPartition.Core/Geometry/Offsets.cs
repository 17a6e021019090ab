using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Geometry;

/// <summary>Erosion and dilation by a disc.</summary>
internal static class Offsets
{
    /// <summary>
    /// With 5 chords to a quarter circle and this simplification, an offset is short by at most 1.6%.
    /// </summary>
    private static readonly BufferParameters Round = new() { QuadrantSegments = 5, SimplifyFactor = 0.003 };

    /// <summary>
    /// The places where the centre of the disc can be, as one polygon for each connected set of them.
    /// </summary>
    public static Polygon[] Erode(Shapes shapes, double radius) =>
        Overlay.PolygonsOf(BufferOp.Buffer(shapes, -radius, Round));

    public static Shapes Dilate(Shapes shapes, double radius) => BufferOp.Buffer(shapes, radius, Round);

    /// <summary>The polygon of connected ground, from its rings in any order.</summary>
    public static Polygon ToPolygon(Vec[][] rings, Overlay overlay) =>
        overlay.ToPolygon([.. rings.OrderByDescending(ring => RingMath.SignedArea(ring))]);
}
