using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Meshing;

// Local edits. Each changes which half-edge index stands for which edge nearby; vertex indices stay.
internal sealed partial class Mesh
{
    private readonly Stack<int> toCheck = new();

    /// <summary>True if the two triangles at an inner edge make a strictly convex quadrilateral.</summary>
    public bool CanFlip(int edge)
    {
        var near = points[Apex(edge)];
        var far = points[Apex(twins[edge])];
        return Predicates.Orient(near, From(edge), far) > 0 && Predicates.Orient(far, To(edge), near) > 0;
    }

    /// <summary>
    /// Swaps the diagonal. Afterwards <c>Previous(edge)</c> is the new one, and <c>edge</c> and its old twin are outer
    /// edges.
    /// </summary>
    /// <remarks><code>
    ///      c              c
    ///    /   \          / | \
    ///   a --- b   to   a  |  b      edge: a to b, then d to b
    ///    \   /          \ | /       twin: b to a, then c to a
    ///      d              d
    /// </code></remarks>
    public void Flip(int edge)
    {
        var twin = twins[edge];
        var left = Previous(edge);
        var right = Previous(twin);
        var outsideLeft = twins[left];
        var outsideRight = twins[right];
        origins[edge] = origins[right];
        origins[twin] = origins[left];
        Join(left, right);
        Join(edge, outsideRight);
        Join(twin, outsideLeft);
        Join(Next(edge), twins[Next(edge)]);
        Join(Next(twin), twins[Next(twin)]);
    }

    /// <summary>Adds a vertex strictly inside a triangle.</summary>
    public int SplitTriangle(int triangle, Vec point)
    {
        var vertex = AddVertex(point);
        var label = labels[triangle];
        var ab = FirstEdgeOf(triangle);
        var a = origins[ab];
        var b = Target(ab);
        var c = Apex(ab);
        var pastBc = twins[Next(ab)];
        var pastCa = twins[Previous(ab)];
        var bc = AddTriangle(b, c, vertex, label);
        var ca = AddTriangle(c, a, vertex, label);
        origins[Previous(ab)] = vertex;
        Join(Next(ab), Previous(bc));
        Join(Next(bc), Previous(ca));
        Join(Next(ca), Previous(ab));
        Join(bc, pastBc);
        Join(ca, pastCa);
        return vertex;
    }

    /// <summary>True if a point at or near an edge can split it and leave no triangle flat or reversed.</summary>
    public bool CanSplitEdge(int edge, Vec point) =>
        FacesBothHalves(edge, point) && (twins[edge] < 0 || FacesBothHalves(twins[edge], point));

    /// <summary>
    /// Adds a vertex on an edge. Afterwards <c>edge</c> is the half from its origin to the new vertex.
    /// </summary>
    public int SplitEdge(int edge, Vec point)
    {
        var vertex = AddVertex(point);
        var twin = twins[edge];
        var rest = SplitSide(edge, vertex);
        if (twin < 0)
        {
            Join(rest, None);
            return vertex;
        }

        Join(edge, SplitSide(twin, vertex));
        Join(rest, twin);
        return vertex;
    }

    /// <summary>
    /// Merges the origin of an edge into its target. The caller has checked that no triangle turns over.
    /// </summary>
    public void Collapse(int edge) => Merge(edge, origins[edge], Target(edge));

    /// <summary>Merges the target of a wall edge into its origin.</summary>
    public void CollapseBackwards(int edge) => Merge(edge, Target(edge), origins[edge]);

    /// <summary>Moves the triangles from one spoke to a later one onto a new vertex, and fills the two gaps.</summary>
    /// <param name="first">The spoke of the first triangle to move.</param>
    /// <param name="last">The spoke of the last triangle to move.</param>
    /// <param name="point">The new vertex. It lies on the wall if the run begins or ends at one.</param>
    /// <remarks>Each gap takes the label of the triangle beyond it.</remarks>
    public int SplitVertex(int first, int last, Vec point)
    {
        var old = origins[first];
        var vertex = AddVertex(point);
        var back = Previous(last);
        var before = twins[first];
        var after = twins[back];
        for (var spoke = first; ; spoke = TurnLeft(spoke))
        {
            origins[spoke] = vertex;
            if (spoke == last)
                break;
        }

        var right = before < 0 ? None : AddTriangle(old, Target(first), vertex, LeftLabel(before));
        var left = after < 0 ? None : AddTriangle(old, vertex, origins[back], LeftLabel(after));
        Join(first, right < 0 ? None : Next(right));
        if (right >= 0)
        {
            Join(right, before);
            Join(Previous(right), left);
        }

        Join(back, left < 0 ? None : Next(left));
        if (left >= 0)
        {
            Join(Previous(left), after);
            Join(left, right < 0 ? None : Previous(right));
        }

        return vertex;
    }

    /// <summary>
    /// Flips edges, spreading out from a vertex, until all that are not outlines are Delaunay as far as floating point
    /// can tell.
    /// </summary>
    public void RestoreDelaunay(int vertex)
    {
        foreach (var spoke in Spokes(vertex))
        {
            toCheck.Push(spoke);
            toCheck.Push(Next(spoke));
        }

        while (toCheck.TryPop(out var edge))
        {
            if (
                IsOutline(edge)
                || Predicates.InCircleIfClear(From(edge), To(edge), points[Apex(edge)], points[Apex(twins[edge])]) <= 0
            )
                continue;
            var twin = twins[edge];
            Flip(edge);
            toCheck.Push(edge);
            toCheck.Push(twin);
            toCheck.Push(Next(edge));
            toCheck.Push(Next(twin));
        }
    }

    private bool FacesBothHalves(int edge, Vec point) =>
        Predicates.Orient(From(edge), point, points[Apex(edge)]) > 0
        && Predicates.Orient(point, To(edge), points[Apex(edge)]) > 0;

    private int SplitSide(int edge, int vertex)
    {
        var next = Next(edge);
        var outside = twins[next];
        var rest = AddTriangle(vertex, origins[next], Apex(edge), LeftLabel(edge));
        origins[next] = vertex;
        Join(next, Previous(rest));
        Join(Next(rest), outside);
        return rest;
    }

    private void Merge(int edge, int gone, int kept)
    {
        foreach (var spoke in Spokes(gone))
            origins[spoke] = kept;
        leaving[gone] = None;
        var twin = twins[edge];
        Span<int> seams =
        [
            twins[Next(edge)],
            twins[Previous(edge)],
            twin < 0 ? None : twins[Next(twin)],
            twin < 0 ? None : twins[Previous(twin)],
        ];
        origins.AsSpan(FirstEdgeOf(TriangleOf(edge)), 3).Fill(None);
        if (twin >= 0)
            origins.AsSpan(FirstEdgeOf(TriangleOf(twin)), 3).Fill(None);
        for (var i = 0; i < seams.Length; i++)
        {
            // Seams 0 and 1 become twins, and so do seams 2 and 3.
            var partner = i ^ 1;
            if (seams[i] >= 0)
                Join(seams[i], seams[partner]);
        }

        foreach (var seam in seams)
        {
            if (seam < 0)
                continue;
            Rewind(seam);
            Rewind(Next(seam));
        }
    }

    /// <summary>Points <see cref="Leaving"/> at the wall edge of a spoke's vertex, or else at the spoke.</summary>
    private void Rewind(int spoke)
    {
        var edge = spoke;
        while (twins[edge] >= 0)
        {
            edge = Next(twins[edge]);
            if (edge == spoke)
                break;
        }

        leaving[origins[spoke]] = edge;
    }
}
