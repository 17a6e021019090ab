using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Meshing;

/// <summary>Finds the triangles at a point, in a mesh that no longer changes. Threads may share one.</summary>
internal sealed class TriangleIndex
{
    private readonly Mesh mesh;
    private readonly BoxTree tree;

    public TriangleIndex(Mesh mesh)
    {
        this.mesh = mesh;
        var boxes = new Box[mesh.TriangleCount];
        for (var triangle = 0; triangle < boxes.Length; triangle++)
            boxes[triangle] = Box.Of([mesh.Corner(triangle, 0), mesh.Corner(triangle, 1), mesh.Corner(triangle, 2)]);
        tree = new BoxTree(boxes);
    }

    /// <summary>The triangles that hold a point, or lie within a tolerance of it.</summary>
    public List<int> At(Vec point, double tolerance)
    {
        List<int> around = [];
        tree.Near(point, point, tolerance, around);
        around.RemoveAll(triangle => !Touches(triangle, point, tolerance));
        return around;
    }

    private bool Touches(int triangle, Vec point, double tolerance)
    {
        var inside = true;
        foreach (var edge in Mesh.EdgesOf(triangle))
        {
            if (point.DistanceToSegment(mesh.From(edge), mesh.To(edge)) <= tolerance)
                return true;
            inside &= Predicates.Orient(mesh.From(edge), mesh.To(edge), point) >= 0;
        }

        return inside;
    }
}
