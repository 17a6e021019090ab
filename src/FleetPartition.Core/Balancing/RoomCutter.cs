using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Balancing;

/// <summary>Cuts one part of the ground at the narrow places between its rooms.</summary>
/// <remarks>
/// Triangles are joined by their widest edges first, but never across from one owner's room to another's. An edge that
/// stays is then narrower than the robots, so no room lies on both sides of it.
/// </remarks>
internal sealed class RoomCutter
{
    /// <summary>Gaps are measured exactly up to this many widths.</summary>
    private const double WidestGap = 1.1;

    private readonly CleanProblem problem;
    private readonly int part;
    private readonly LocalFrame frame;
    private readonly Mesh mesh;
    private readonly TriangleIndex triangles;
    private readonly CancellationToken cancellation;

    public RoomCutter(CleanProblem problem, int part, CancellationToken cancellation)
    {
        this.problem = problem;
        this.part = part;
        this.cancellation = cancellation;
        var ground = problem.Parts[part].Ground;
        frame = new LocalFrame(ground.Bounds, problem.Surface);
        var width = problem.Space.Width * problem.Space.Frame.Distortion / frame.Unit;
        mesh = GapMesh.Of(Edge.OfRings(ground.Map(frame.Keep).Rings), WidestGap * width, cancellation);
        triangles = new TriangleIndex(mesh);
    }

    /// <summary>The ground of each owner, in the chart's coordinates. Together they tile the part.</summary>
    /// <param name="owners">The number of owners.</param>
    /// <param name="ownerOfRoom">A room with no owner goes with a neighbour. Some room of the part must have one.</param>
    public Figure[] Cut(int owners, Func<int, int?> ownerOfRoom)
    {
        var space = problem.Space;
        var owner = new int?[mesh.TriangleCount];
        foreach (var (room, rings) in space.AllRooms.Figure.Polygons.Index())
            if (space.PartOf(room) == part && ownerOfRoom(room) is { } given)
                foreach (
                    var triangle in triangles.At(frame.ToLocal(space.Frame.ToChart(rings[0][0])), frame.Resolution)
                )
                    owner[triangle] = given;

        var sets = new DisjointSets(mesh.TriangleCount);
        foreach (var edge in GapMesh.WidestFirst(mesh))
        {
            var (one, other) = (sets.Root(Mesh.TriangleOf(edge)), sets.Root(mesh.TriangleBeyond(edge)));
            if (owner[one] is not null && owner[other] is not null)
                continue;
            sets.Join(one, other);
            owner[sets.Root(one)] = owner[one] ?? owner[other];
        }

        var byOwner = Enumerable.Range(0, mesh.TriangleCount).ToLookup(triangle => owner[sets.Root(triangle)], Corners);
        var graph = new EdgeGraph([.. Enumerable.Range(0, owners).Select(each => byOwner[each])], cancellation);

        // The mesh has added points on the walls, of which only the ends of cuts are needed.
        var corners = problem.Parts[part].Ground.Rings.SelectMany(ring => ring).ToHashSet();
        Welder.Straighten(graph, problem.Tolerance, corners.Contains);
        return Assembler.Assemble(graph, cancellation);
    }

    private Vec[] Corners(int triangle) =>
        [.. Enumerable.Range(0, 3).Select(corner => frame.ToWorld(mesh.Corner(triangle, corner)))];
}
