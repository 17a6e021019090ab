namespace FleetPartition.Core.Geometry;

/// <summary>A directed piece of an outline, with the ground on its left.</summary>
internal readonly record struct Edge(Vec From, Vec To)
{
    public Edge Reversed => new(To, From);

    public double Length => From.DistanceTo(To);

    /// <summary>Its point that is nearest to another.</summary>
    public Vec Nearest(Vec point) => Vec.Lerp(From, To, point.NearestAlong(From, To));

    /// <summary>The steps of an open path.</summary>
    public static IEnumerable<Edge> OfPath(IEnumerable<Vec> path) =>
        path.Zip(path.Skip(1), (from, to) => new Edge(from, to));

    public static Edge[] OfRings(Vec[][] rings)
    {
        var edges = new List<Edge>();
        foreach (var ring in rings)
            for (var i = 0; i < ring.Length; i++)
                edges.Add(new Edge(ring[i], ring[(i + 1) % ring.Length]));
        return [.. edges];
    }
}
