using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Geometry;

/// <summary>Erosion and dilation by a disc.</summary>
internal static class Offsets
{
    /// <summary>
    /// A chord can span 1.5 times its usual angle. With 5 chords to a quarter circle and this simplification, an offset
    /// is short by at most 3.1%.
    /// </summary>
    private static readonly BufferParameters Round = new() { QuadrantSegments = 5, SimplifyFactor = 0.003 };

    /// <summary>Short by at most 1.4%.</summary>
    private static readonly BufferParameters Fine = new() { QuadrantSegments = 8, SimplifyFactor = 0.003 };

    /// <summary>
    /// The places where the centre of the disc can be, as one polygon for each connected set of them.
    /// </summary>
    public static Polygon[] Erode(Shapes shapes, double radius) =>
        Overlay.PolygonsOf(BufferOp.Buffer(shapes, -radius, Round));

    /// <summary>As <see cref="Erode"/>, with arcs fine enough for a path to follow.</summary>
    public static Polygon[] ErodeFinely(Shapes shapes, double radius) =>
        Overlay.PolygonsOf(BufferOp.Buffer(shapes, -radius, Fine));

    public static Shapes Dilate(Shapes shapes, double radius) => BufferOp.Buffer(shapes, radius, Round);

    /// <summary>The polygon of connected ground, from its rings in any order.</summary>
    public static Polygon ToPolygon(Vec[][] rings, Overlay overlay) =>
        overlay.ToPolygon([.. rings.OrderByDescending(ring => RingMath.SignedArea(ring))]);
}
