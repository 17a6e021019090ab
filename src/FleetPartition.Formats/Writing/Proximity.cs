using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Operation.Distance;

namespace FleetPartition.Formats.Writing;

/// <summary>Answers many questions about how near other figures are to one figure.</summary>
internal sealed class Proximity(Geometry figure)
{
    private readonly IPreparedGeometry prepared = PreparedGeometryFactory.Prepare(figure);
    private readonly Lazy<IndexedFacetDistance> edges = new(() => new(figure));

    public bool Touches(Geometry other) => prepared.Intersects(other);

    public bool Covers(Geometry other) => prepared.Covers(other);

    public bool IsWithin(double distance, Geometry other) =>
        !figure.IsEmpty && !other.IsEmpty && (edges.Value.IsWithinDistance(other, distance) || Touches(other));

    /// <summary>Whether the other lies inside this figure, at least this far from its edges.</summary>
    public bool Holds(Geometry other, double spare) =>
        Touches(new Point(other.Coordinate)) && !edges.Value.IsWithinDistance(other, spare);

    public double DistanceTo(Geometry other) => Touches(other) ? 0 : edges.Value.Distance(other);
}
