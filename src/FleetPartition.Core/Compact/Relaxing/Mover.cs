using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>Carries out a planned step. Vertices move in rounds, so that one that is blocked can follow when its neighbour has moved.</summary>
internal sealed class Mover(BorderMesh borders, Survey survey)
{
    private const int Rounds = 8;
    private const int Halvings = 4;

    /// <summary>An edge that the step would shrink to this part of its length is merged away.</summary>
    private const double Vanishing = 0.2;

    /// <summary>A step may close a gap to this part of what it was, or of the robot's width.</summary>
    private const double Squeeze = 0.4;

    /// <summary>A slider's step carries on round a corner whose turn has at least this cosine.</summary>
    private const double GentleCorner = 0.9;

    private readonly Mesh mesh = borders.Mesh;
    private readonly List<(int Vertex, Vec Goal)> pending = [];
    private readonly List<(int Vertex, int Corner, double Beyond)> arriving = [];
    private double[] rooms = [];

    public void Move(bool mayMerge, Effort effort)
    {
        MeasureRooms();
        if (mayMerge)
            MergeVanishingBorders();
        pending.Clear();
        arriving.Clear();
        foreach (var vertex in survey.Vertices)
            if (mesh.HasVertex(vertex) && borders[vertex].Step != default)
                pending.Add((vertex, borders[vertex].Role == Role.Slider ? GoalOnRail(vertex) : mesh.Point(vertex) + borders[vertex].Step));

        for (var round = 0; round < Rounds && pending.Count > 0; round++)
        {
            effort.Spend(0.6 * pending.Count);
            var left = 0;
            for (var i = 0; i < pending.Count; i++)
            {
                effort.Cancellation.ThrowIfCancellationRequested();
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
                borders[vertex].Brake(4);
        foreach (var (vertex, corner, beyond) in arriving)
            if (mesh.HasVertex(vertex) && mesh.HasVertex(corner) && !RoundCorners(vertex, corner, beyond))
                borders[vertex].Brake(16);
borders.DebugValidate();
    }

    private void MeasureRooms()
    {
        Buffers.Reserve(ref rooms, mesh.VertexCount);
        foreach (var vertex in survey.Vertices)
            rooms[vertex] = double.PositiveInfinity;
        foreach (ref readonly var stretch in survey.Stretches)
            Limit([stretch.From, stretch.To], Math.Min(borders.Patch.Claims[stretch.Left].Width, borders.Patch.Claims[stretch.Right].Width));
        foreach (ref readonly var neck in survey.Necks)
            Limit([neck.Vertex, neck.From, neck.To], neck.Gap);
    }

    private void Limit(ReadOnlySpan<int> vertices, double gap)
    {
        foreach (var vertex in vertices)
            rooms[vertex] = Math.Min(rooms[vertex], Squeeze * gap);
    }

    private void MergeVanishingBorders()
    {
        foreach (ref readonly var stretch in survey.Stretches)
        {
            var (gone, kept) = borders[stretch.From].Role == Role.Loose ? (stretch.From, stretch.To) : (stretch.To, stretch.From);
            if (borders[gone].Role != Role.Loose || !mesh.HasVertex(gone) || !mesh.HasVertex(kept))
                continue;
            if (stretch.Length + (borders[stretch.To].Step - borders[stretch.From].Step).Dot(stretch.Along) > Vanishing * stretch.Length)
                continue;
            if (borders[kept].Role == Role.Loose && borders.BorderCount(gone) > borders.BorderCount(kept))
                (gone, kept) = (kept, gone);
            if (!borders[kept].IsAnchor)
                borders.TryMerge(gone, kept, rooms[gone]);
        }
    }

    /// <summary>A slider that would reach the next vertex of its wall goes half way, and tries the rest when all have moved.</summary>
    private Vec GoalOnRail(int vertex)
    {
        ref var node = ref borders[vertex];
        var next = node.Step.Dot(node.Rail.To - node.Rail.From) > 0 ? mesh.Target(mesh.Leaving(vertex)) : mesh.Origin(borders.WallInto(vertex));
        var way = mesh.Point(next) - mesh.Point(vertex);
        var beyond = (node.Step - borders[next].Step).Dot(way.Unit) - way.Length;
        if (beyond < -Vanishing * way.Length)
            return mesh.Point(vertex) + node.Step;
        arriving.Add((vertex, next, beyond));
        return mesh.Point(vertex) + way * 0.4;
    }

    private bool Advance(int vertex, Vec goal)
    {
        var from = mesh.Point(vertex);
        for (var halving = 0; halving < Halvings; halving++, goal = Vec.Lerp(from, goal, 0.45))
            if (borders.TryMove(vertex, borders[vertex].Role == Role.Slider ? BorderMesh.OnRail(borders[vertex].Rail, goal) : goal, rooms[vertex]))
                return halving == 0;
        return false;
    }

    /// <summary>Takes a slider to the next vertex of its wall, and on round gentle corners while its step lasts.</summary>
    private bool RoundCorners(int slider, int corner, double beyond)
    {
        var room = rooms[slider];
        var onwards = mesh.Target(mesh.Leaving(slider)) == corner;
        if (!onwards && mesh.Origin(borders.WallInto(slider)) != corner)
            return false;
        var heading = (mesh.Point(corner) - mesh.Point(slider)).Unit;
        for (var passed = false; ; passed = true)
        {
            if (borders[corner].IsAnchor || !borders.TryMerge(slider, corner, room))
                return passed;
            var wall = onwards ? mesh.Leaving(corner) : borders.WallInto(corner);
            var next = onwards ? mesh.Target(wall) : mesh.Origin(wall);
            var way = mesh.Point(next) - mesh.Point(corner);
            if (beyond <= 0 || borders[corner].Role != Role.Fixed || way.Unit.Dot(heading) < GentleCorner || borders.BorderCount(corner) != 1)
                return true;
var first = onwards ? wall : borders.OutlineFrom(Mesh.Next(wall));
slider = borders.TryPullTip(first, beyond);
if (slider < 0)
                return true;
            if (beyond < (1 - Vanishing) * way.Length)
            {
                borders.TryMove(slider, BorderMesh.OnRail(borders[slider].Rail, mesh.Point(corner) + way.Unit * beyond), room);
                return true;
            }

            (corner, beyond) = (next, beyond - way.Length);
        }
    }
}
