using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Model;

/// <summary>
/// Locates points in a region, such as one of the plan in force. Today's walls may differ from those that it was made
/// for.
/// </summary>
internal sealed class RegionLocator
{
    private readonly Outline outline;

    /// <param name="rings">The region.</param>
    /// <param name="isWall">Tells the edges that run along today's outline.</param>
    public RegionLocator(Vec[][] rings, Func<Edge, bool> isWall)
    {
        outline = new Outline(rings);
        Bounds = rings.Aggregate(Box.Empty, (box, ring) => box.With(Box.Of(ring)));
        Borders = [.. outline.Edges.Where(edge => !isWall(edge))];
    }

    public Box Bounds { get; }

    public Edge[] Borders { get; }

    public bool Contains(Vec point) => Bounds.Meets(Box.Of(point, point)) && outline.Winding(point) > 0;

    /// <summary>
    /// The distance to the nearest border: positive inside, negative outside, and infinite if there is no border.
    /// </summary>
    public double SignedDistance(Vec point)
    {
        var nearest = double.PositiveInfinity;
        foreach (var (from, to) in Borders)
            nearest = Math.Min(nearest, point.SquaredDistanceToSegment(from, to));
        return Contains(point) ? Math.Sqrt(nearest) : -Math.Sqrt(nearest);
    }
}
