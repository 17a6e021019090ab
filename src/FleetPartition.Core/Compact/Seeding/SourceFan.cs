using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>
/// A small fan of triangles round a start. Its robots own it, and the rest of their share flows out through its rim.
/// </summary>
internal sealed class SourceFan(int centre)
{
    /// <summary>The mesh label of a fan's triangles.</summary>
    public const int Label = 1;

    /// <summary>
    /// Spokes are cut before their middle, so fans never meet and the ground round them stays connected.
    /// </summary>
    private const double SpokeCut = 0.4;

    /// <summary>A triangle is flat if its area is under this part of the square of its far side.</summary>
    private const double FlatArea = 1e-9;

    /// <summary>A fan's radius over the side of its robots' ground.</summary>
    private const double RadiusOverSide = 0.05;

    public int Centre => centre;

    /// <summary>The claims that start here, counter-clockwise.</summary>
    public List<int> Owners { get; } = [];

    /// <summary>The rim's half-edges, counter-clockwise, each with its part of the outflow.</summary>
    public List<(int Edge, double Part)> Rim { get; } = [];

    public void CutOut(Mesh mesh, Subproblem subproblem)
    {
        var radius =
            RadiusOverSide
            * Math.Sqrt(Owners.Sum(owner => subproblem.Claims[owner].TargetSide * subproblem.Claims[owner].TargetSide));
        FlipFlatTriangles(mesh);
        var neighbours = new List<int>();
        foreach (var spoke in mesh.Spokes(centre))
        {
            neighbours.Add(mesh.Target(spoke));
            if (mesh.TurnLeft(spoke) < 0)
                neighbours.Add(mesh.Apex(spoke));
        }

        foreach (var neighbour in neighbours)
        {
            var outward = mesh.Find(centre, neighbour);
            var edge = outward >= 0 ? outward : mesh.Find(neighbour, centre);
            var cut = Vec.Lerp(
                mesh.Point(centre),
                mesh.Point(neighbour),
                Math.Min(SpokeCut, radius / mesh.Length(edge))
            );
            if (!mesh.CanSplitEdge(edge, cut))
                throw new PartitionFailedException("There is no room round a start.");
            mesh.SplitEdge(edge, cut);
        }

        foreach (var spoke in mesh.Spokes(centre))
            mesh.Label(Mesh.TriangleOf(spoke)) = Label;
    }

    /// <summary>
    /// Shares the outflow by angle, but sends little into a sliver, as behind a start that all but touches a wall.
    /// </summary>
    public void OpenRim(Mesh mesh)
    {
        var total = 0.0;
        foreach (var spoke in mesh.Spokes(centre))
        {
            var rim = Mesh.Next(spoke);
            var right = (mesh.From(rim) - mesh.Point(centre)).Unit;
            var left = (mesh.To(rim) - mesh.Point(centre)).Unit;
            var depth = mesh.Area(mesh.TriangleBeyond(rim)) / (mesh.Length(rim) * mesh.Length(rim));
            var part = right.DistanceTo(left) * Math.Min(1, 10 * depth);
            Rim.Add((rim, part));
            total += part;
        }

        for (var i = 0; i < Rim.Count; i++)
            Rim[i] = (Rim[i].Edge, Rim[i].Part / total);
    }

    /// <summary>
    /// A robot often stops on a border of the plan in force, which is an edge of the mesh. Rounding then leaves a flat
    /// triangle between the two, whose spokes cannot be cut.
    /// </summary>
    private void FlipFlatTriangles(Mesh mesh)
    {
        List<int> farSides = [];
        foreach (var spoke in mesh.Spokes(centre))
            farSides.Add(Mesh.Next(spoke));
        foreach (var side in farSides)
        {
            var isFlat = mesh.Area(Mesh.TriangleOf(side)) < FlatArea * mesh.Length(side) * mesh.Length(side);
            if (isFlat && !mesh.IsOutline(side) && mesh.CanFlip(side))
                mesh.Flip(side);
        }
    }
}
