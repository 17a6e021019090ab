using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>Adds vertices where they lower the cost: edge splits in borders that want to bend, and vertex splits at corners and crossings.</summary>
internal sealed class Loosener(BorderMesh borders, Survey survey, NewtonStep newton)
{
    /// <summary>A bend is added only if it saves this many times the price of a vertex, so that it is not removed again.</summary>
    private const double Hysteresis = 1.5;

/// <summary>The least net force, in border tensions, for which a vertex is split.</summary>
    private const double LeastPull = 0.03;

    /// <summary>The same for a border that only touches an obstacle, where leaving opens a thin gap.</summary>
    private const double LeastPullOffObstacle = 0.5;

/// <summary>The distance between the halves of a split vertex, over its length scale.</summary>
    private const double FirstPull = 0.02;

/// <summary>An edge shorter than this, over its length scale, is not split.</summary>
    private const double ShortestToBend = 0.01;

    private readonly Mesh mesh = borders.Mesh;
    private readonly List<(int From, int To, double Along)> bends = [];
    private readonly List<(int Vertex, int Region)> tips = [];
    private Load[] loads = [];

/// <summary>Chooses the splits. Other edits may come between this and <see cref="Apply"/>.</summary>
    public void Plan(bool mayBend)
    {
        bends.Clear();
        tips.Clear();
        GatherLoads();
        foreach (ref readonly var stretch in survey.Stretches)
            if (mayBend)
                ConsiderBend(stretch);
        foreach (var vertex in survey.Vertices)
            ConsiderTips(vertex);
    }

/// <summary>Plans a split of the longest edge between each two regions whose work cannot be corrected with the vertices that they have.</summary>
    public void PlanForStuckRegions()
    {
        bends.Clear();
        tips.Clear();
        var longest = new Dictionary<(int, int), Stretch>();
        foreach (ref readonly var stretch in survey.Stretches)
        {
            var pair = (Math.Min(stretch.Left, stretch.Right), Math.Max(stretch.Left, stretch.Right));
            var stuck = Math.Max(Math.Abs(survey.Shortfalls[stretch.Left]), Math.Abs(survey.Shortfalls[stretch.Right])) > survey.WorstShortfall / 4;
if ((stuck || Math.Abs(newton.PressureAcross(stretch.Left, stretch.Right)) * stretch.Scale > 1) && stretch.Length > longest.GetValueOrDefault(pair).Length)
                longest[pair] = stretch;
        }

        foreach (var stretch in longest.Values)
            bends.Add((stretch.From, stretch.To, 0.5));
    }

    /// <returns>The number of vertices added.</returns>
    public int Apply(Effort effort)
    {
        var before = mesh.VertexCount;
        foreach (var (from, to, along) in bends)
{
var edge = mesh.HasVertex(from) ? mesh.Find(from, to) : Mesh.None;
if (edge >= 0 && mesh.IsBorder(edge))
borders.TrySplit(edge, along);
}

foreach (var (vertex, region) in tips)
{
var edge = mesh.HasVertex(vertex) ? SharpestCorner(vertex, region) : Mesh.None;
if (edge >= 0)
borders.TryPullTip(edge, FirstPull * survey.ScaleAt(vertex));
}

        effort.Spend(0.2 * survey.Stretches.Length + mesh.VertexCount - before);
borders.DebugValidate();
        return mesh.VertexCount - before;
    }

    /// <summary>The outline edge that leaves a region's sharpest corner at a vertex. Edits since the plan may have changed which edge that is.</summary>
    private int SharpestCorner(int vertex, int region)
    {
        var (best, sharpest) = (Mesh.None, -1.0);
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
                (best, sharpest) = (first, cosine);
        }

        return best;
    }

    private void GatherLoads()
    {
        Buffers.Reserve(ref loads, mesh.HalfEdgeCount);
        foreach (ref readonly var stretch in survey.Stretches)
        {
var right = -stretch.Along.Left;
var pressure = newton.PressureAcross(stretch.Left, stretch.Right);
var tension = stretch.Cost.Gradient * stretch.Tension;
var atFrom = tension + right * (pressure * stretch.SweptAtFrom + stretch.PullAtFrom);
var atTo = right * (pressure * stretch.SweptAtTo + stretch.PullAtTo) - tension;
loads[stretch.Edge] = new Load { AtOrigin = atFrom, Gap = double.PositiveInfinity };
loads[mesh.Twin(stretch.Edge)] = new Load { AtOrigin = atTo, Gap = double.PositiveInfinity };
        }

        foreach (ref readonly var neck in survey.Necks)
        {
// A new vertex in the middle of an edge would take half of the force that keeps a lane open along it.
            foreach (var (edge, part) in (ReadOnlySpan<(int, double)>)[neck.Before, neck.After])
                if (part > 0 && !mesh.IsWall(edge))
                    loads[edge].AddLane(neck, part);
            if (mesh.IsWall(neck.Edge))
                continue;
            ref var load = ref loads[neck.Edge];
            var lane = neck.Before.Part + neck.After.Part;
            var hat = 2 * Math.Min(neck.Along, 1 - neck.Along) * (1 - lane);
            load.AddLane(neck, lane * (neck.Along is > 0.2 and < 0.8 ? 1 : 0.5));
            load.AtOrigin -= neck.Apart * (neck.Force * (1 - neck.Along));
            loads[mesh.Twin(neck.Edge)].AtOrigin -= neck.Apart * (neck.Force * neck.Along);
            load.Bending += neck.Force * hat;
            load.Moment += neck.Force * hat * neck.Along;
            load.Stiffness += neck.Stiffness * hat * hat;
        }
    }

    private void ConsiderBend(in Stretch stretch)
    {
        Load left = loads[stretch.Edge], right = loads[mesh.Twin(stretch.Edge)];
var force = newton.PressureAcross(stretch.Left, stretch.Right) * (stretch.SweptAtFrom + stretch.SweptAtTo) / 2 + left.Bending - right.Bending;
        force += (stretch.PullAtFrom + stretch.PullAtTo) / 2;
        var (pusher, yielder) = force > 0 ? (left, right) : (right, left);
var stiffness = 4 * stretch.Tension * stretch.Cost.Curvature / stretch.Length + stretch.Hold / 2 + left.Stiffness + right.Stiffness;
var bulge = Math.Min(Math.Abs(force) / stiffness, Math.Min(stretch.Length, yielder.Gap) / 2);
var saving = Math.Abs(force) * bulge / 2;
if (saving < Hysteresis * LayoutCost.VertexPrice * stretch.Scale || stretch.Length < ShortestToBend * stretch.Scale)
            return;
        var along = pusher.Bending > Math.Abs(force) / 2 ? Math.Clamp(pusher.Moment / pusher.Bending, 0.1, 0.9) : 0.5;
        bends.Add((stretch.From, stretch.To, force > 0 ? along : 1 - along));
    }

    private void ConsiderTips(int vertex)
    {
        if (borders[vertex].Role != Role.Fixed && borders.BorderCount(vertex) <= (borders[vertex].Role == Role.Loose ? 3 : 1))
            return;
        var (best, strongest) = (Mesh.None, 0.0);
        foreach (var first in mesh.Spokes(vertex))
{
if (!mesh.IsOutline(first) || borders.Anchors[mesh.LeftLabel(first)] == vertex)
continue;
var pull = NetPull(first);
if (pull > strongest)
(best, strongest) = (first, pull);
}
        if (best >= 0)
            tips.Add((vertex, mesh.LeftLabel(best)));
    }

    private double NetPull(int first)
    {
        var back = borders.OutlineInto(first);
        Vec onward = (mesh.To(first) - mesh.From(first)).Unit, backward = (mesh.From(back) - mesh.From(first)).Unit;
        if (onward.Cross(backward) <= 0)
            return 0;

        // A border must not run through a start that a robot has to itself.
        if (borders.IsLoneAnchor(mesh.Origin(first)))
            return 1;
        if (mesh.IsWall(first))
            return mesh.IsWall(back) ? 0 : loads[mesh.Twin(back)].AtOrigin.Dot(onward) - LeastPull;
        if (mesh.IsWall(back))
            return loads[first].AtOrigin.Dot(backward) - LeastPull;
var bisector = (onward + backward).Unit;
var pull = (loads[first].AtOrigin + loads[mesh.Twin(back)].AtOrigin).Dot(bisector);
if (mesh.RightLabel(first) == mesh.RightLabel(back))
return pull - LeastPullOffObstacle;

// The split makes a new border along the bisector, which pulls back.
return pull - (borders.Patch.Cost.OfDirection(bisector).Value + LeastPull);
    }

    /// <summary>What acts on one side of a border edge.</summary>
    private struct Load
    {
        /// <summary>The whole edge's pull on its origin.</summary>
        public Vec AtOrigin;

/// <summary>The force of this side's necks on a new vertex in the middle of the edge.</summary>
public double Bending;

/// <summary>The same, with each neck weighted by its place along the edge.</summary>
public double Moment;

public double Stiffness;

        public double Gap;

        public void AddLane(in Neck neck, double part) =>
            (Bending, Moment, Stiffness, Gap) = (Bending + neck.Force * part / 2, Moment + neck.Force * part / 4, Stiffness + neck.Stiffness * part / 2, Math.Min(Gap, neck.Gap));
    }
}
