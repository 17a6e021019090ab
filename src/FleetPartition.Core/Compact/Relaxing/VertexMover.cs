using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>
/// Carries out a planned step. Vertices move in rounds, so that one that is blocked can follow when its neighbour has
/// moved.
/// </summary>
internal sealed class VertexMover(BorderMesh borders, BorderMeasurements measurements)
{
    private const int Rounds = 8;
    private const int Halvings = 4;

    /// <summary>An edge that the step would shrink to this part of its length is merged away.</summary>
    private const double CollapseBelow = 0.2;

    /// <summary>A step may close a gap to this part of what it was, or of the robot's width.</summary>
    private const double LeastGapKept = 0.4;

    /// <summary>A slider's step carries on round a corner whose turn has at least this cosine.</summary>
    private const double GentleCorner = 0.9;

    private readonly Mesh mesh = borders.Mesh;
    private readonly List<(int Vertex, Vec Goal)> pending = [];
    private readonly List<(int Vertex, int Corner, double Beyond)> arriving = [];
    private double[] leastGaps = [];

    public void Move(bool mayCollapse, SearchBudget budget)
    {
        MeasureLeastGaps();
        if (mayCollapse)
            CollapseShrinkingEdges();
        pending.Clear();
        arriving.Clear();
        foreach (var vertex in measurements.Vertices)
            if (mesh.HasVertex(vertex) && borders[vertex].Step != default)
                pending.Add(
                    (
                        vertex,
                        borders[vertex].Kind == VertexKind.Slider
                            ? GoalOnWall(vertex)
                            : mesh.Point(vertex) + borders[vertex].Step
                    )
                );

        for (var round = 0; round < Rounds && pending.Count > 0; round++)
        {
            budget.Spend(0.6 * pending.Count);
            var left = 0;
            for (var i = 0; i < pending.Count; i++)
            {
                budget.Cancellation.ThrowIfCancellationRequested();
                if (Advance(pending[i].Vertex, pending[i].Goal))
                    continue;
                pending[left] = pending[i];
                left++;
            }

            pending.RemoveRange(left, pending.Count - left);
            pending.Reverse();
        }

        foreach (var (vertex, goal) in pending)
            if ((goal - mesh.Point(vertex)).LengthSquared > borders[vertex].Step.LengthSquared / 4)
                borders[vertex].ScaleDamping(4);
        foreach (var (vertex, corner, beyond) in arriving)
            if (mesh.HasVertex(vertex) && mesh.HasVertex(corner) && !RoundCorners(vertex, corner, beyond))
                borders[vertex].ScaleDamping(16);
        borders.DebugValidate();
    }

    private void MeasureLeastGaps()
    {
        Buffers.Reserve(ref leastGaps, mesh.VertexCount);
        foreach (var vertex in measurements.Vertices)
            leastGaps[vertex] = double.PositiveInfinity;
        foreach (ref readonly var border in measurements.Edges)
            Limit(
                [border.From, border.To],
                Math.Min(
                    borders.Subproblem.Claims[border.Left].LaneWidth,
                    borders.Subproblem.Claims[border.Right].LaneWidth
                )
            );
        foreach (ref readonly var neck in measurements.Necks)
            Limit([neck.Vertex, neck.From, neck.To], neck.Gap);
    }

    private void Limit(ReadOnlySpan<int> vertices, double gap)
    {
        foreach (var vertex in vertices)
            leastGaps[vertex] = Math.Min(leastGaps[vertex], LeastGapKept * gap);
    }

    private void CollapseShrinkingEdges()
    {
        foreach (ref readonly var border in measurements.Edges)
        {
            var (gone, kept) =
                borders[border.From].Kind == VertexKind.Interior ? (border.From, border.To) : (border.To, border.From);
            if (borders[gone].Kind != VertexKind.Interior || !mesh.HasVertex(gone) || !mesh.HasVertex(kept))
                continue;
            if (
                border.Length + (borders[border.To].Step - borders[border.From].Step).Dot(border.Direction)
                > CollapseBelow * border.Length
            )
                continue;
            if (borders[kept].Kind == VertexKind.Interior && borders.BorderCount(gone) > borders.BorderCount(kept))
                (gone, kept) = (kept, gone);
            if (!borders[kept].IsAnchor)
                borders.TryCollapse(gone, kept, leastGaps[gone]);
        }
    }

    /// <summary>
    /// A slider that would reach the next vertex of its wall goes half way, and tries the rest when all have moved.
    /// </summary>
    private Vec GoalOnWall(int vertex)
    {
        ref var state = ref borders[vertex];
        var next =
            state.Step.Dot(state.SlidesOn.To - state.SlidesOn.From) > 0
                ? mesh.Target(mesh.Leaving(vertex))
                : mesh.Origin(borders.WallInto(vertex));
        var way = mesh.Point(next) - mesh.Point(vertex);
        var beyond = (state.Step - borders[next].Step).Dot(way.Unit) - way.Length;
        if (beyond < -CollapseBelow * way.Length)
            return mesh.Point(vertex) + state.Step;
        arriving.Add((vertex, next, beyond));
        return mesh.Point(vertex) + way * 0.4;
    }

    private bool Advance(int vertex, Vec goal)
    {
        var from = mesh.Point(vertex);
        for (var halving = 0; halving < Halvings; halving++, goal = Vec.Lerp(from, goal, 0.45))
            if (
                borders.TryMove(
                    vertex,
                    borders[vertex].Kind == VertexKind.Slider
                        ? BorderMesh.ProjectOntoWall(borders[vertex].SlidesOn, goal)
                        : goal,
                    leastGaps[vertex]
                )
            )
                return halving == 0;
        return false;
    }

    /// <summary>
    /// Takes a slider to the next vertex of its wall, and on round gentle corners while its step lasts.
    /// </summary>
    private bool RoundCorners(int slider, int corner, double beyond)
    {
        var leastGap = leastGaps[slider];
        var onwards = mesh.Target(mesh.Leaving(slider)) == corner;
        if (!onwards && mesh.Origin(borders.WallInto(slider)) != corner)
            return false;
        var heading = (mesh.Point(corner) - mesh.Point(slider)).Unit;
        for (var passed = false; ; passed = true)
        {
            if (borders[corner].IsAnchor || !borders.TryCollapse(slider, corner, leastGap))
                return passed;
            var wall = onwards ? mesh.Leaving(corner) : borders.WallInto(corner);
            var next = onwards ? mesh.Target(wall) : mesh.Origin(wall);
            var way = mesh.Point(next) - mesh.Point(corner);
            if (
                beyond <= 0
                || borders[corner].Kind != VertexKind.Fixed
                || way.Unit.Dot(heading) < GentleCorner
                || borders.BorderCount(corner) != 1
            )
                return true;
            var first = onwards ? wall : borders.OutlineFrom(Mesh.Next(wall));
            slider = borders.TrySplitVertex(first, beyond);
            if (slider < 0)
                return true;
            if (beyond < (1 - CollapseBelow) * way.Length)
            {
                borders.TryMove(
                    slider,
                    BorderMesh.ProjectOntoWall(borders[slider].SlidesOn, mesh.Point(corner) + way.Unit * beyond),
                    leastGap
                );
                return true;
            }

            corner = next;
            beyond = beyond - way.Length;
        }
    }
}
