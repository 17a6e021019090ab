using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>
/// Adds vertices where they lower the cost: edge splits in borders that want to bend, and vertex splits at corners and
/// crossings.
/// </summary>
internal sealed class VertexInserter(BorderMesh borders, BorderMeasurements measurements, NewtonStep newton)
{
    /// <summary>
    /// A bend is added only if it saves this many times the price of a vertex, so that it is not removed again.
    /// </summary>
    private const double Hysteresis = 1.5;

    /// <summary>The least net force, in border tensions, for which a vertex is split.</summary>
    private const double LeastSplitForce = 0.03;

    /// <summary>The same for a border that only touches an obstacle, where leaving opens a thin gap.</summary>
    private const double LeastSplitForceAtObstacle = 0.5;

    /// <summary>The distance between the halves of a split vertex, over its length scale.</summary>
    private const double SplitDistance = 0.02;

    /// <summary>An edge shorter than this, over its length scale, is not split.</summary>
    private const double ShortestToBend = 0.01;

    private readonly Mesh mesh = borders.Mesh;
    private readonly List<(int From, int To, double Along)> edgeSplits = [];
    private readonly List<(int Vertex, int Region)> vertexSplits = [];
    private EdgeForces[] forces = [];

    /// <summary>Chooses the splits. Other edits may come between this and <see cref="Apply"/>.</summary>
    public void Plan(bool mayBend)
    {
        edgeSplits.Clear();
        vertexSplits.Clear();
        GatherForces();
        foreach (ref readonly var border in measurements.Edges)
            if (mayBend)
                ConsiderEdgeSplit(border);
        foreach (var vertex in measurements.Vertices)
            ConsiderVertexSplit(vertex);
    }

    /// <summary>
    /// Plans a split of the longest edge between each two regions whose work cannot be corrected with the vertices that
    /// they have.
    /// </summary>
    public void PlanForStuckRegions()
    {
        edgeSplits.Clear();
        vertexSplits.Clear();
        var longest = new Dictionary<(int, int), BorderEdge>();
        foreach (ref readonly var border in measurements.Edges)
        {
            var pair = (Math.Min(border.Left, border.Right), Math.Max(border.Left, border.Right));
            var stuck =
                Math.Max(
                    Math.Abs(measurements.Shortfalls[border.Left]),
                    Math.Abs(measurements.Shortfalls[border.Right])
                )
                > measurements.WorstShortfall / 4;
            if (
                (stuck || Math.Abs(newton.PressureAcross(border.Left, border.Right)) * border.LengthScale > 1)
                && border.Length > longest.GetValueOrDefault(pair).Length
            )
                longest[pair] = border;
        }

        foreach (var border in longest.Values)
            edgeSplits.Add((border.From, border.To, 0.5));
    }

    /// <returns>The number of vertices added.</returns>
    public int Apply(SearchBudget budget)
    {
        var before = mesh.VertexCount;
        foreach (var (from, to, along) in edgeSplits)
        {
            var edge = mesh.HasVertex(from) ? mesh.Find(from, to) : Mesh.None;
            if (edge >= 0 && mesh.IsBorder(edge))
                borders.TrySplitEdge(edge, along);
        }

        foreach (var (vertex, region) in vertexSplits)
        {
            var edge = mesh.HasVertex(vertex) ? SharpestCorner(vertex, region) : Mesh.None;
            if (edge >= 0)
                borders.TrySplitVertex(edge, SplitDistance * measurements.LengthScaleAt(vertex));
        }

        budget.Spend(0.2 * measurements.Edges.Length + mesh.VertexCount - before);
        borders.DebugValidate();
        return mesh.VertexCount - before;
    }

    /// <summary>
    /// The outline edge that leaves a region's sharpest corner at a vertex. Edits since the plan may have changed which
    /// edge that is.
    /// </summary>
    private int SharpestCorner(int vertex, int region)
    {
        var best = Mesh.None;
        var sharpest = -1.0;
        foreach (var first in mesh.Spokes(vertex))
        {
            if (mesh.LeftLabel(first) != region || !mesh.IsOutline(first))
                continue;
            var back = borders.OutlineInto(first);
            if (mesh.IsWall(first) && mesh.IsWall(back))
                continue;
            var corner = mesh.From(first);
            var cosine = (mesh.To(first) - corner).Unit.Dot((mesh.From(back) - corner).Unit);
            if (cosine > sharpest)
            {
                best = first;
                sharpest = cosine;
            }
        }

        return best;
    }

    private void GatherForces()
    {
        Buffers.Reserve(ref forces, mesh.HalfEdgeCount);
        foreach (ref readonly var border in measurements.Edges)
        {
            var right = -border.Direction.Left;
            var pressure = newton.PressureAcross(border.Left, border.Right);
            var tension = border.Cost.Gradient * border.Tension;
            var atFrom = tension + right * (pressure * border.SweptAtFrom + border.PenaltyForceAtFrom);
            var atTo = right * (pressure * border.SweptAtTo + border.PenaltyForceAtTo) - tension;
            forces[border.HalfEdge] = new EdgeForces { AtOrigin = atFrom, Gap = double.PositiveInfinity };
            forces[mesh.Twin(border.HalfEdge)] = new EdgeForces { AtOrigin = atTo, Gap = double.PositiveInfinity };
        }

        foreach (ref readonly var neck in measurements.Necks)
        {
            // A new vertex in the middle of an edge would take half of the force that keeps a lane open along it.
            foreach (var (edge, part) in (ReadOnlySpan<(int, double)>)[neck.Before, neck.After])
                if (part > 0 && !mesh.IsWall(edge))
                    forces[edge].AddLane(neck, part);
            if (mesh.IsWall(neck.Edge))
                continue;
            ref var onEdge = ref forces[neck.Edge];
            var lane = neck.Before.Part + neck.After.Part;
            var weightAtMiddle = 2 * Math.Min(neck.Along, 1 - neck.Along) * (1 - lane);
            onEdge.AddLane(neck, lane * (neck.Along is > 0.2 and < 0.8 ? 1 : 0.5));
            onEdge.AtOrigin -= neck.Normal * (neck.Force * (1 - neck.Along));
            forces[mesh.Twin(neck.Edge)].AtOrigin -= neck.Normal * (neck.Force * neck.Along);
            onEdge.Bending += neck.Force * weightAtMiddle;
            onEdge.Moment += neck.Force * weightAtMiddle * neck.Along;
            onEdge.Stiffness += neck.Stiffness * weightAtMiddle * weightAtMiddle;
        }
    }

    private void ConsiderEdgeSplit(in BorderEdge border)
    {
        var left = forces[border.HalfEdge];
        var right = forces[mesh.Twin(border.HalfEdge)];
        var force =
            newton.PressureAcross(border.Left, border.Right) * (border.SweptAtFrom + border.SweptAtTo) / 2
            + left.Bending
            - right.Bending;
        force += (border.PenaltyForceAtFrom + border.PenaltyForceAtTo) / 2;
        var (pushingSide, pushedSide) = force > 0 ? (left, right) : (right, left);
        var stiffness =
            4 * border.Tension * border.Cost.Curvature / border.Length
            + border.PenaltyStiffness / 2
            + left.Stiffness
            + right.Stiffness;
        var bulge = Math.Min(Math.Abs(force) / stiffness, Math.Min(border.Length, pushedSide.Gap) / 2);
        var saving = Math.Abs(force) * bulge / 2;
        if (
            saving < Hysteresis * LayoutCost.VertexPrice * border.LengthScale
            || border.Length < ShortestToBend * border.LengthScale
        )
            return;
        var along =
            pushingSide.Bending > Math.Abs(force) / 2
                ? Math.Clamp(pushingSide.Moment / pushingSide.Bending, 0.1, 0.9)
                : 0.5;
        edgeSplits.Add((border.From, border.To, force > 0 ? along : 1 - along));
    }

    private void ConsiderVertexSplit(int vertex)
    {
        if (
            borders[vertex].Kind != VertexKind.Fixed
            && borders.BorderCount(vertex) <= (borders[vertex].Kind == VertexKind.Interior ? 3 : 1)
        )
            return;
        var best = Mesh.None;
        var strongest = 0.0;
        foreach (var first in mesh.Spokes(vertex))
        {
            if (!mesh.IsOutline(first) || borders.Anchors[mesh.LeftLabel(first)] == vertex)
                continue;
            var pull = NetSplitForce(first);
            if (pull > strongest)
            {
                best = first;
                strongest = pull;
            }
        }
        if (best >= 0)
            vertexSplits.Add((vertex, mesh.LeftLabel(best)));
    }

    private double NetSplitForce(int first)
    {
        var back = borders.OutlineInto(first);
        var onward = (mesh.To(first) - mesh.From(first)).Unit;
        var backward = (mesh.From(back) - mesh.From(first)).Unit;
        if (onward.Cross(backward) <= 0)
            return 0;

        // A border must not run through a start that a robot has to itself.
        if (borders.IsLoneAnchor(mesh.Origin(first)))
            return 1;
        if (mesh.IsWall(first))
            return mesh.IsWall(back) ? 0 : forces[mesh.Twin(back)].AtOrigin.Dot(onward) - LeastSplitForce;
        if (mesh.IsWall(back))
            return forces[first].AtOrigin.Dot(backward) - LeastSplitForce;
        var bisector = (onward + backward).Unit;
        var pull = (forces[first].AtOrigin + forces[mesh.Twin(back)].AtOrigin).Dot(bisector);
        if (mesh.RightLabel(first) == mesh.RightLabel(back))
            return pull - LeastSplitForceAtObstacle;

        // The split makes a new border along the bisector, which pulls back.
        return pull - (borders.Subproblem.Cost.OfDirection(bisector).Value + LeastSplitForce);
    }

    /// <summary>What acts on one side of a border edge.</summary>
    private struct EdgeForces
    {
        /// <summary>The whole edge's pull on its origin.</summary>
        public Vec AtOrigin;

        /// <summary>The force of this side's necks on a new vertex in the middle of the edge.</summary>
        public double Bending;

        /// <summary>The same, with each neck weighted by its place along the edge.</summary>
        public double Moment;

        public double Stiffness;

        public double Gap;

        public void AddLane(in Neck neck, double part)
        {
            Bending += neck.Force * part / 2;
            Moment += neck.Force * part / 4;
            Stiffness += neck.Stiffness * part / 2;
            Gap = Math.Min(Gap, neck.Gap);
        }
    }
}
