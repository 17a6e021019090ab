using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>Lays the plan in force over a mesh of today's ground.</summary>
internal static class PreviousPlanMesh
{
    /// <summary>
    /// A triangulation that has the old borders as edges, wherever they do not run into today's walls.
    /// </summary>
    /// <param name="subproblem">The ground.</param>
    /// <param name="size">
    /// Borders are laid in pieces this long, so that a new obstacle costs only the pieces near it.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    public static Mesh Triangulate(Subproblem subproblem, double size, CancellationToken cancellation)
    {
        var snapper = new WallSnapper(subproblem.Outline, subproblem.SamePoint, subproblem.Resolution);

        // Borders that meet must get the same vertex, though more vertices are added in between.
        var placed = new Dictionary<Vec, Vec>();
        Vec Place(Vec point)
        {
            if (!placed.ContainsKey(point))
                placed[point] = snapper.Snap(point);
            return placed[point];
        }

        var seen = new HashSet<Edge>();
        var guides = new List<Edge>();
        var nearGround = snapper.Bounds.Grown(size);
        foreach (var border in subproblem.Claims.SelectMany(claim => claim.Previous?.Borders ?? []))
        {
            cancellation.ThrowIfCancellationRequested();
            if (
                seen.Contains(border.Reversed)
                || !seen.Add(border)
                || !nearGround.Holds(Box.Of(border.From, border.To))
            )
                continue;
            var pieces = (int)Math.Ceiling(border.Length / size);
            for (var i = 1; i <= pieces; i++)
            {
                var from = Vec.Lerp(border.From, border.To, (i - 1.0) / pieces);
                var to = i == pieces ? border.To : Vec.Lerp(border.From, border.To, (double)i / pieces);
                guides.Add(new Edge(Place(from), Place(to)));
            }
        }

        var mesh = Triangulator.Triangulate([snapper.SplitWalls(..)], subproblem.Anchors, [.. guides], cancellation);
        Label(mesh, subproblem, cancellation);
        return mesh;
    }

    /// <summary>The claim that <see cref="Label"/> gave a label for, or -1.</summary>
    public static int OwnerOfLabel(int label) => label - 1;

    /// <summary>Labels each triangle with one more than the claim that held it, or with 0.</summary>
    public static void Label(Mesh mesh, Subproblem subproblem, CancellationToken cancellation)
    {
        var previousBounds = new BoxTree(
            Array.ConvertAll(subproblem.Claims, claim => claim.Previous?.Bounds ?? default)
        );
        var near = new List<int>();
        for (var triangle = 0; triangle < mesh.TriangleCount; triangle++)
        {
            cancellation.ThrowIfCancellationRequested();
            var centre = mesh.Centroid(triangle);
            if (mesh.Label(triangle) > 0 && subproblem.Claims[mesh.Label(triangle) - 1].Previous!.Contains(centre))
                continue;
            previousBounds.Near(centre, centre, 0, near);
            mesh.Label(triangle) = 0;
            foreach (var claim in near)
                if (mesh.Label(triangle) == 0 && subproblem.Claims[claim].Previous?.Contains(centre) is true)
                    mesh.Label(triangle) = claim + 1;
        }
    }
}
