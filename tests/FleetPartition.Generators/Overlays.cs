using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace FleetPartition.Generators;

/// <summary>The overlays of the oracles of routes.</summary>
internal static class Overlays
{
    public static readonly BufferParameters Fine = new() { QuadrantSegments = 12, SimplifyFactor = 1e-4 };

    public static MultiPolygon Union(IEnumerable<Geometry> each) =>
        new(OverlayNGRobust.Union((Geometry)new GeometryCollection([.. each, Polygon.Empty])).Polygons());

    public static MultiPolygon Difference(Geometry one, Geometry other) =>
        Overlaid(one, other, SpatialFunction.Difference);

    public static MultiPolygon Intersection(Geometry one, Geometry other) =>
        Overlaid(one, other, SpatialFunction.Intersection);

    /// <summary>In floating point, slivers can turn a result inside out with no error. On a fine grid they cannot.</summary>
    private static MultiPolygon Overlaid(Geometry one, Geometry other, SpatialFunction function)
    {
        var polygons = OverlayNGRobust.Overlay(one, other, function).Polygons();
        if (Array.TrueForAll(polygons, polygon => polygon.Area >= 0))
            return new(polygons);
        var grid = new PrecisionModel(1e9 / one.EnvelopeInternal.MaxExtent);
        return new(OverlayNG.Overlay(one, other, function, grid).Polygons());
    }
}
