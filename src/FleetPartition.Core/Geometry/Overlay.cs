using FleetPartition.Core.Recovery;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Noding;
using NetTopologySuite.Noding.Snap;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Polygonize;
using NetTopologySuite.Operation.Valid;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Geometry;

/// <summary>The way to NetTopologySuite and back.</summary>
/// <remarks>
/// Coordinates are moved near zero first, because the library's fallbacks snap in proportion to their size.
/// It takes no cancellation token, so the token is checked whenever it compares two edges, or makes or reads a list of
/// coordinates.
/// </remarks>
internal sealed class Overlay(Vec origin, CancellationToken cancellation)
{
    /// <summary>From this many points on, the library's validity check is long, and cannot be cancelled.</summary>
    private const int LargePolygon = 10_000;

    private readonly GeometryFactory factory = new(
        new PrecisionModel(),
        0,
        new CancellableSequenceFactory(cancellation)
    );

    public CancellationToken Cancellation => cancellation;

    public Coordinate ToCoordinate(Vec point) => new(point.X - origin.X, point.Y - origin.Y);

    public Vec ToVec(Coordinate coordinate) => new(coordinate.X + origin.X, coordinate.Y + origin.Y);

    public Point ToPoint(Vec point) => factory.CreatePoint(ToCoordinate(point));

    public LinearRing ToRing(Vec[] ring)
    {
        var closed = new Coordinate[ring.Length + 1];
        for (var i = 0; i < ring.Length; i++)
            closed[i] = ToCoordinate(ring[i]);
        closed[^1] = closed[0];
        return factory.CreateLinearRing(closed);
    }

    public Shapes ToLines(IEnumerable<Vec[]> lines) =>
        factory.CreateMultiLineString([
            .. lines.Select(line => factory.CreateLineString(Array.ConvertAll(line, ToCoordinate))),
        ]);

    public Polygon ToPolygon(Vec[][] rings) =>
        factory.CreatePolygon(ToRing(rings[0]), Array.ConvertAll(rings[1..], ToRing));

    public Shapes ToShapes(Figure figure) => Collect(Array.ConvertAll(figure.Polygons, ToPolygon));

    public Shapes Collect(Polygon[] polygons) =>
        polygons.Length == 1 ? polygons[0] : factory.CreateMultiPolygon(polygons);

    public Figure ToFigure(Shapes shapes) =>
        new(
            Array.ConvertAll(PolygonsOf(shapes), polygon =>
                (Vec[][])[ToVecs(polygon.Shell, true), .. polygon.Holes.Select(hole => ToVecs(hole, false))]
            )
        );

    public static Polygon[] PolygonsOf(Shapes shapes) =>
        [.. PolygonExtracter.GetPolygons(shapes).Cast<Polygon>().Where(polygon => !polygon.IsEmpty)];

    /// <summary>Why the shapes are not valid, or null if they are.</summary>
    public TopologyValidationError? Fault(Shapes shapes) =>
        shapes is Polygon { NumPoints: > LargePolygon } polygon && IsPlainlyValid(polygon)
            ? null
            : new IsValidOp(shapes).ValidationError;

    public Shapes Union(IReadOnlyList<Shapes> shapes)
    {
        if (shapes.Count == 1)
            return shapes[0];
        Polygon[] all = [.. shapes.SelectMany(PolygonsOf)];
        var boxes = Array.ConvertAll(all, polygon => BoxOf(polygon.EnvelopeInternal));
        return Collect([
            .. new BoxTree(boxes)
                .Clusters(cancellation)
                .SelectMany(cluster => PolygonsOf(Unite(Array.ConvertAll(cluster, i => all[i])))),
        ]);
    }

    public Shapes Difference(Shapes shapes, Shapes removed) =>
        shapes.EnvelopeInternal.Intersects(removed.EnvelopeInternal)
            ? Combine(shapes, removed, SpatialFunction.Difference)
            : shapes;

    public Shapes Intersection(Shapes one, Shapes other) =>
        one.EnvelopeInternal.Intersects(other.EnvelopeInternal)
            ? Combine(one, other, SpatialFunction.Intersection)
            : Collect([]);

    /// <summary>
    /// The intersection of shapes whose edges may run along each other, a rounding apart, as an earlier plan's do along
    /// the walls.
    /// </summary>
    /// <remarks>The plain overlay often fails on those. This one first joins what lies within the tolerance.</remarks>
    public Shapes SnappedIntersection(Shapes one, Shapes other, double tolerance)
    {
        if (!one.EnvelopeInternal.Intersects(other.EnvelopeInternal))
            return Collect([]);
        var noder = new ValidatingNoder(new SnappingNoder(tolerance));
        var common = Fallbacks.Overlay(
            plain: () => OverlayNG.Overlay(one, other, SpatialFunction.Intersection, factory.PrecisionModel, noder),
            snapping: () => OverlayNGRobust.Overlay(one, other, SpatialFunction.Intersection)
        );
        return Collect(PolygonsOf(common));
    }

    /// <summary>The faces into which some edges cut the plane. What lies within the tolerance is joined first.</summary>
    public Polygon[] Faces(IEnumerable<Edge> edges, double tolerance)
    {
        static IEnumerable<Edge> EachOnce(IEnumerable<Edge> all) =>
            all.Where(edge => edge.From != edge.To)
                .Select(edge => (edge.From.X, edge.From.Y).CompareTo((edge.To.X, edge.To.Y)) < 0 ? edge : edge.Reversed)
                .Distinct();
        Coordinate[] Ends(Edge edge) => [ToCoordinate(edge.From), ToCoordinate(edge.To)];

        var noder = new SnappingNoder(tolerance);
        noder.ComputeNodes([.. EachOnce(edges).Select(edge => new NodedSegmentString(Ends(edge), null))]);
        var pieces = noder
            .GetNodedSubstrings()
            .SelectMany(line => Edge.OfPath(Array.ConvertAll(line.Coordinates, ToVec)));
        var polygonizer = new Polygonizer { IsCheckingRingsValid = false };
        foreach (var piece in EachOnce(pieces))
            polygonizer.Add(factory.CreateLineString(Ends(piece)));
        return [.. polygonizer.GetPolygons().Cast<Polygon>()];
    }

    /// <summary>A ring's edges, split wherever they cross.</summary>
    public Shapes SplitAtCrossings(LinearRing ring) =>
        CancellableOverlay(
            factory.CreateLineString(ring.Coordinates),
            factory.CreateLineString(ring.Coordinates[..2]),
            SpatialFunction.Union
        );

    private static Box BoxOf(Envelope bounds) => new(bounds.MinX, bounds.MinY, bounds.MaxX, bounds.MaxY);

    /// <summary>
    /// Enough for validity, though not needed for it: no ring touches any, and each hole lies in the shell and in no
    /// other hole.
    /// </summary>
    private bool IsPlainlyValid(Polygon polygon)
    {
        var rings = new Overlay(default, cancellation).ToFigure(polygon).Rings;
        var outline = new Outline(rings);
        return outline.HasNoCrossings(cancellation)
            && rings.Index().All(ring => outline.Winding(ring.Item[0], ring.Index) == (ring.Index == 0 ? 0 : 1));
    }

    /// <summary>By halves, so that inner edges vanish early.</summary>
    private Shapes Unite(ReadOnlySpan<Polygon> polygons) =>
        polygons.Length == 1
            ? polygons[0]
            : Combine(
                Unite(polygons[..(polygons.Length / 2)]),
                Unite(polygons[(polygons.Length / 2)..]),
                SpatialFunction.Union
            );

    private Shapes Combine(Shapes one, Shapes other, SpatialFunction function) =>
        Collect(PolygonsOf(CancellableOverlay(one, other, function)));

    /// <summary>
    /// The plain overlay can be cancelled and counts crossings. The library's snapping one can do neither.
    /// </summary>
    private Shapes CancellableOverlay(Shapes one, Shapes other, SpatialFunction function) =>
        Fallbacks.Overlay(
            plain: () =>
                OverlayNG.Overlay(
                    one,
                    other,
                    function,
                    factory.PrecisionModel,
                    new ValidatingNoder(new MCIndexNoder(new BoundedIntersector(cancellation)))
                ),
            snapping: () => OverlayNGRobust.Overlay(one, other, function)
        );

    private Vec[] ToVecs(LinearRing ring, bool counterClockwise)
    {
        var closed = ring.Coordinates;
        var points = new Vec[closed.Length - 1];
        for (var i = 0; i < points.Length; i++)
            points[i] = ToVec(closed[i]);
        if (ring.IsCCW != counterClockwise)
            Array.Reverse(points, 1, points.Length - 1);
        return points;
    }
}
