using FleetPartition.Core.Geometry;
using static FleetPartition.Core.Cleaning.Wording;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Cleaning;

/// <summary>Turns shapes as people draw them into valid polygons.</summary>
internal sealed class ShapeReader(Chart chart, Overlay overlay, List<Notice> notices, CancellationToken cancellation)
{
    /// <summary>
    /// About the area of the workspace, beside which a loop is judged. It is known once the areas are read.
    /// </summary>
    private double workspaceArea;

    public static string RingField(string field, int shape, int ring) =>
        ring == 0 ? $"{field}[{shape}].shell" : $"{field}[{shape}].holes[{ring - 1}]";

    /// <summary>The union of the workspace's areas. An outline that crosses itself is repaired or refused.</summary>
    public Shapes ReadAreas(IReadOnlyList<Shape> shapes, string field, Surface surface, double tolerance)
    {
        workspaceArea = shapes.Sum(shape => Math.Abs(RingMath.SignedArea(chart.ToRing(shape.Shell))));
        var areas = Read(shapes, field, RingKind.Ground);
        return areas.Count(area => !area.IsEmpty) > 1
            ? new GapCloser(chart, surface, overlay, cancellation).Join(areas, tolerance, notices)
            : overlay.Union(areas);
    }

    /// <summary>The union of the obstacles. A small loop stays part of its obstacle.</summary>
    public Shapes ReadObstacles(IReadOnlyList<Shape> shapes, string field) =>
        overlay.Union(Read(shapes, field, RingKind.Obstacle));

    /// <summary>
    /// The union of shapes that may be as ragged as a recorded track: all that a ring goes round is inside it.
    /// </summary>
    public Shapes ReadRagged(IReadOnlyList<Shape> shapes, string field) =>
        overlay.Union(Read(shapes, field, RingKind.Ragged));

    private Shapes[] Read(IReadOnlyList<Shape> shapes, string field, RingKind kind) =>
        [.. shapes.Select((shape, i) => Read(shape, ring => RingField(field, i, ring), kind))];

    private Shapes Read(Shape shape, Func<int, string> fieldOfRing, RingKind kind)
    {
        Vec[][] rings = [.. shape.Holes.Prepend(shape.Shell).Select((ring, i) => ReadRing(ring, i, fieldOfRing))];
        if (Array.TrueForAll(rings, ring => ring.Length > 2))
        {
            var polygon = overlay.ToPolygon(rings);
            if (overlay.Fault(polygon) is null)
                return polygon;
        }

        var holeKind = kind switch
        {
            RingKind.Ground => RingKind.Obstacle,
            RingKind.Obstacle => RingKind.Ground,
            _ => kind,
        };
        Shapes[] filled = [.. rings.Select((ring, i) => Fill(ring, fieldOfRing(i), i == 0 ? kind : holeKind))];
        return overlay.Difference(filled[0], overlay.Union(filled[1..]));
    }

    private Vec[] ReadRing(IReadOnlyList<Position> positions, int index, Func<int, string> fieldOfRing)
    {
        cancellation.ThrowIfCancellationRequested();
        var ring = chart.ToRing(positions);
        if (chart.CirclesPole(ring))
            throw Refusal(
                "OUTLINE_CIRCLES_POLE",
                fieldOfRing(index),
                $"The outline {fieldOfRing(index)} goes round a pole. Project it, and use the planar frame.",
                place: positions[0]
            );
        var count = 0;
        foreach (var point in ring)
            if (count == 0 || point != ring[count - 1])
                ring[count++] = point;
        return ring[..(count > 1 && ring[count - 1] == ring[0] ? count - 1 : count)];
    }

    private Shapes Fill(Vec[] ring, string field, RingKind kind)
    {
        if (ring.Length < 3)
            return overlay.Collect([]);
        var polygon = overlay.ToPolygon([ring]);
        return overlay.Fault(polygon) is null
            ? polygon
            : new RingRepairer(chart, overlay, workspaceArea, notices).Repair(ring, field, kind);
    }
}
