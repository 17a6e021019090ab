using System.Diagnostics;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

// The invariants that every edit keeps.
internal sealed partial class BorderMesh
{
    /// <summary>How far rounding may change the sum of the triangles' areas, in a frame of size 1.</summary>
    private const double AreaRounding = 1e-12;

    /// <summary>
    /// The number of connected pieces in the seed, known only in debug builds. It is one a region, unless rounding
    /// broke the seed.
    /// </summary>
    private int? piecesOfSeed;

    /// <summary>Calls <see cref="Validate"/> in debug builds, which the tests are.</summary>
    [Conditional("DEBUG")]
    public void DebugValidate() => Validate();

    /// <summary>
    /// Checks the triangulation, each vertex's role, and that each region is connected and holds its start.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// An invariant is broken, which is a defect of the last edit.
    /// </exception>
    public void Validate()
    {
        ValidateTriangles();
        for (var vertex = 0; vertex < Mesh.VertexCount; vertex++)
            if (Mesh.HasVertex(vertex))
                ValidateVertex(vertex);
        for (var region = 0; region < Anchors.Length; region++)
            Require(Anchors[region] == Mesh.None || HoldsItsStart(region), "A region does not hold its start");
        Require(CountPieces() <= (piecesOfSeed ?? Anchors.Length), "A region is in pieces");
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
            throw new InvalidOperationException($"The border mesh is broken. {fault}.");
    }

    [Conditional("DEBUG")]
    private void RememberInvariants() => piecesOfSeed = CountPieces();

    private void ValidateTriangles()
    {
        var area = 0.0;
        var hasGround = new bool[Anchors.Length];
        for (var triangle = 0; triangle < Mesh.TriangleCount; triangle++)
        {
            if (!Mesh.HasTriangle(triangle))
                continue;
            var turn = Predicates.Orient(Mesh.Corner(triangle, 0), Mesh.Corner(triangle, 1), Mesh.Corner(triangle, 2));
            Require(turn > 0, "A triangle is flat or inverted");
            area += Mesh.Area(triangle);
            hasGround[Mesh.Label(triangle)] = true;
            foreach (var edge in Mesh.EdgesOf(triangle))
            {
                var twin = Mesh.Twin(edge);
                if (twin == Mesh.None)
                    Require(Mesh.Leaving(Mesh.Origin(edge)) == edge, "A vertex does not know its wall");
                else
                    Require(
                        Mesh.Twin(twin) == edge && Mesh.Origin(twin) == Mesh.Target(edge),
                        "Two half-edges are not each other's twin"
                    );
            }
        }

        // A slider may lie off its wall by as much as two points that count as one.
        var allowed = AreaRounding + Subproblem.SamePoint * Subproblem.Outline.Sum(wall => wall.Length);
        Require(Math.Abs(area - Subproblem.Area) <= allowed, "The triangles do not cover the ground");
        Require(Array.TrueForAll(hasGround, has => has), "A region has no triangle");
    }

    private void ValidateVertex(int vertex)
    {
        var state = states[vertex];
        var point = Mesh.Point(vertex);
        Require(Mesh.Origin(Mesh.Leaving(vertex)) == vertex, "A vertex does not know its edge");
        if (state.Kind == VertexKind.Interior)
            Require(!Mesh.IsOnWall(vertex), "An interior vertex is on a wall");
        else if (state.Kind == VertexKind.Slider)
            Require(
                Mesh.IsOnWall(vertex)
                    && point.DistanceToSegment(state.SlidesOn.From, state.SlidesOn.To) <= Subproblem.SamePoint,
                "A slider has left its wall"
            );
        else
            Require(state.IsAnchor || Subproblem.Corners.IndexOf(point) >= 0, "A fixed vertex has moved");
    }

    private bool HoldsItsStart(int region)
    {
        var start = Anchors[region];
        if (!Mesh.HasVertex(start) || Mesh.Point(start) != Subproblem.Claims[region].Anchor)
            return false;
        foreach (var spoke in Mesh.Spokes(start))
            if (Mesh.LeftLabel(spoke) == region)
                return true;
        return false;
    }

    private int CountPieces()
    {
        var sets = new DisjointSets(Mesh.TriangleCount);
        var pieces = 0;
        for (var triangle = 0; triangle < Mesh.TriangleCount; triangle++)
        {
            if (!Mesh.HasTriangle(triangle))
                continue;
            pieces++;
            foreach (var edge in Mesh.EdgesOf(triangle))
                if (Mesh.Twin(edge) > edge && !Mesh.IsBorder(edge) && sets.Join(triangle, Mesh.TriangleBeyond(edge)))
                    pieces--;
        }

        return pieces;
    }
}
