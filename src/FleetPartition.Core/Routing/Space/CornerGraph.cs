using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Routing.Space;

/// <summary>
/// The corners round which a shortest path can bend, and which of them see each other. It is built as it is asked.
/// </summary>
/// <remarks>Threads may share one: two that ask for the same corner at once store the same answer.</remarks>
internal sealed class CornerGraph
{
    /// <summary>
    /// A vertex that is convex by less than this angle can hide ground from a point rounded off its wall.
    /// </summary>
    private const double FlatAngle = 1e-6;

    [ThreadStatic]
    private static Stack<Cone>? openCones;

    private readonly Mesh mesh;
    private readonly BoxTree triangles;
    private readonly double tolerance;
    private readonly Walls?[] walls;
    private readonly int[]?[] seen;

    public CornerGraph(Figure figure, double tolerance, CancellationToken cancellation)
    {
        this.tolerance = tolerance;
        mesh = Triangulator.Triangulate(figure.Rings, default, cancellation);
        var boxes = new Box[mesh.TriangleCount];
        for (var triangle = 0; triangle < boxes.Length; triangle++)
            boxes[triangle] = Box.Of([mesh.Corner(triangle, 0), mesh.Corner(triangle, 1), mesh.Corner(triangle, 2)]);
        triangles = new BoxTree(boxes);
        seen = new int[mesh.VertexCount][];
        walls = new Walls?[mesh.VertexCount];
        for (var vertex = 0; vertex < walls.Length; vertex++)
            walls[vertex] = WallsIfCorner(vertex);
    }

    public int VertexCount => mesh.VertexCount;

    public Vec this[int corner] => mesh.Point(corner);

    /// <summary>The corners to which a shortest path can go on from a corner.</summary>
    public int[] SeenFrom(int corner) => Volatile.Read(ref seen[corner]) ?? LookFrom(corner);

    /// <summary>The corners at which a shortest path from a point can first bend.</summary>
    public int[] SeenFrom(Vec point)
    {
        List<int> around = [];
        triangles.Near(point, point, tolerance, around);
        around.RemoveAll(triangle => !Touches(triangle, point));
        return [.. Look(point, around)];
    }

    /// <summary>
    /// For a path that arrives at a corner, a normal that points away from the corner's walls. A shortest path does not go on
    /// to that side. It is zero where the side is in doubt.
    /// </summary>
    public Vec OpenSide(int corner, Vec heading)
    {
        var (back, on) = walls[corner]!.Value;
        var length = heading.Length;
        var side = heading.Cross(back + on);
        return length <= tolerance || Math.Abs(side) <= FlatAngle * length + 4 * tolerance
            ? default
            : heading.Left * (-Math.Sign(side) / length);
    }

    private int[] LookFrom(int corner)
    {
        List<int> around = [];
        foreach (var spoke in mesh.Spokes(corner))
            around.Add(Mesh.TriangleOf(spoke));
        var visible = Look(this[corner], around);
        visible.RemoveAll(other => other == corner || !IsTangent(this[other], corner));
        int[] corners = [.. visible];
        Volatile.Write(ref seen[corner], corners);
        return corners;
    }

    private Walls? WallsIfCorner(int vertex)
    {
        if (!mesh.HasVertex(vertex))
            return null;
        var arriving = Mesh.None;
        foreach (var spoke in mesh.Spokes(vertex))
            arriving = Mesh.Previous(spoke);
        var back = (mesh.From(arriving) - this[vertex]).Unit;
        var on = (mesh.To(mesh.Leaving(vertex)) - this[vertex]).Unit;
        var leftTurn = on.Cross(back);
        return leftTurn <= 0 || (leftTurn < FlatAngle && on.Dot(back) < 0) ? new Walls(back, on) : null;
    }

    private bool Touches(int triangle, Vec point)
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

    /// <summary>Follows cones of sight across the triangles, from those that hold the viewpoint.</summary>
    private List<int> Look(Vec viewpoint, List<int> around)
    {
        List<int> visible = [];
        var cones = openCones ??= [];
        foreach (var triangle in around)
        {
            foreach (var edge in Mesh.EdgesOf(triangle))
            {
                if (IsTangent(viewpoint, mesh.Origin(edge)) && !visible.Contains(mesh.Origin(edge)))
                    visible.Add(mesh.Origin(edge));
                if (Predicates.Orient(mesh.From(edge), mesh.To(edge), viewpoint) > 0)
                    cones.Push(new Cone(edge, mesh.From(edge), mesh.To(edge)));
            }
        }

        while (cones.TryPop(out var cone))
        {
            var twin = mesh.Twin(cone.Edge);
            if (twin == Mesh.None)
                continue;
            var apex = mesh.Point(mesh.Apex(twin));
            var right = Predicates.Orient(viewpoint, cone.Right, apex);
            var left = Predicates.Orient(viewpoint, cone.Left, apex);
            if (right >= 0 && left <= 0 && IsTangent(viewpoint, mesh.Apex(twin)))
                visible.Add(mesh.Apex(twin));
            if (right > 0)
                cones.Push(new Cone(Mesh.Next(twin), cone.Right, left < 0 ? apex : cone.Left));
            if (left < 0)
                cones.Push(new Cone(Mesh.Previous(twin), right > 0 ? apex : cone.Right, cone.Left));
        }

        return visible;
    }

    /// <summary>Whether a vertex is a corner with both its walls on one side of the line of sight.</summary>
    private bool IsTangent(Vec viewpoint, int vertex)
    {
        if (walls[vertex] is not { } corner)
            return false;
        var sight = this[vertex] - viewpoint;
        var (one, other) = (sight.Cross(corner.Back), sight.Cross(corner.On));
        return one * other >= 0 || Math.Min(Math.Abs(one), Math.Abs(other)) <= 2 * tolerance + FlatAngle * sight.Length;
    }

    /// <summary>The directions in which a corner's walls leave it.</summary>
    private readonly record struct Walls(Vec Back, Vec On);

    /// <summary>The sight lines between two points, which leave a triangle through its edge.</summary>
    private readonly record struct Cone(int Edge, Vec Right, Vec Left);
}
