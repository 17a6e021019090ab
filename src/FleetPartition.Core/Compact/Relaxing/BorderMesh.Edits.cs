using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

// Each edit is refused, and changes no outline, if it would invert a triangle or bring a border too near another outline.
internal sealed partial class BorderMesh
{
/// <summary>A gap that is already too small may still shrink to this part of itself in one move.</summary>
    private const double Creep = 0.8;

/// <summary>How often a new vertex is tried, each time nearer to the one that it splits from.</summary>
    private const int SplitTries = 6;

    /// <summary>Moves a vertex, if it stays inside its triangles and comes no nearer than <paramref name="room"/> to other outlines.</summary>
    public bool TryMove(int vertex, Vec to, double room)
    {
        if (!Fits(vertex, to, Mesh.None, room))
            return false;
        Mesh.Point(vertex) = to;
Version++;
        Mesh.RestoreDelaunay(vertex);
        return true;
    }

/// <summary>Edge collapse: merges a vertex into its neighbour along a border or, for a slider, along its wall.</summary>
    public bool TryMerge(int vertex, int into, double room)
    {
        if (Mesh.Find(vertex, into) < 0 && Mesh.Find(into, vertex) < 0)
            return false;
        var flipped = false;
        while (!Fits(vertex, Mesh.Point(into), into, room))
        {
// Flipping a spoke away may make the collapse possible. If none can be flipped, an outline is in the way.
            if (TryDropSpoke(vertex, into))
            {
                flipped = true;
                continue;
            }

            if (flipped)
                RestoreRound(vertex);
            return false;
        }

Version++;
var edge = Mesh.Find(vertex, into);
        if (edge >= 0)
            Mesh.Collapse(edge);
        else
            Mesh.CollapseBackwards(Mesh.Find(into, vertex));
        if (flipped)
            RestoreRound(into);
        else
            Mesh.RestoreDelaunay(into);
        return true;
    }

/// <summary>Gives a triangle to another region. The caller keeps both regions connected, and calls <see cref="Tidy"/> on its vertices.</summary>
public void Relabel(int triangle, int region)
{
Mesh.Label(triangle) = region;
Version++;
}

/// <summary>After labels have changed: removes a vertex that is on no border any more, or restores the Delaunay property round it.</summary>
    public void Tidy(int vertex)
    {
        if (nodes[vertex].Role != Role.Fixed && BorderCount(vertex) == 0)
        {
            // Once no spoke can be flipped away, some neighbour sees all of the vertex's triangles.
            for (var turns = 0; turns < (nodes[vertex].Role == Role.Slider ? 1 : 4); turns++)
            {
                var spoke = Mesh.Leaving(vertex);
                for (var i = 0; i < turns; i++)
                    spoke = Mesh.TurnLeft(spoke);
                if (TryMerge(vertex, Mesh.Target(spoke), 0))
                    return;
            }
        }

        Mesh.RestoreDelaunay(vertex);
    }

/// <summary>Edge split: adds a vertex on a border.</summary>
    public bool TrySplit(int border, double along)
    {
        var point = Vec.Lerp(Mesh.From(border), Mesh.To(border), along);
        if (!Mesh.CanSplitEdge(border, point))
            return false;
        Adopt(Mesh.SplitEdge(border, point), new Node { Role = Role.Loose, Ring = Mesh.None });
        return true;
    }

/// <summary>Vertex split: moves a region's corner off its vertex, onto a new one. If one side of the corner is a wall, the new vertex is a slider on it.</summary>
/// <param name="first">The outline edge that leaves the corner.</param>
/// <param name="reach">The greatest distance between the old vertex and the new.</param>
/// <returns>The new vertex, or <see cref="Mesh.None"/>.</returns>
    public int TryPullTip(int first, double reach)
    {
        int vertex = Mesh.Origin(first), back = OutlineInto(first), last = Mesh.Next(back);
        Vec tip = Mesh.Point(vertex), right = Mesh.To(first), left = Mesh.From(back);
        if (Anchors[Mesh.LeftLabel(first)] == vertex || Predicates.Orient(tip, right, left) <= 0)
            return Mesh.None;

        var node = new Node { Role = Role.Loose, Ring = Mesh.None };
        var heading = ((right - tip).Unit + (left - tip).Unit).Unit;
        if (Mesh.IsWall(first) || Mesh.IsWall(back))
        {
            var wall = Mesh.IsWall(first) ? first : back;
            node = new Node { Role = Role.Slider, Ring = nodes[vertex].Ring, Rail = RailOf(wall) };
            heading = ((wall == first ? right : left) - tip).Unit;
        }

        reach = Math.Min(reach, 0.3 * Math.Min(tip.DistanceTo(right), tip.DistanceTo(left)));
        for (var tries = 0; tries < SplitTries && reach > Patch.Clearance; tries++, reach /= 4)
        {
            var point = node.Role == Role.Slider ? OnRail(node.Rail, tip + heading * reach) : tip + heading * reach;
            var fits = (Mesh.IsWall(first) || Predicates.Orient(tip, right, point) > 0) && (Mesh.IsWall(back) || Predicates.Orient(tip, point, left) > 0);
            for (var spoke = first; fits; spoke = Mesh.TurnLeft(spoke))
            {
                fits = Predicates.Orient(point, Mesh.To(spoke), Mesh.Point(Mesh.Apex(spoke))) > 0;
                if (fits && spoke == last)
                    return Adopt(Mesh.SplitVertex(first, last, point), node);
            }
        }

        return Mesh.None;
    }

/// <summary>The nearest point of a slider's wall. Projecting after each move keeps rounding errors from adding up.</summary>
    public static Vec OnRail(Edge rail, Vec point) => Vec.Lerp(rail.From, rail.To, point.NearestAlong(rail.From, rail.To));

    private Edge RailOf(int wall) =>
        nodes[Mesh.Origin(wall)].Role == Role.Slider ? nodes[Mesh.Origin(wall)].Rail
        : nodes[Mesh.Target(wall)].Role == Role.Slider ? nodes[Mesh.Target(wall)].Rail
        : new Edge(Mesh.From(wall), Mesh.To(wall));

    private int Adopt(int vertex, Node node)
    {
        if (vertex == nodes.Length)
            Array.Resize(ref nodes, 2 * vertex);
        nodes[vertex] = node with { Damping = 1 };
Version++;
        Mesh.RestoreDelaunay(vertex);
        return vertex;
    }

    private bool Fits(int vertex, Vec to, int into, double room)
    {
        var from = Mesh.Point(vertex);
        var onWall = Mesh.IsOnWall(into >= 0 ? into : vertex);
        foreach (var spoke in Mesh.Spokes(vertex))
        {
            int right = Mesh.Target(spoke), left = Mesh.Apex(spoke);
            if (right == into || left == into)
            {
                // The triangle vanishes. Two outlines must not be glued together by that.
                if (Mesh.IsOutline(Mesh.Next(spoke)) && Mesh.IsOutline(right == into ? Mesh.Previous(spoke) : spoke))
                    return false;
                continue;
            }

            Vec a = Mesh.Point(right), b = Mesh.Point(left);
            if (Predicates.Orient(to, a, b) <= 0)
                return false;

            // The end of a border may come as near as it likes to the wall that it runs along.
            var rim = Mesh.Next(spoke);
            if (Mesh.IsOutline(rim) && Crowds(to.SquaredDistanceToSegment(a, b), from, a, b, onWall && Mesh.IsWall(rim) ? 0 : room))
                return false;
            if (Mesh.IsBorder(spoke) && Crowds(b.SquaredDistanceToSegment(to, a), b, from, a, onWall && Mesh.IsOnWall(left) ? 0 : room))
                return false;
            if (Mesh.IsBorder(Mesh.Previous(spoke)) && Crowds(a.SquaredDistanceToSegment(to, b), a, from, b, onWall && Mesh.IsOnWall(right) ? 0 : room))
                return false;
        }

        return true;
    }

    /// <summary>True if a new gap is both small and clearly less than the old one, between a point and a segment.</summary>
    private bool Crowds(double squaredGap, Vec point, Vec a, Vec b, double room)
    {
        var least = Math.Max(room, 4 * Patch.Clearance);
var isWithinClearance = squaredGap < 16 * Patch.Clearance * Patch.Clearance;
var allowedPart = isWithinClearance ? 1 : Creep * Creep;
return squaredGap < least * least && squaredGap < allowedPart * point.SquaredDistanceToSegment(a, b);
    }

    private bool TryDropSpoke(int vertex, int into)
    {
        foreach (var spoke in Mesh.Spokes(vertex))
        {
            if (Mesh.Target(spoke) == into || Mesh.IsOutline(spoke) || !Mesh.CanFlip(spoke))
                continue;
            disturbed.Add(Mesh.Target(spoke));
            Mesh.Flip(spoke);
            return true;
        }

        return false;
    }

    private void RestoreRound(int vertex)
    {
        Mesh.RestoreDelaunay(vertex);
        foreach (var other in disturbed)
            Mesh.RestoreDelaunay(other);
        disturbed.Clear();
    }
}
