using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

// Each edit is refused, and changes no outline, if it would invert a triangle or bring a border too near another
// outline.
internal sealed partial class BorderMesh
{
    /// <summary>A gap that is already too small may still shrink to this part of itself in one move.</summary>
    private const double LeastShrinkOfSmallGap = 0.8;

    /// <summary>How often a new vertex is tried, each time nearer to the one that it splits from.</summary>
    private const int SplitTries = 6;

    /// <summary>
    /// Moves a vertex, if it stays inside its triangles and comes no nearer than <paramref name="leastGap"/> to other
    /// outlines.
    /// </summary>
    public bool TryMove(int vertex, Vec to, double leastGap)
    {
        if (!Fits(vertex, to, Mesh.None, leastGap))
            return false;
        Mesh.Point(vertex) = to;
        Version++;
        Mesh.RestoreDelaunay(vertex);
        return true;
    }

    /// <summary>
    /// Edge collapse: merges a vertex into its neighbour along a border or, for a slider, along its wall.
    /// </summary>
    public bool TryCollapse(int vertex, int into, double leastGap)
    {
        if (Mesh.Find(vertex, into) < 0 && Mesh.Find(into, vertex) < 0)
            return false;
        var flipped = false;
        while (!Fits(vertex, Mesh.Point(into), into, leastGap))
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

    /// <summary>
    /// Gives a triangle to another region. The caller keeps both regions connected, and calls
    /// <see cref="RemoveIfUnused"/> on its vertices.
    /// </summary>
    public void Relabel(int triangle, int region)
    {
        Mesh.Label(triangle) = region;
        Version++;
    }

    /// <summary>
    /// After labels have changed: removes a vertex that is on no border any more, or restores the Delaunay property
    /// round it.
    /// </summary>
    public void RemoveIfUnused(int vertex)
    {
        if (states[vertex].Kind != VertexKind.Fixed && BorderCount(vertex) == 0)
        {
            // Once no spoke can be flipped away, some neighbour sees all of the vertex's triangles.
            for (var turns = 0; turns < (states[vertex].Kind == VertexKind.Slider ? 1 : 4); turns++)
            {
                var spoke = Mesh.Leaving(vertex);
                for (var i = 0; i < turns; i++)
                    spoke = Mesh.TurnLeft(spoke);
                if (TryCollapse(vertex, Mesh.Target(spoke), 0))
                    return;
            }
        }

        Mesh.RestoreDelaunay(vertex);
    }

    /// <summary>Edge split: adds a vertex on a border.</summary>
    public bool TrySplitEdge(int border, double along)
    {
        var point = Vec.Lerp(Mesh.From(border), Mesh.To(border), along);
        if (!Mesh.CanSplitEdge(border, point))
            return false;
        RegisterVertex(Mesh.SplitEdge(border, point), new VertexState { Kind = VertexKind.Interior, Ring = Mesh.None });
        return true;
    }

    /// <summary>
    /// Vertex split: moves a region's corner off its vertex, onto a new one. If one side of the corner is a wall, the
    /// new vertex is a slider on it.
    /// </summary>
    /// <param name="first">The outline edge that leaves the corner.</param>
    /// <param name="distance">The greatest distance between the old vertex and the new.</param>
    /// <returns>The new vertex, or <see cref="Mesh.None"/>.</returns>
    public int TrySplitVertex(int first, double distance)
    {
        var vertex = Mesh.Origin(first);
        var back = OutlineInto(first);
        var last = Mesh.Next(back);
        var tip = Mesh.Point(vertex);
        var right = Mesh.To(first);
        var left = Mesh.From(back);
        if (Anchors[Mesh.LeftLabel(first)] == vertex || Predicates.Orient(tip, right, left) <= 0)
            return Mesh.None;

        var state = new VertexState { Kind = VertexKind.Interior, Ring = Mesh.None };
        var heading = ((right - tip).Unit + (left - tip).Unit).Unit;
        if (Mesh.IsWall(first) || Mesh.IsWall(back))
        {
            var wall = Mesh.IsWall(first) ? first : back;
            state = new VertexState
            {
                Kind = VertexKind.Slider,
                Ring = states[vertex].Ring,
                SlidesOn = OutlineEdgeOf(wall),
            };
            heading = ((wall == first ? right : left) - tip).Unit;
        }

        distance = Math.Min(distance, 0.3 * Math.Min(tip.DistanceTo(right), tip.DistanceTo(left)));
        for (var tries = 0; tries < SplitTries && distance > Subproblem.Clearance; tries++, distance /= 4)
        {
            var point =
                state.Kind == VertexKind.Slider
                    ? ProjectOntoWall(state.SlidesOn, tip + heading * distance)
                    : tip + heading * distance;
            var fits =
                (Mesh.IsWall(first) || Predicates.Orient(tip, right, point) > 0)
                && (Mesh.IsWall(back) || Predicates.Orient(tip, point, left) > 0);
            for (var spoke = first; fits; spoke = Mesh.TurnLeft(spoke))
            {
                fits = Predicates.Orient(point, Mesh.To(spoke), Mesh.Point(Mesh.Apex(spoke))) > 0;
                if (fits && spoke == last)
                    return RegisterVertex(Mesh.SplitVertex(first, last, point), state);
            }
        }

        return Mesh.None;
    }

    /// <summary>
    /// The nearest point of a slider's wall. Projecting after each move keeps rounding errors from adding up.
    /// </summary>
    public static Vec ProjectOntoWall(Edge wall, Vec point) =>
        Vec.Lerp(wall.From, wall.To, point.NearestAlong(wall.From, wall.To));

    private Edge OutlineEdgeOf(int wall) =>
        states[Mesh.Origin(wall)].Kind == VertexKind.Slider ? states[Mesh.Origin(wall)].SlidesOn
        : states[Mesh.Target(wall)].Kind == VertexKind.Slider ? states[Mesh.Target(wall)].SlidesOn
        : new Edge(Mesh.From(wall), Mesh.To(wall));

    private int RegisterVertex(int vertex, VertexState state)
    {
        if (vertex == states.Length)
            Array.Resize(ref states, 2 * vertex);
        states[vertex] = state with { Damping = 1 };
        Version++;
        Mesh.RestoreDelaunay(vertex);
        return vertex;
    }

    private bool Fits(int vertex, Vec to, int into, double leastGap)
    {
        var from = Mesh.Point(vertex);
        var onWall = Mesh.IsOnWall(into >= 0 ? into : vertex);
        foreach (var spoke in Mesh.Spokes(vertex))
        {
            var right = Mesh.Target(spoke);
            var left = Mesh.Apex(spoke);
            if (right == into || left == into)
            {
                // The triangle vanishes. Two outlines must not be glued together by that.
                if (Mesh.IsOutline(Mesh.Next(spoke)) && Mesh.IsOutline(right == into ? Mesh.Previous(spoke) : spoke))
                    return false;
                continue;
            }

            var a = Mesh.Point(right);
            var b = Mesh.Point(left);
            if (Predicates.Orient(to, a, b) <= 0)
                return false;

            // The end of a border may come as near as it likes to the wall that it runs along.
            var rim = Mesh.Next(spoke);
            if (
                Mesh.IsOutline(rim)
                && NarrowsGapTooMuch(
                    to.SquaredDistanceToSegment(a, b),
                    from,
                    a,
                    b,
                    onWall && Mesh.IsWall(rim) ? 0 : leastGap
                )
            )
                return false;
            if (
                Mesh.IsBorder(spoke)
                && NarrowsGapTooMuch(
                    b.SquaredDistanceToSegment(to, a),
                    b,
                    from,
                    a,
                    onWall && Mesh.IsOnWall(left) ? 0 : leastGap
                )
            )
                return false;
            if (
                Mesh.IsBorder(Mesh.Previous(spoke))
                && NarrowsGapTooMuch(
                    a.SquaredDistanceToSegment(to, b),
                    a,
                    from,
                    b,
                    onWall && Mesh.IsOnWall(right) ? 0 : leastGap
                )
            )
                return false;
        }

        return true;
    }

    /// <summary>
    /// True if a new gap is both small and clearly less than the old one, between a point and a segment.
    /// </summary>
    private bool NarrowsGapTooMuch(double squaredGap, Vec point, Vec a, Vec b, double leastGap)
    {
        var least = Math.Max(leastGap, 4 * Subproblem.Clearance);
        var isWithinClearance = squaredGap < 16 * Subproblem.Clearance * Subproblem.Clearance;
        var allowedPart = isWithinClearance ? 1 : LeastShrinkOfSmallGap * LeastShrinkOfSmallGap;
        return squaredGap < least * least && squaredGap < allowedPart * point.SquaredDistanceToSegment(a, b);
    }

    private bool TryDropSpoke(int vertex, int into)
    {
        foreach (var spoke in Mesh.Spokes(vertex))
        {
            if (Mesh.Target(spoke) == into || Mesh.IsOutline(spoke) || !Mesh.CanFlip(spoke))
                continue;
            flippedNeighbours.Add(Mesh.Target(spoke));
            Mesh.Flip(spoke);
            return true;
        }

        return false;
    }

    private void RestoreRound(int vertex)
    {
        Mesh.RestoreDelaunay(vertex);
        foreach (var other in flippedNeighbours)
            Mesh.RestoreDelaunay(other);
        flippedNeighbours.Clear();
    }
}
