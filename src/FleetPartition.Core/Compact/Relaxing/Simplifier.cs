using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>Removes the bends that save less length than a vertex costs.</summary>
internal sealed class Simplifier(BorderMesh borders, Survey survey)
{

    /// <summary>Straightening may take this part of a neck's gap.</summary>
    private const double Narrowing = 0.25;

    private readonly Mesh mesh = borders.Mesh;

/// <summary>Two for each vertex: the narrowest gap beside it in the region with the lower label, and in that with the higher.</summary>
    private double[] gaps = [];
    private bool[] spared = [];

    /// <summary>A slight bend may hold much work where zones are uneven. It stays if that is more than this part of a claim.</summary>
    public double MostWorkShifted { get; set; } = 0.05;

    /// <summary>Removes the sliders that no border ends on.</summary>
    public void ClearWalls()
    {
        for (var vertex = 0; vertex < mesh.VertexCount; vertex++)
            if (mesh.HasVertex(vertex) && borders[vertex].Role == Role.Slider)
                borders.Tidy(vertex);
borders.DebugValidate();
    }

    /// <summary>Removes no two neighbours, since each removal changes what the next would save.</summary>
    /// <param name="zeal">A factor on the price of a vertex.</param>
    /// <param name="firstNew">Vertices from this index on are new, and stay.</param>
/// <param name="effort">The search budget.</param>
    /// <returns>The number removed.</returns>
    public int Pass(double zeal, int firstNew, Effort effort)
    {
        MeasureGaps();
        Buffers.Cleared(ref spared, mesh.VertexCount);
        var removed = 0;
        foreach (var vertex in survey.Vertices)
        {
            effort.Cancellation.ThrowIfCancellationRequested();
            if (vertex < firstNew && borders[vertex].Role == Role.Loose && mesh.HasVertex(vertex) && !spared[vertex] && TryRemove(vertex, zeal))
                removed++;
        }

        effort.Spend(0.1 * survey.Vertices.Length + removed);
borders.DebugValidate();
        return removed;
    }

    private void MeasureGaps()
    {
        Buffers.Reserve(ref gaps, 2 * mesh.VertexCount);
        foreach (var vertex in survey.Vertices)
            gaps[2 * vertex] = gaps[2 * vertex + 1] = double.PositiveInfinity;
        foreach (ref readonly var neck in survey.Necks)
        {
            foreach (var vertex in (ReadOnlySpan<int>)[neck.Vertex, neck.From, neck.To])
{
if (borders[vertex].Role != Role.Loose || !mesh.HasVertex(vertex))
continue;
var slot = Slot(vertex, neck.Region);
gaps[slot] = Math.Min(gaps[slot], neck.Gap);
}
        }
    }

    private int Slot(int vertex, int region)
    {
        foreach (var spoke in mesh.Spokes(vertex))
            if (mesh.LeftLabel(spoke) != region)
                return 2 * vertex + (region < mesh.LeftLabel(spoke) ? 0 : 1);
        return 2 * vertex;
    }

    private bool TryRemove(int vertex, double zeal)
    {
        int first = Mesh.None, second = Mesh.None;
        foreach (var spoke in mesh.Spokes(vertex))
        {
            if (!mesh.IsBorder(spoke))
                continue;
            if (second >= 0)
                return false;
second = first;
first = spoke;
        }

        if (second < 0)
            return false;
        var (bend, a, b) = (mesh.Point(vertex), mesh.To(first), mesh.To(second));
var cost = borders.Patch.Cost;
var scale = survey.ScaleAt(vertex);
var savedByBend = cost.OfEdge(bend, a) + cost.OfEdge(bend, b) - cost.OfEdge(a, b);
var allowance = zeal * LayoutCost.VertexPrice * scale - savedByBend;
if (allowance < 0)
return false;

// A bend of the plan in force stays, unless hardly any work would change hands without it.
var movingCost = cost.OfMoved(Math.Abs((a - bend).Cross(b - bend))) / 2;
if (movingCost > LayoutCost.VertexPrice * scale / 10 && borders.Loyalty.IsAtOldVertex(vertex, scale))
return false;
        var loser = mesh.LeftLabel((a - bend).Cross(b - bend) > 0 ? first : second);
        if (borders.Patch.Density.Zones.Count > 0 && Math.Abs(borders.Patch.Density.Triangle(a, bend, b)) > MostWorkShifted * borders.Patch.Claims[loser].Work)
            return false;
        var gap = gaps[Slot(vertex, loser)];
        var shift = bend.DistanceToSegment(a, b);
        if (shift > Narrowing * gap || (gap < Neck.FirmRange * borders.Patch.Claims[loser].Width && shift > allowance))
            return false;

        var (near, far) = (a - bend).LengthSquared < (b - bend).LengthSquared ? (mesh.Target(first), mesh.Target(second)) : (mesh.Target(second), mesh.Target(first));
        if (!borders.TryMerge(vertex, near, Math.Min(gap, borders.Patch.Claims[loser].Width) / 2))
            return false;
        spared[near] = spared[far] = true;
        return true;
    }
}
