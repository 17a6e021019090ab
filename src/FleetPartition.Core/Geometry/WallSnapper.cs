namespace FleetPartition.Core.Geometry;

/// <summary>Ties points that lie on walls, to within a tolerance, to vertices of those walls.</summary>
/// <param name="walls">The walls.</param>
/// <param name="tolerance">Points this near each other are one point, and a point this near a wall is on it.</param>
/// <param name="largestBend">
/// A point this near a wall stays where it is, and bends the wall. One farther off is projected onto it.
/// </param>
internal sealed class WallSnapper(Edge[] walls, double tolerance, double largestBend)
{
    private readonly Lazy<BoxTree> tree = new(() =>
        new BoxTree(Array.ConvertAll(walls, wall => Box.Of(wall.From, wall.To)))
    );

    /// <summary>The new vertices of each wall that has any.</summary>
    private readonly Dictionary<int, List<Vec>> added = [];

    public Box Bounds => tree.Value.Bounds;

    public bool IsOnWall(Vec point) => DistanceTo(NearestWall(point), point) <= tolerance;

    /// <summary>
    /// The vertex that stands for a point on a wall, which is added if there is none. Any other point is returned as it
    /// is.
    /// </summary>
    public Vec Snap(Vec point)
    {
        var wall = NearestWall(point);
        var (from, to) = walls[wall];
        foreach (var vertex in (ReadOnlySpan<Vec>)[from, to, .. added.GetValueOrDefault(wall) ?? []])
            if (point.DistanceTo(vertex) <= tolerance)
                return vertex;
        if (DistanceTo(wall, point) > tolerance)
            return point;

        var mayBendWall = point.DistanceToSegment(from, to) <= largestBend;
        var snapped = mayBendWall ? point : Vec.Lerp(from, to, point.NearestAlong(from, to));
        if (!added.TryAdd(wall, [snapped]))
            added[wall].Add(snapped);
        return snapped;
    }

    /// <summary>
    /// Snaps each start. Starts in the open that are within the tolerance of each other become the first of them.
    /// </summary>
    public Vec?[] SnapStarts(Vec?[] starts, CancellationToken cancellation)
    {
        var snapped = new Vec?[starts.Length];
        for (var i = 0; i < starts.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (starts[i] is { } start)
                snapped[i] = FirstNear(snapped.AsSpan(0, i), start) ?? Snap(start);
        }

        return snapped;
    }

    /// <summary>The walls in their order, each in pieces between its new vertices.</summary>
    public Edge[] SplitWalls(Range range)
    {
        var (first, count) = range.GetOffsetAndLength(walls.Length);
        var pieces = new List<Edge>(count);
        for (var wall = first; wall < first + count; wall++)
        {
            var (from, to) = walls[wall];
            if (added.TryGetValue(wall, out var vertices))
            {
                foreach (var vertex in vertices.OrderBy(walls[wall].From.DistanceTo))
                {
                    pieces.Add(new Edge(from, vertex));
                    from = vertex;
                }
            }

            pieces.Add(new Edge(from, to));
        }

        return [.. pieces];
    }

    private Vec? FirstNear(ReadOnlySpan<Vec?> others, Vec point)
    {
        foreach (var other in others)
            if (other?.DistanceTo(point) <= tolerance)
                return other;
        return null;
    }

    private int NearestWall(Vec point) => tree.Value.Nearest(point, wall => DistanceTo(wall, point));

    private double DistanceTo(int wall, Vec point) => RingMath.Gap(point, walls[wall].From, walls[wall].To);
}
