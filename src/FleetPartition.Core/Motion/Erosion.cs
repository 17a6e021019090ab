using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Buffer;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>The one erosion by a disc that planning uses. Every user gets the same arcs, and so the same doors.</summary>
internal static class Erosion
{
    /// <summary>With fewer points, both libraries take next to no time.</summary>
    private const int FewestPointsForGrid = 50;

    /// <summary>A chord can span 1.5 times its usual angle, so these arcs are short by at most 0.6%.</summary>
    private static readonly BufferParameters Arcs = new() { QuadrantSegments = 12, SimplifyFactor = 0.001 };

    /// <summary>
    /// The places where the centre of the disc can be, as one polygon for each connected set of them.
    /// </summary>
    public static Polygon[] Erode(this Overlay overlay, Shapes shapes, double radius)
    {
        if (2 * radius >= shapes.EnvelopeInternal.MinExtent)
            return [];
        Shapes Buffered() => BufferOp.Buffer(shapes, -radius, Arcs);
        var grid = shapes.NumPoints >= FewestPointsForGrid ? new GridErosion(overlay.ToFigure(shapes), radius) : null;
        if (grid is not { Suits: true })
            return Overlay.PolygonsOf(Buffered());
        var eroded = Fallbacks.Erosion(
            onGrid: () => overlay.ToShapes(grid.Apply(Arcs.QuadrantSegments, overlay.Cancellation)),
            isValid: result => overlay.Fault(result) is null,
            buffered: Buffered
        );
        return Overlay.PolygonsOf(eroded);
    }

    /// <summary>Some shapes grown by a distance that is tiny beside them. Gaps of twice that width close.</summary>
    /// <remarks>NetTopologySuite's buffer can fill a whole hole at such a distance, where outlines nearly touch.</remarks>
    public static Shapes GrowSlightly(this Overlay overlay, Shapes shapes, double distance)
    {
        return overlay.Mended(new GridErosion(overlay.ToFigure(shapes), distance).Grow(overlay.Cancellation));
    }

    /// <summary>A figure that comes from a grid, repaired if the rounding has made its rings cross.</summary>
    public static Shapes Mended(this Overlay overlay, Figure figure) =>
        Fallbacks.Erosion(
            onGrid: () => overlay.ToShapes(figure),
            isValid: shapes => overlay.Fault(shapes) is null,
            buffered: () => GeometryFixer.Fix(overlay.ToShapes(figure))
        );
}
