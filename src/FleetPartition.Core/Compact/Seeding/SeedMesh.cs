using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>
/// A refined mesh of a subproblem, finer where starts crowd or shares are small. Seeds read it and do not change it.
/// </summary>
internal sealed class SeedMesh
{
    /// <summary>The mean area of a refined triangle over the square of the size asked for.</summary>
    private const double AreaOverSizeSquared = 0.65;

    /// <summary>The most work in a triangle, over that in an average one of the size asked for.</summary>
    private const double HeaviestOverMean = 3;

    /// <summary>Long thin ground would otherwise get far more triangles than were asked for.</summary>
    private const double MostWallPiecesPerTriangle = 2;

    private readonly List<int>?[] corners;

    /// <param name="subproblem">The ground.</param>
    /// <param name="triangles">About how many triangles it gets.</param>
    /// <param name="budget">The search budget.</param>
    /// <param name="coarseness">A factor on the size of all triangles, also near the starts.</param>
    public SeedMesh(Subproblem subproblem, int triangles, SearchBudget budget, double coarseness = 1)
    {
        Subproblem = subproblem;
        var perimeter = subproblem.Outline.Sum(edge => edge.Length);
        var leastSize = perimeter / (MostWallPiecesPerTriangle * triangles + 2 * subproblem.Outline.Length);
        var size = coarseness * Math.Max(leastSize, Math.Sqrt(subproblem.Area / triangles / AreaOverSizeSquared));
        Mesh = subproblem.IsReplan
            ? PreviousPlanMesh.Triangulate(subproblem, size, budget.Cancellation)
            : Triangulator.Triangulate([subproblem.Outline], subproblem.Anchors, budget.Cancellation);
        corners = new List<int>?[subproblem.Claims.Length];
        var index = new PointIndex(subproblem.Anchors.Length);
        var vertices = new List<int>[subproblem.Anchors.Length];
        foreach (var anchor in subproblem.Anchors)
            vertices[index.Add(anchor)] ??= [];
        for (var vertex = 0; vertex < Mesh.VertexCount; vertex++)
        {
            var found = index.IndexOf(Mesh.Point(vertex));
            if (found >= 0)
                vertices[found].Add(vertex);
        }

        var fineSpots = new List<(int, double)>();
        for (var i = 0; i < corners.Length; i++)
        {
            var claim = subproblem.Claims[i];
            if (claim.Anchor is not { } anchor)
                continue;
            var found = vertices[index.IndexOf(anchor)];
            corners[i] = found;
            if (found.Count == 0)
                throw new PartitionFailedException("A start lies off the ground.");
            foreach (var vertex in found)
                fineSpots.Add(
                    (
                        vertex,
                        coarseness * Math.Min(claim.StartSpacing / 2, claim.TargetSide / (claim.SharesAnchor ? 12 : 4))
                    )
                );
        }

        // Where nearly all the ground is finished, the work lies in small spots that the mesh must resolve.
        var heaviest =
            coarseness * coarseness * HeaviestOverMean * Math.Max(subproblem.Work / triangles, subproblem.Tolerance);
        bool IsHeavy(int t) =>
            subproblem.Density.HoldsMoreThan(Mesh.Corner(t, 0), Mesh.Corner(t, 1), Mesh.Corner(t, 2), heaviest);
        Refiner.Refine(Mesh, size, fineSpots, subproblem.Density.Zones.Count > 0 ? IsHeavy : null, budget.Cancellation);
        if (subproblem.IsReplan)
            PreviousPlanMesh.Label(Mesh, subproblem, budget.Cancellation);
        PreviousOwners = new int[Mesh.TriangleCount];
        for (var triangle = 0; triangle < PreviousOwners.Length; triangle++)
        {
            PreviousOwners[triangle] = PreviousPlanMesh.OwnerOfLabel(Mesh.Label(triangle));
            Mesh.Label(triangle) = 0;
        }
        budget.Spend((0.8 + 10 * subproblem.Density.CostOfEdge) * Mesh.TriangleCount);
        StageTrace.Show("mesh", Mesh);
    }

    public Subproblem Subproblem { get; }

    public Mesh Mesh { get; }

    /// <summary>The claim that held each triangle in the plan in force, or -1.</summary>
    public int[] PreviousOwners { get; }

    /// <summary>
    /// The vertex at a claim's anchor, or <see cref="Mesh.None"/>. Where walls touch there, it is one of several.
    /// </summary>
    public int AnchorVertex(int claim, SeededRandom random) =>
        corners[claim] is { } found ? found[random.Below(found.Count)] : Mesh.None;

    /// <summary>The work in each triangle of a mesh.</summary>
    public static double[] WorkOfTriangles(Mesh mesh, Subproblem subproblem)
    {
        var work = new double[mesh.TriangleCount];
        for (var edge = 0; edge < mesh.HalfEdgeCount; edge++)
        {
            var twin = mesh.Twin(edge);
            if (twin > edge)
                continue;
            var term = subproblem.Density.Edge(mesh.From(edge), mesh.To(edge));
            work[Mesh.TriangleOf(edge)] += term;
            if (twin >= 0)
                work[Mesh.TriangleOf(twin)] -= term;
        }

        return work;
    }
}
