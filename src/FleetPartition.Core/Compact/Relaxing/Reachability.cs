using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>Estimates, by flooding triangles, the ground that borders cut a robot off from.</summary>
internal sealed class Reachability(BorderMesh borders)
{
    /// <summary>A robot passes a gap of this part of the width that lanes aim at.</summary>
    public const double PassablePartOfLane = 0.82;

    /// <summary>Gaps within so many widths of a robot's start are not checked.</summary>
    private const double UncheckedWidthsAtStart = 3;

    private readonly Mesh mesh = borders.Mesh;
    private readonly bool[] entered = new bool[borders.Mesh.HalfEdgeCount];
    private readonly bool[] reached = new bool[borders.Mesh.TriangleCount];
    private readonly Stack<int> waiting = new();

    /// <summary>
    /// For each region, the part of it that its robot would reach in the undivided workspace, but not inside the
    /// region.
    /// </summary>
    public static double[] StrandedShares(BorderMesh borders) => new Reachability(borders).Measure();

    private double[] Measure()
    {
        var claims = borders.Subproblem.Claims;
        var roots = borders.RootTriangles();
        for (var i = 0; i < claims.Length; i++)
        {
            StartFrom(roots[i]);
            if (borders.Anchors[i] >= 0 && !claims[i].SharesAnchor)
                foreach (var spoke in mesh.Spokes(borders.Anchors[i]))
                    if (mesh.LeftLabel(spoke) == i)
                        StartFrom(Mesh.TriangleOf(spoke));
            Flood(claims[i]);
        }

        var rooms = Rooms(PassablePartOfLane * borders.Subproblem.NarrowestLane);
        var visited = new HashSet<(int Room, int Region)>();
        var lastVisit = (Room: -1, Region: -1);
        for (var t = 0; t < mesh.TriangleCount; t++)
        {
            if (!reached[t])
                continue;
            var visit = (rooms.Root(t), mesh.Label(t));
            if (visit != lastVisit)
                visited.Add(visit);
            lastVisit = visit;
        }
        var stranded = new double[claims.Length];
        var areas = new double[claims.Length];
        for (var t = 0; t < mesh.TriangleCount; t++)
        {
            if (!mesh.HasTriangle(t))
                continue;
            areas[mesh.Label(t)] += mesh.Area(t);
            if (!reached[t] && visited.Contains((rooms.Root(t), mesh.Label(t))))
                stranded[mesh.Label(t)] += mesh.Area(t);
        }

        for (var i = 0; i < claims.Length; i++)
            stranded[i] /= areas[i];
        return stranded;
    }

    /// <summary>A start in open ground is a vertex of the mesh, but it blocks no robot.</summary>
    private bool IsInTheOpen(int vertex) => borders[vertex] is { IsAnchor: true, Ring: < 0 };

    private void StartFrom(int triangle)
    {
        reached[triangle] = true;
        foreach (var edge in Mesh.EdgesOf(triangle))
            waiting.Push(edge);
    }

    private void Flood(Claim claim)
    {
        var width = PassablePartOfLane * claim.LaneWidth;
        while (waiting.TryPop(out var exit))
        {
            if (mesh.IsOutline(exit) || entered[mesh.Twin(exit)])
                continue;
            var nearStart =
                claim is { SharesAnchor: false, Anchor: { } start }
                && Math.Max(start.DistanceTo(mesh.From(exit)), start.DistanceTo(mesh.To(exit)))
                    < UncheckedWidthsAtStart * width;
            if (
                !nearStart
                && mesh.Length(exit) < width
                && !IsInTheOpen(mesh.Origin(exit))
                && !IsInTheOpen(mesh.Target(exit))
            )
                continue;
            var entry = mesh.Twin(exit);
            entered[entry] = reached[Mesh.TriangleOf(entry)] = true;
            if (nearStart || Pinch(Mesh.Previous(entry), width) < 0)
                waiting.Push(Mesh.Next(entry));
            if (nearStart || Pinch(Mesh.Next(entry), width) < 0)
                waiting.Push(Mesh.Previous(entry));
        }
    }

    /// <summary>
    /// The outline edge, at or behind this one, that leaves the edge's apex less than the width. Else
    /// <see cref="Mesh.None"/>.
    /// </summary>
    private int Pinch(int edge, double width) =>
        IsInTheOpen(mesh.Apex(edge)) ? Mesh.None : GapMesh.OutlineFacingApex(mesh, edge, width);

    /// <summary>
    /// The sets of triangles that are connected when only the workspace's own narrow gaps are closed.
    /// </summary>
    private DisjointSets Rooms(double width)
    {
        bool IsWorkspaceVertex(int vertex) =>
            borders[vertex].Kind == VertexKind.Fixed && borders.Subproblem.IsWorkspaceVertex(mesh.Point(vertex));
        var closed = new bool[mesh.HalfEdgeCount];
        for (var edge = 0; edge < closed.Length; edge++)
        {
            if (mesh.Origin(edge) < 0)
                continue;
            if (!mesh.IsWall(edge))
                closed[edge] |=
                    mesh.Length(edge) < width
                    && IsWorkspaceVertex(mesh.Origin(edge))
                    && IsWorkspaceVertex(mesh.Target(edge));
            else if (
                Pinch(edge, width) >= 0
                && IsWorkspaceVertex(mesh.Apex(edge))
                && IsWorkspaceVertex(mesh.Origin(edge))
                && IsWorkspaceVertex(mesh.Target(edge))
            )
                closed[
                    mesh.Length(Mesh.Next(edge)) < mesh.Length(Mesh.Previous(edge))
                        ? Mesh.Next(edge)
                        : Mesh.Previous(edge)
                ] = true;
        }

        var rooms = new DisjointSets(mesh.TriangleCount);
        for (var edge = 0; edge < closed.Length; edge++)
            if (mesh.Origin(edge) >= 0 && mesh.Twin(edge) > edge && !closed[edge] && !closed[mesh.Twin(edge)])
                rooms.Join(Mesh.TriangleOf(edge), mesh.TriangleBeyond(edge));
        return rooms;
    }
}
