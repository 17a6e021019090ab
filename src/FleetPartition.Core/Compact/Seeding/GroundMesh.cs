using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>A refined mesh of a subproblem, finer where starts crowd or shares are small. Seeds read it and do not change it.</summary>
internal sealed class GroundMesh
{
    /// <summary>The mean area of a refined triangle over the square of the size asked for.</summary>
    private const double AreaOverSizeSquared = 0.65;

    /// <summary>The most work in a triangle, over that in an average one of the size asked for.</summary>
    private const double HeaviestOverMean = 3;

    private readonly List<int>?[] corners;

    public GroundMesh(Patch patch, int triangles, Effort effort)
    {
        Patch = patch;
        var size = Math.Sqrt(patch.Area / triangles / AreaOverSizeSquared);
        Mesh = patch.IsReplan ? HomeMap.Triangulate(patch, size, effort.Cancellation) : Triangulator.Triangulate([patch.Outline], patch.Anchors, effort.Cancellation);
        corners = new List<int>?[patch.Claims.Length];
        var index = new PointIndex(patch.Anchors.Length);
        var vertices = new List<int>[patch.Anchors.Length];
        foreach (var anchor in patch.Anchors)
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
            var claim = patch.Claims[i];
            if (claim.Anchor is not { } anchor)
                continue;
var found = vertices[index.IndexOf(anchor)];
corners[i] = found;
            if (found.Count == 0)
                throw new PartitionFailedException("A start lies off the ground.");
            foreach (var vertex in found)
                fineSpots.Add((vertex, Math.Min(claim.Elbowroom / 2, claim.Side / (claim.SharesAnchor ? 12 : 4))));
        }

// Where nearly all the ground is finished, the work lies in small spots that the mesh must resolve.
        bool IsHeavy(int t) => patch.Density.Triangle(Mesh.Corner(t, 0), Mesh.Corner(t, 1), Mesh.Corner(t, 2)) > HeaviestOverMean * Math.Max(patch.Work / triangles, patch.Tolerance);
        Refiner.Refine(Mesh, size, fineSpots, patch.Density.Zones.Count > 0 ? IsHeavy : null, effort.Cancellation);
        if (patch.IsReplan)
            HomeMap.Label(Mesh, patch, effort.Cancellation);
        Homes = new int[Mesh.TriangleCount];
for (var triangle = 0; triangle < Homes.Length; triangle++)
{
Homes[triangle] = HomeMap.OwnerOfLabel(Mesh.Label(triangle));
Mesh.Label(triangle) = 0;
}
        effort.Spend(0.8 * Mesh.TriangleCount);
StageTrace.Show("mesh", Mesh);
    }

    public Patch Patch { get; }

    public Mesh Mesh { get; }

    /// <summary>The claim that held each triangle in the plan in force, or -1.</summary>
    public int[] Homes { get; }

    /// <summary>The vertex at a claim's anchor, or <see cref="Mesh.None"/>. Where walls touch there, it is one of several.</summary>
    public int AnchorVertex(int claim, Dice dice) => corners[claim] is { } found ? found[dice.Below(found.Count)] : Mesh.None;

    /// <summary>The work in each triangle of a mesh.</summary>
    public static double[] WorkOfTriangles(Mesh mesh, Patch patch)
    {
        var work = new double[mesh.TriangleCount];
        for (var edge = 0; edge < mesh.HalfEdgeCount; edge++)
        {
            var twin = mesh.Twin(edge);
            if (twin > edge)
                continue;
            var term = patch.Density.Edge(mesh.From(edge), mesh.To(edge));
            work[Mesh.TriangleOf(edge)] += term;
            if (twin >= 0)
                work[Mesh.TriangleOf(twin)] -= term;
        }

        return work;
    }
}
