using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>
/// The ground with a thin wall across each gap that the robots do not fit, so that no region is connected through one.
/// </summary>
/// <remarks>
/// A gap that is the only way to some ground stays open, since that ground needs an owner too. Each thin wall is a
/// triangle.
/// </remarks>
internal sealed class ClosedGaps
{
    /// <summary>A thin wall's thickness over its length, or over the height of the triangle that it lies in.</summary>
    private const double Thickness = 0.01;

    /// <summary>A wall must be this many times as thick as two points that count as one.</summary>
    private const double LeastThickness = 10;

    private readonly List<(Vec From, Vec To, Vec Apex)> walls;

    private ClosedGaps(Subproblem ground, List<(Vec From, Vec To, Vec Apex)> walls)
    {
        Ground = ground;
        this.walls = walls;
    }

    public Subproblem Ground { get; }

    /// <returns>Null if there is no gap to close.</returns>
    public static ClosedGaps? Of(Subproblem subproblem, double width, CancellationToken cancellation)
    {
        var mesh = GapMesh.Of(subproblem.Outline, width, cancellation);
        var rooms = new DisjointSets(mesh.TriangleCount);
        var walls = new List<(Vec From, Vec To, Vec Apex)>();
        foreach (var edge in GapMesh.WidestFirst(mesh))
        {
            var closesLoop = !rooms.Join(Mesh.TriangleOf(edge), mesh.TriangleBeyond(edge));
            if (closesLoop && mesh.Length(edge) < width && ApexFor(mesh, edge, subproblem) is { } apex)
                walls.Add((mesh.From(edge), mesh.To(edge), apex));
        }

        if (walls.Count == 0)
            return null;

        var snapper = new WallSnapper(subproblem.Outline, subproblem.SamePoint, double.PositiveInfinity);
        walls = walls.ConvertAll(wall => (snapper.Snap(wall.From), snapper.Snap(wall.To), wall.Apex));
        Edge[] outline = [.. snapper.SplitWalls(..), .. walls.SelectMany(SidesOf)];
        return new ClosedGaps(subproblem.WithOutline(outline), walls);
    }

    /// <summary>
    /// A layout of the ground as it really is. Each thin wall goes to the region behind it, so shares are no longer
    /// quite exact.
    /// </summary>
    public Layout Reopen(Layout layout)
    {
        var all = layout.Regions.SelectMany(edges => edges).ToHashSet();
        var wallsFrom = layout
            .Regions.SelectMany((edges, region) => edges.Select(edge => (Edge: edge, Region: region)))
            .Where(each => !all.Contains(each.Edge.Reversed))
            .ToLookup(each => each.Edge.From);

        List<(Edge Edge, int Region)> PiecesOf(Edge side)
        {
            var pieces = new List<(Edge Edge, int Region)>();
            for (var at = side.From; at != side.To; at = pieces[^1].Edge.To)
            {
                if (pieces.Count > wallsFrom.Count || !wallsFrom.Contains(at))
                    throw new PartitionFailedException("The regions do not follow the side of a closed gap.");
                pieces.Add(
                    wallsFrom[at].MinBy(each => each.Edge.To.DistanceToSegment(side.From, side.To) / each.Edge.Length)
                );
            }

            return pieces;
        }

        var regions = Array.ConvertAll(layout.Regions, edges => edges.ToList());
        foreach (var wall in walls)
        {
            var sides = Array.ConvertAll(SidesOf(wall), PiecesOf);
            var owner = sides[1].Concat(sides[2]).MaxBy(piece => piece.Edge.Length).Region;
            foreach (var (edge, region) in sides.SelectMany(pieces => pieces))
            {
                if (region == owner)
                    regions[owner].Remove(edge);
                else
                    regions[owner].Add(edge.Reversed);
            }
        }

        return Layout.Of(regions);
    }

    private static Edge[] SidesOf((Vec From, Vec To, Vec Apex) wall) =>
        [new(wall.To, wall.From), new(wall.From, wall.Apex), new(wall.Apex, wall.To)];

    /// <returns>Null if the wall would be too thin to mesh, or would touch a start.</returns>
    private static Vec? ApexFor(Mesh mesh, int edge, Subproblem subproblem)
    {
        var from = mesh.From(edge);
        var to = mesh.To(edge);
        var middle = Vec.Lerp(from, to, 0.5);
        var corner = mesh.Point(mesh.Apex(edge));
        var apex = Vec.Lerp(middle, corner, Thickness * Math.Min(1, mesh.Length(edge) / middle.DistanceTo(corner)));
        var isThickEnough = apex.DistanceToSegment(from, to) > LeastThickness * subproblem.SamePoint;
        var touchesStart = Array.Exists(subproblem.Anchors, start =>
            start.DistanceToSegment(from, to) < 2 * Thickness * mesh.Length(edge)
        );
        return isThickEnough && !touchesStart ? apex : null;
    }
}
