using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Polygonize;
using static FleetPartition.Core.Cleaning.Wording;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Cleaning;

/// <summary>Turns shapes as people draw them into valid polygons.</summary>
internal sealed class ShapeReader(Chart chart, Overlay overlay, List<Notice> notices, CancellationToken cancellation)
{
    /// <summary>
    /// Loops under this part of an outline's area are drawing errors. With larger ones, the ground meant is not known.
    /// </summary>
    private const double LargestTrimmedLoops = 1e-3;

    public static string RingField(string field, int shape, int ring) =>
        ring == 0 ? $"{field}[{shape}].shell" : $"{field}[{shape}].holes[{ring - 1}]";

    /// <summary>The union of areas or of obstacles. An outline that crosses itself is trimmed or refused.</summary>
    public Shapes ReadOutlines(IReadOnlyList<Shape> shapes, string field) => Read(shapes, field, false);

    /// <summary>
    /// The union of shapes that may be as ragged as a recorded track: all that a ring goes round is inside it.
    /// </summary>
    public Shapes ReadRagged(IReadOnlyList<Shape> shapes, string field) => Read(shapes, field, true);

    private Shapes Read(IReadOnlyList<Shape> shapes, string field, bool ragged) =>
        overlay.Union([.. shapes.Select((shape, i) => Read(shape, ring => RingField(field, i, ring), ragged))]);

    private Shapes Read(Shape shape, Func<int, string> fieldOfRing, bool ragged)
    {
        Vec[][] rings = [.. shape.Holes.Prepend(shape.Shell).Select((ring, i) => ReadRing(ring, i, fieldOfRing))];
        if (Array.TrueForAll(rings, ring => ring.Length > 2))
        {
            var polygon = overlay.ToPolygon(rings);
            if (overlay.Fault(polygon) is null)
                return polygon;
        }

        Shapes[] filled = [.. rings.Select((ring, i) => Fill(ring, fieldOfRing(i), ragged))];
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

    private Shapes Fill(Vec[] ring, string field, bool ragged)
    {
        if (ring.Length < 3)
            return overlay.Collect([]);
        var polygon = overlay.ToPolygon([ring]);
        if (overlay.Fault(polygon) is null)
            return polygon;

        var polygonizer = new Polygonizer { IsCheckingRingsValid = false };
        polygonizer.Add(overlay.SplitAtCrossings(polygon.Shell));
        var outline = new Outline([ring]);
        Face[] faces =
        [
            .. polygonizer
                .GetPolygons()
                .Cast<Polygon>()
                .Select(face => new Face(face, outline.Winding(overlay.ToVec(face.InteriorPoint.Coordinate))))
                .Where(face => face.Winding != 0),
        ];
        if (!ragged && faces.Length > 0)
            faces = TrimLoops(faces, field);
        return overlay.Union([.. faces.Select(face => face.Polygon)]);
    }

    private Face[] TrimLoops(Face[] faces, string field)
    {
        var usual = faces.GroupBy(face => face.Winding).MaxBy(group => group.Sum(face => face.Polygon.Area))!;
        Polygon[] loops = [.. faces.Where(face => face.Winding != usual.Key).Select(face => face.Polygon)];
        if (loops.Length == 0)
            return faces;

        var largest = loops.MaxBy(loop => loop.Area)!;
        var others = faces
            .Where(face => face.Polygon != largest)
            .SelectMany(face => face.Polygon.Coordinates)
            .ToHashSet();
        var place = chart.ToPosition(
            overlay.ToVec(largest.Coordinates.FirstOrDefault(others.Contains, largest.Coordinate))
        );
        var part = loops.Sum(loop => loop.Area) / faces.Sum(face => face.Polygon.Area);
        if (part >= LargestTrimmedLoops)
            throw Refusal(
                "OUTLINE_CROSSES_ITSELF",
                field,
                $"The outline {field} crosses itself at {Place(place)}, "
                    + $"in lobes that hold {100 * part:G2}% of its area, so the ground meant cannot be known.",
                place: place
            );
        notices.Add(
            Notice(
                "LOOPS_TRIMMED",
                $"The outline {field} crosses itself at {Place(place)}. "
                    + $"Loops holding {100 * part:G2}% of its area were trimmed.",
                place: place
            )
        );
        return Array.FindAll(faces, face => face.Winding * usual.Key > 0);
    }

    private sealed record Face(Polygon Polygon, int Winding);
}
