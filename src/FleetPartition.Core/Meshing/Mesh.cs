using System.Runtime.CompilerServices;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Meshing;

/// <summary>
/// Labelled counter-clockwise triangles in flat arrays. Triangle t has the half-edges 3t, 3t + 1 and 3t + 2.
/// </summary>
/// <remarks>
/// An edge with no twin is a wall, and one between two labels is a border; neither is ever flipped.
/// Each vertex has one fan of triangles, so a point where walls touch is several vertices at one position.
/// Only <see cref="Collapse"/> leaves dead triangles and vertices behind.
/// </remarks>
internal sealed partial class Mesh
{
    public const int None = -1;

    private Vec[] points;
    private int[] leaving;
    private int[] origins;
    private int[] twins;
    private int[] labels;

    public Mesh(int vertexCapacity)
    {
        points = new Vec[vertexCapacity];
        leaving = new int[vertexCapacity];
        labels = new int[2 * vertexCapacity];
        origins = new int[3 * labels.Length];
        twins = new int[3 * labels.Length];
    }

    public int VertexCount { get; private set; }

    public int TriangleCount { get; private set; }

    public int HalfEdgeCount => 3 * TriangleCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Next(int edge) => (uint)edge % 3 == 2 ? edge - 2 : edge + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Previous(int edge) => (uint)edge % 3 == 0 ? edge + 2 : edge - 1;

    public static int TriangleOf(int edge) => (int)((uint)edge / 3);

    public static int FirstEdgeOf(int triangle) => 3 * triangle;

    /// <summary>A triangle's three half-edges, counter-clockwise.</summary>
    public static TriangleEdges EdgesOf(int triangle) => new(FirstEdgeOf(triangle));

    /// <summary>The half-edge that makes a triangle with two others.</summary>
    public static int ThirdEdge(int one, int other) => Next(one) == other ? Previous(one) : Next(one);

    /// <summary>The triangle on the other side of an edge that is no wall.</summary>
    public int TriangleBeyond(int edge) => TriangleOf(twins[edge]);

    /// <summary>The vertex at corner 0, 1 or 2 of a triangle.</summary>
    public int CornerVertex(int triangle, int corner) => origins[FirstEdgeOf(triangle) + corner];

    public Vec Corner(int triangle, int corner) => points[CornerVertex(triangle, corner)];

    public ref Vec Point(int vertex) => ref points[vertex];

    public ref int Label(int triangle) => ref labels[triangle];

    public int Origin(int edge) => origins[edge];

    public int Target(int edge) => origins[Next(edge)];

    /// <summary>The corner of the edge's triangle that faces it.</summary>
    public int Apex(int edge) => origins[Previous(edge)];

    /// <summary>The same edge in the next triangle, or <see cref="None"/> at a wall.</summary>
    public int Twin(int edge) => twins[edge];

    public Vec From(int edge) => points[origins[edge]];

    public Vec To(int edge) => points[Target(edge)];

    public double Length(int edge) => From(edge).DistanceTo(To(edge));

    public int LeftLabel(int edge) => labels[TriangleOf(edge)];

    public int RightLabel(int edge) => twins[edge] < 0 ? None : labels[TriangleOf(twins[edge])];

    public bool IsWall(int edge) => twins[edge] < 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsBorder(int edge) => twins[edge] >= 0 && LeftLabel(twins[edge]) != LeftLabel(edge);

    /// <summary>True for a wall or a border.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOutline(int edge) => twins[edge] < 0 || LeftLabel(twins[edge]) != LeftLabel(edge);

    public bool IsOnWall(int vertex) => twins[leaving[vertex]] < 0;

    /// <summary>True if the edge goes from wall to wall and is shorter than a width.</summary>
    public bool SpansGap(int edge, double width) =>
        IsOnWall(origins[edge]) && IsOnWall(Target(edge)) && Length(edge) < width;

    public bool HasVertex(int vertex) => leaving[vertex] >= 0;

    public bool HasTriangle(int triangle) => CornerVertex(triangle, 0) >= 0;

    /// <summary>An edge out of the vertex: the wall, if it is on one.</summary>
    public int Leaving(int vertex) => leaving[vertex];

    /// <summary>The next edge counter-clockwise out of the same vertex, or <see cref="None"/> past a wall.</summary>
    public int TurnLeft(int edge) => twins[Previous(edge)];

    /// <summary>The edges out of a vertex, counter-clockwise, one for each of its triangles.</summary>
    public Fan Spokes(int vertex) => new(twins, leaving[vertex]);

    public double Area(int triangle) =>
        (Corner(triangle, 1) - Corner(triangle, 0)).Cross(Corner(triangle, 2) - Corner(triangle, 0)) / 2;

    public Vec Centroid(int triangle) => (Corner(triangle, 0) + Corner(triangle, 1) + Corner(triangle, 2)) / 3;

    /// <summary>The half-edge from one vertex to another, or <see cref="None"/>.</summary>
    public int Find(int from, int to)
    {
        foreach (var spoke in Spokes(from))
            if (Target(spoke) == to)
                return spoke;
        return None;
    }

    public Mesh Clone()
    {
        var copy = new Mesh(0) { VertexCount = VertexCount, TriangleCount = TriangleCount };
        copy.points = [.. points];
        copy.leaving = [.. leaving];
        copy.origins = [.. origins];
        copy.twins = [.. twins];
        copy.labels = [.. labels];
        return copy;
    }

    public int AddVertex(Vec point)
    {
        if (VertexCount == points.Length)
        {
            Array.Resize(ref points, 2 * VertexCount + 4);
            Array.Resize(ref leaving, points.Length);
        }

        points[VertexCount] = point;
        leaving[VertexCount] = None;
        return VertexCount++;
    }

    /// <summary>
    /// Adds a triangle and returns its edge from a to b. The caller must <see cref="Join"/> all three edges.
    /// </summary>
    public int AddTriangle(int a, int b, int c, int label)
    {
        if (TriangleCount == labels.Length)
        {
            Array.Resize(ref labels, 2 * TriangleCount + 4);
            Array.Resize(ref origins, 3 * labels.Length);
            Array.Resize(ref twins, 3 * labels.Length);
        }

        var edge = 3 * TriangleCount;
        labels[TriangleCount++] = label;
        origins[edge] = a;
        origins[edge + 1] = b;
        origins[edge + 2] = c;
        return edge;
    }

    /// <summary>Makes two half-edges twins, or the first a wall, and keeps <see cref="Leaving"/> true.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Join(int edge, int twin)
    {
        twins[edge] = twin;
        ref var known = ref leaving[origins[edge]];
        if (twin < 0 || known < 0 || origins[known] != origins[edge])
            known = edge;
        if (twin < 0)
            return;
        twins[twin] = edge;
        known = ref leaving[origins[twin]];
        if (known < 0 || origins[known] != origins[twin])
            known = twin;
    }

    internal struct TriangleEdges(int first)
    {
        private readonly int last = first + 2;

        public int Current { get; private set; } = first - 1;

        public readonly TriangleEdges GetEnumerator() => this;

        public bool MoveNext()
        {
            Current++;
            return Current <= last;
        }
    }

    internal struct Fan(int[] twins, int first)
    {
        private readonly int first = first;
        private int following = first;

        public int Current { get; private set; }

        public readonly Fan GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (following < 0)
                return false;
            Current = following;
            following = twins[Previous(following)];
            if (following == first)
                following = None;
            return true;
        }
    }
}
