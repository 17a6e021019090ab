using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Meshing;

/// <summary>
/// A triangulation of some ground in which each gap narrower than a width is spanned by an edge no longer than it.
/// </summary>
/// <remarks>
/// A Delaunay edge spans each gap between two corners. For a gap between a corner and a wall, the corner's foot on the
/// wall is added.
/// </remarks>
internal static class GapMesh
{
    /// <summary>
    /// A foot nearer than this part of the gap to a vertex is left out, since that vertex serves nearly as well.
    /// </summary>
    private const double LeastOffsetOfGap = 0.02;

    public static Mesh Of(Edge[] outline, double width, CancellationToken cancellation)
    {
        var mesh = Triangulator.Triangulate([outline], default, cancellation);
        var corners = mesh.VertexCount;
        for (var corner = 0; corner < corners; corner++)
        {
            do cancellation.ThrowIfCancellationRequested();
            while (TryAddFoot(mesh, corner, width));
        }

        return mesh;
    }

    /// <summary>
    /// The outline edge, at or behind this one, that is nearer than a width to the edge's apex and faces it. Else
    /// <see cref="Mesh.None"/>.
    /// </summary>
    public static int OutlineFacingApex(Mesh mesh, int edge, double width)
    {
        var corner = mesh.Point(mesh.Apex(edge));
        bool Faces(int other)
        {
            var from = mesh.From(other);
            var to = mesh.To(other);
            if (corner.NearestAlong(from, to) is not (> 0 and < 1))
                return false;
            var twiceArea = (to - from).Cross(corner - from);
            return twiceArea > 0 && twiceArea < width * mesh.Length(other);
        }

        if (!Faces(edge))
            return Mesh.None;
        while (!mesh.IsOutline(edge))
        {
            var twin = mesh.Twin(edge);
            if (Faces(Mesh.Next(twin)))
                edge = Mesh.Next(twin);
            else if (Faces(Mesh.Previous(twin)))
                edge = Mesh.Previous(twin);
            else
                return Mesh.None;
        }

        return edge;
    }

    /// <summary>
    /// The inner edges, each once, the longest first. Joining triangles in this order joins them by their widest ways.
    /// </summary>
    public static int[] WidestFirst(Mesh mesh) =>
        [
            .. Enumerable
                .Range(0, mesh.HalfEdgeCount)
                .Where(edge => mesh.Twin(edge) > edge)
                .OrderByDescending(mesh.Length),
        ];

    private static bool TryAddFoot(Mesh mesh, int corner, double width)
    {
        var point = mesh.Point(corner);
        foreach (var spoke in mesh.Spokes(corner))
        {
            var wall = OutlineFacingApex(mesh, Mesh.Next(spoke), width);
            if (wall < 0)
                continue;
            var foot = Vec.Lerp(mesh.From(wall), mesh.To(wall), point.NearestAlong(mesh.From(wall), mesh.To(wall)));
            var offset = Math.Min(foot.DistanceTo(mesh.From(wall)), foot.DistanceTo(mesh.To(wall)));
            if (
                offset <= LeastOffsetOfGap * Math.Max(foot.DistanceTo(point), LeastOffsetOfGap * width)
                || !mesh.CanSplitEdge(wall, foot)
            )
                continue;
            mesh.RestoreDelaunay(mesh.SplitEdge(wall, foot));
            return true;
        }

        return false;
    }
}
