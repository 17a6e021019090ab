namespace FleetPartition.Core.Geometry;

/// <summary>
/// Polygons that meet at points at most. Each is its shell, counter-clockwise, then its holes, clockwise.
/// </summary>
internal sealed class Figure(Vec[][][] polygons)
{
    public Vec[][][] Polygons { get; } = polygons;

    public Vec[][] Rings { get; } = polygons.Length == 1 ? polygons[0] : [.. polygons.SelectMany(polygon => polygon)];

    public bool IsEmpty => Polygons.Length == 0;

    public int VertexCount => Rings.Sum(ring => ring.Length);

    public Box Bounds
    {
        get
        {
            var bounds = Box.Empty;
            foreach (var polygon in Polygons)
                bounds = bounds.With(Box.Of(polygon[0]));
            return bounds;
        }
    }

    /// <summary>Each polygon as a figure of its own.</summary>
    public Figure[] Parts() => Array.ConvertAll(Polygons, polygon => new Figure([polygon]));

    /// <summary>Whether it has the same vertices in the same order.</summary>
    public bool IsSameAs(Figure other) =>
        Rings.Length == other.Rings.Length
        && Rings.Zip(other.Rings).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second));

    public Figure Map(Converter<Vec, Vec> move) =>
        new(Array.ConvertAll(Polygons, polygon => Array.ConvertAll(polygon, ring => Array.ConvertAll(ring, move))));
}
