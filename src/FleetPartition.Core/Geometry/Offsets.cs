using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.Linemerge;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Geometry;

/// <summary>Dilation by a disc.</summary>
internal static class Offsets
{
    /// <summary>
    /// A chord can span 1.5 times its usual angle. With 5 chords to a quarter circle and this simplification, an offset
    /// is short by at most 3.1%.
    /// </summary>
    private static readonly BufferParameters Round = new() { QuadrantSegments = 5, SimplifyFactor = 0.003 };

    public static Shapes Dilate(Shapes shapes, double radius) => BufferOp.Buffer(shapes, radius, Round);

    /// <summary>
    /// A dilated polygon is its dilated shell less its eroded holes. The library's time for all at once grows with the
    /// square of the holes.
    /// </summary>
    public static Polygon DilateByRings(Polygon polygon, double radius)
    {
        var factory = polygon.Factory;
        var outer = Overlay.PolygonsOf(Dilate(factory.CreatePolygon(polygon.Shell), radius)).MaxBy(each => each.Area)!;
        var holes = polygon.Holes.SelectMany(hole =>
            Overlay.PolygonsOf(BufferOp.Buffer(factory.CreatePolygon(hole), -radius, Round))
        );
        return factory.CreatePolygon(outer.Shell, [.. outer.Holes, .. holes.Select(hole => hole.Shell)]);
    }

    /// <summary>The ground within a distance of some lines. Arcs are short by at most 1.1%.</summary>
    /// <param name="lines">The lines. Those that meet end to end are one.</param>
    /// <param name="distance">In units of y.</param>
    /// <param name="stretch">The length of a unit of x, in units of y.</param>
    public static Shapes Strip(Shapes lines, double distance, double stretch)
    {
        var merger = new LineMerger();
        merger.Add(AffineTransformation.ScaleInstance(stretch, 1).Transform(lines));
        var merged = lines.Factory.BuildGeometry(merger.GetMergedLineStrings());
        var strip = BufferOp.Buffer(merged, distance, new BufferParameters { SimplifyFactor = 0 });
        return AffineTransformation.ScaleInstance(1 / stretch, 1).Transform(strip);
    }

    /// <summary>The polygon of connected ground, from its rings in any order.</summary>
    public static Polygon ToPolygon(Vec[][] rings, Overlay overlay) =>
        overlay.ToPolygon([.. rings.OrderByDescending(ring => RingMath.SignedArea(ring))]);
}
