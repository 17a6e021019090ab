using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Meshing;

/// <summary>Ruppert's refinement: adds circumcentres, and splits the outlines that they come too near.</summary>
/// <remarks>
/// Triangles much smaller than the size asked for keep their shape, so sharp corners and detailed walls cannot make it
/// run on.
/// </remarks>
internal sealed class Refiner
{
    /// <summary>The largest circumradius over shortest edge: no angle under about 19 degrees.</summary>
    private const double WorstShape = 1.5;

    /// <summary>Shape is improved only in triangles above this part of the local size.</summary>
    private const double Finest = 0.25;

    /// <summary>How fast the size may grow with the distance from a fine spot.</summary>
    private const double Grading = 0.5;

    private readonly Mesh mesh;
    private readonly double size;
    private readonly Predicate<int>? isTooLarge;
    private readonly List<double> sizes;
    private readonly Queue<int> waiting = new();
    private readonly List<int> cavity = [];

    private Refiner(Mesh mesh, double size, Predicate<int>? isTooLarge)
    {
        this.mesh = mesh;
        this.size = size;
        this.isTooLarge = isTooLarge;
        sizes = [.. Enumerable.Repeat(size, mesh.VertexCount)];
    }

    /// <summary>
    /// Refines until circumradii are about <paramref name="size"/> at most, and less near the fine spots and wherever a
    /// further test asks.
    /// </summary>
    public static void Refine(
        Mesh mesh,
        double size,
        IEnumerable<(int Vertex, double Size)> fineSpots,
        Predicate<int>? isTooLarge,
        CancellationToken cancellation
    )
    {
        var refiner = new Refiner(mesh, size, isTooLarge);
        foreach (var (vertex, fine) in fineSpots)
            refiner.sizes[vertex] = Math.Min(refiner.sizes[vertex], fine);
        for (var triangle = 0; triangle < mesh.TriangleCount; triangle++)
            refiner.waiting.Enqueue(triangle);
        while (refiner.waiting.TryDequeue(out var triangle))
        {
            cancellation.ThrowIfCancellationRequested();
            refiner.Improve(triangle);
        }
    }

    private void Improve(int triangle)
    {
        var a = mesh.Corner(triangle, 0);
        var ab = mesh.Corner(triangle, 1) - a;
        var ac = mesh.Corner(triangle, 2) - a;
        var offset = (ab * ac.LengthSquared - ac * ab.LengthSquared).Left / (2 * ab.Cross(ac));
        var radius = offset.Length;
        var local = SizeAt(triangle, a + (ab + ac) / 3);
        if (isTooLarge?.Invoke(triangle) is true)
            local = Math.Min(local, Math.Min(radius, Math.Max(ab.Length, ac.Length)) / 2);
        var shortest = Math.Sqrt(Math.Min(Math.Min(ab.LengthSquared, ac.LengthSquared), (ac - ab).LengthSquared));
        if (
            !double.IsFinite(radius)
            || radius <= Finest * local
            || (radius <= local && radius <= WorstShape * shortest)
        )
            return;

        var centre = a + offset;
        var outline = FindCavity(triangle, centre, out var host);
        int vertex;
        if (outline >= 0)
        {
            var middle = Vec.Lerp(mesh.From(outline), mesh.To(outline), 0.5);
            if (mesh.Length(outline) <= 2 * Finest * local || !mesh.CanSplitEdge(outline, middle))
                return;
            sizes.Add(SizeAt(Mesh.TriangleOf(outline), middle));
            vertex = mesh.SplitEdge(outline, middle);
            waiting.Enqueue(triangle);
        }
        else if (host >= 0)
        {
            sizes.Add(SizeAt(Mesh.TriangleOf(host), centre));
            vertex =
                Predicates.Orient(mesh.From(host), mesh.To(host), centre) == 0
                    ? mesh.SplitEdge(host, centre)
                    : mesh.SplitTriangle(Mesh.TriangleOf(host), centre);
        }
        else
        {
            return;
        }

        mesh.RestoreDelaunay(vertex);
        foreach (var spoke in mesh.Spokes(vertex))
            waiting.Enqueue(Mesh.TriangleOf(spoke));
    }

    private double SizeAt(int triangle, Vec point)
    {
        var local = size;
        foreach (var edge in Mesh.EdgesOf(triangle))
            if (sizes[mesh.Origin(edge)] < local)
                local = Math.Min(local, sizes[mesh.Origin(edge)] + Grading * point.DistanceTo(mesh.From(edge)));
        return local;
    }

    /// <summary>Looks through the triangles that a new point would replace.</summary>
    /// <returns>An outline edge that hides the point or lies too near it, or else <see cref="Mesh.None"/>.</returns>
    /// <param name="triangle">A triangle whose circumcircle holds the point.</param>
    /// <param name="point">The new point.</param>
    /// <param name="host">An edge of the triangle that holds the point: the one it lies on, if any.</param>
    private int FindCavity(int triangle, Vec point, out int host)
    {
        host = Mesh.None;
        cavity.Clear();
        cavity.Add(triangle);
        for (var i = 0; i < cavity.Count; i++)
        {
            var holder = Mesh.FirstEdgeOf(cavity[i]);
            int lowest = 1;
            foreach (var edge in Mesh.EdgesOf(cavity[i]))
            {
                var side = Predicates.Orient(mesh.From(edge), mesh.To(edge), point);
                if (side < lowest)
                {
                    holder = edge;
                    lowest = side;
                }
                if (mesh.IsOutline(edge))
                {
                    if (side <= 0 || (mesh.From(edge) - point).Dot(mesh.To(edge) - point) <= 0)
                        return edge;
                    continue;
                }

                var twin = mesh.Twin(edge);
                if (
                    !cavity.Contains(Mesh.TriangleOf(twin))
                    && Predicates.InCircleIfClear(mesh.From(twin), mesh.To(twin), mesh.Point(mesh.Apex(twin)), point)
                        > 0
                )
                    cavity.Add(Mesh.TriangleOf(twin));
            }

            if (lowest >= 0)
                host = holder;
        }

        return Mesh.None;
    }
}
