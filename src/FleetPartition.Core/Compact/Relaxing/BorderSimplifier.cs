using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>Removes the bends that save less length than a vertex costs.</summary>
internal sealed class BorderSimplifier(BorderMesh borders, BorderMeasurements measurements)
{
    /// <summary>Straightening may take this part of a neck's gap.</summary>
    private const double Narrowing = 0.25;

    private readonly Mesh mesh = borders.Mesh;

    /// <summary>
    /// Two for each vertex: the narrowest gap beside it in the region with the lower label, and in that with the
    /// higher.
    /// </summary>
    private double[] gaps = [];
    private bool[] keptThisPass = [];

    /// <summary>
    /// A slight bend may hold much work where zones are uneven. It stays if that is more than this part of a claim.
    /// </summary>
    public double MostWorkShifted { get; set; } = 0.05;

    /// <summary>Removes the sliders that no border ends on.</summary>
    public void ClearWalls()
    {
        for (var vertex = 0; vertex < mesh.VertexCount; vertex++)
            if (mesh.HasVertex(vertex) && borders[vertex].Kind == VertexKind.Slider)
                borders.RemoveIfUnused(vertex);
        borders.DebugValidate();
    }

    /// <summary>Removes no two neighbours, since each removal changes what the next would save.</summary>
    /// <param name="vertexPriceFactor">A factor on the price of a vertex.</param>
    /// <param name="firstNew">Vertices from this index on are new, and stay.</param>
    /// <param name="budget">The search budget.</param>
    /// <returns>The number removed.</returns>
    public int Pass(double vertexPriceFactor, int firstNew, SearchBudget budget)
    {
        MeasureGaps();
        Buffers.Cleared(ref keptThisPass, mesh.VertexCount);
        var removed = 0;
        foreach (var vertex in measurements.Vertices)
        {
            budget.Cancellation.ThrowIfCancellationRequested();
            if (
                vertex < firstNew
                && borders[vertex].Kind == VertexKind.Interior
                && mesh.HasVertex(vertex)
                && !keptThisPass[vertex]
                && TryRemove(vertex, vertexPriceFactor)
            )
                removed++;
        }

        budget.Spend(0.1 * measurements.Vertices.Length + removed);
        borders.DebugValidate();
        return removed;
    }

    private void MeasureGaps()
    {
        Buffers.Reserve(ref gaps, 2 * mesh.VertexCount);
        foreach (var vertex in measurements.Vertices)
            gaps[2 * vertex] = gaps[2 * vertex + 1] = double.PositiveInfinity;
        foreach (ref readonly var neck in measurements.Necks)
        {
            foreach (var vertex in (ReadOnlySpan<int>)[neck.Vertex, neck.From, neck.To])
            {
                if (borders[vertex].Kind != VertexKind.Interior || !mesh.HasVertex(vertex))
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

    private bool TryRemove(int vertex, double vertexPriceFactor)
    {
        var first = Mesh.None;
        var second = Mesh.None;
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
        var bend = mesh.Point(vertex);
        var a = mesh.To(first);
        var b = mesh.To(second);
        var cost = borders.Subproblem.Cost;
        var scale = measurements.LengthScaleAt(vertex);
        var savedByBend = cost.OfEdge(bend, a) + cost.OfEdge(bend, b) - cost.OfEdge(a, b);
        var allowance = vertexPriceFactor * LayoutCost.VertexPrice * scale - savedByBend;
        if (allowance < 0)
            return false;

        // A bend of the plan in force stays, unless hardly any work would change hands without it.
        var movingCost = cost.OfMoved(Math.Abs((a - bend).Cross(b - bend))) / 2;
        if (movingCost > LayoutCost.VertexPrice * scale / 10 && borders.MovedWork.IsAtPreviousVertex(vertex, scale))
            return false;
        var shrinking = mesh.LeftLabel((a - bend).Cross(b - bend) > 0 ? first : second);
        if (
            borders.Subproblem.Density.Zones.Count > 0
            && Math.Abs(borders.Subproblem.Density.Triangle(a, bend, b))
                > MostWorkShifted * borders.Subproblem.Claims[shrinking].Work
        )
            return false;
        var gap = gaps[Slot(vertex, shrinking)];
        var shift = bend.DistanceToSegment(a, b);
        if (
            shift > Narrowing * gap
            || (gap < Neck.StrongForceRange * borders.Subproblem.Claims[shrinking].LaneWidth && shift > allowance)
        )
            return false;

        var (near, far) =
            (a - bend).LengthSquared < (b - bend).LengthSquared
                ? (mesh.Target(first), mesh.Target(second))
                : (mesh.Target(second), mesh.Target(first));
        if (!borders.TryCollapse(vertex, near, Math.Min(gap, borders.Subproblem.Claims[shrinking].LaneWidth) / 2))
            return false;
        keptThisPass[near] = keptThisPass[far] = true;
        return true;
    }
}
