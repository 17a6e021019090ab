using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>
/// Greedily moves short runs of triangles across a border. This removes thin spurs, and lets a border jump to an
/// obstacle or to a better corner.
/// </summary>
internal sealed class TriangleRelabeller(BorderMesh borders, BorderMeasurements measurements, NewtonStep newton)
{
    /// <summary>A run ends this many triangles after its last improvement.</summary>
    private const int MostStepsWithoutGain = 4;

    /// <summary>The most triangles in a pocket that goes along with the triangle which cuts it off.</summary>
    private const int LargestPocket = 12;

    /// <summary>
    /// The cost of moving a load back afterwards is estimated as this times the load squared, over the length scale
    /// cubed.
    /// </summary>
    private const double CorrectionPrice = 1.5;

    /// <summary>
    /// No region is left short of more than this part of its claim, so that the next steps can correct it.
    /// </summary>
    private const double MostShortfall = 0.1;

    /// <summary>A load under this part of the length scale squared may always be moved.</summary>
    private const double AlwaysMovableLoad = 0.003;

    /// <summary>
    /// Pressures are valid only for small changes, so they can favour a move by no more than this many length scales.
    /// </summary>
    private const double MostPressureGain = 0.1;

    private readonly Mesh mesh = borders.Mesh;
    private readonly List<int> taken = [];
    private readonly List<int> pocket = [];
    private readonly List<int> reachedRings = [];
    private int giver;
    private int taker;

    private Claim[] Claims => borders.Subproblem.Claims;

    /// <returns>The number of runs moved.</returns>
    public int Pass(SearchBudget budget)
    {
        var moved = 0;
        var touched = new List<int>();
        foreach (ref readonly var border in measurements.Edges)
        {
            budget.Cancellation.ThrowIfCancellationRequested();
            var found = mesh.HasVertex(border.From) ? mesh.Find(border.From, border.To) : Mesh.None;
            if (found < 0 || mesh.IsWall(found))
                continue;
            foreach (var edge in (ReadOnlySpan<int>)[found, mesh.Twin(found)])
            {
                if (!mesh.IsBorder(edge) || !TryMoveRun(edge))
                    continue;
                moved++;
                foreach (var triangle in taken)
                    touched.AddRange([
                        mesh.CornerVertex(triangle, 0),
                        mesh.CornerVertex(triangle, 1),
                        mesh.CornerVertex(triangle, 2),
                    ]);
            }
        }

        foreach (var vertex in touched)
            if (mesh.HasVertex(vertex))
                borders.RemoveIfUnused(vertex);
        budget.Spend((1.5 + 10 * borders.Subproblem.Density.CostOfEdge) * measurements.Edges.Length + touched.Count);
        borders.DebugValidate();
        return moved;
    }

    private bool TryMoveRun(int border)
    {
        giver = mesh.LeftLabel(border);
        taker = mesh.RightLabel(border);
        taken.Clear();
        reachedRings.Clear();
        var scale = borders.LengthScaleOf(border);
        double borderChange = 0;
        double load = 0;
        double moving = 0;
        var lowest = -LayoutCost.VertexPrice * scale;
        var unevenness =
            (measurements.Shortfalls[giver] - measurements.Shortfalls[taker]) / borders.Subproblem.MeanDensity;
        double keptLoad = 0;
        var most =
            Math.Min(
                MostShortfall * Claims[giver].Work - measurements.Shortfalls[giver],
                2 * MostShortfall * Claims[taker].Work + measurements.Shortfalls[taker]
            ) / borders.Subproblem.MeanDensity;
        most = Math.Max(most, AlwaysMovableLoad * scale * scale);
        int kept = 0;
        int keptRings = 0;
        var next = border;
        for (var idle = 0; next >= 0 && idle < MostStepsWithoutGain; idle++)
        {
            var ring = RingToReach(next);
            var first = taken.Count;
            if (!CanGive(next))
                break;
            taken.Add(Mesh.TriangleOf(next));
            foreach (var entry in pocket)
                taken.Add(Mesh.TriangleOf(entry));
            if (ring >= 0)
            {
                measurements.RecordRing(ring, hasBorder: true);
                reachedRings.Add(ring);
            }

            for (var i = first; i < taken.Count; i++)
            {
                borderChange += CostChange(taken[i]);
                var added = borders.WorkOf(taken[i]) / borders.Subproblem.MeanDensity;
                load += added;
                moving += added * borders.MovedWork.Price(taken[i], giver, taker);

                // The run may be undone, so the border mesh is told only when it is kept.
                mesh.Label(taken[i]) = taker;
            }

            var pressureCost = Math.Max(-MostPressureGain * scale, moving + newton.PressureAcross(giver, taker) * load);
            var correctionCost = CorrectionPrice * load * (load + unevenness) / (scale * scale * scale);
            var cost = borderChange + pressureCost + correctionCost;
            if (load > most || borderChange > scale)
                break;
            if (cost < lowest && borderChange < 0 && LeavesRoom())
            {
                lowest = cost;
                kept = taken.Count;
                keptRings = reachedRings.Count;
                keptLoad = load;
                idle = -1;
            }
            next = CheapestNext();
        }

        Undo(kept, keptRings);
        if (keptRings > 0 && !StillDrivable())
            Undo(0, 0);
        if (taken.Count == 0)
            return false;
        foreach (var triangle in taken)
            borders.Relabel(triangle, taker);
        measurements.RecordTransfer(giver, taker, keptLoad * borders.Subproblem.MeanDensity);
        return true;
    }

    private void Undo(int kept, int keptRings)
    {
        for (var i = kept; i < taken.Count; i++)
            mesh.Label(taken[i]) = giver;
        taken.RemoveRange(kept, taken.Count - kept);
        for (var i = keptRings; i < reachedRings.Count; i++)
            measurements.RecordRing(reachedRings[i], hasBorder: false);
        reachedRings.RemoveRange(keptRings, reachedRings.Count - keptRings);
    }

    private double CostChange(int triangle)
    {
        var change = 0.0;
        foreach (var edge in Mesh.EdgesOf(triangle))
        {
            if (mesh.RightLabel(edge) == giver)
                change += borders.CostOf(edge);
            else if (mesh.RightLabel(edge) == taker)
                change -= borders.CostOf(edge);
        }

        return change;
    }

    /// <summary>The edge into the giver's triangle, beside the last few taken, that adds the least length.</summary>
    private int CheapestNext()
    {
        var best = Mesh.None;
        var lowest = double.PositiveInfinity;
        for (var i = Math.Max(0, taken.Count - LargestPocket); i < taken.Count; i++)
            foreach (var edge in Mesh.EdgesOf(taken[i]))
            {
                if (mesh.RightLabel(edge) != giver)
                    continue;
                var change = CostChange(mesh.TriangleBeyond(edge));
                if (change < lowest && CanGive(mesh.Twin(edge)))
                {
                    best = mesh.Twin(edge);
                    lowest = change;
                }
            }
        return best;
    }

    /// <summary>
    /// The ring at the far corner of the triangle behind an edge, if the giver surrounds it and so stays whole when cut
    /// there.
    /// </summary>
    private int RingToReach(int edge)
    {
        var ring = borders[mesh.Apex(edge)].Ring;
        return ring >= 0 && !measurements.RingHasBorder[ring] ? ring : Mesh.None;
    }

    /// <summary>
    /// True if the giver stays connected without the triangle behind an edge and without <see cref="pocket"/>.
    /// </summary>
    private bool CanGive(int edge)
    {
        pocket.Clear();
        var right = Mesh.Next(edge);
        var left = Mesh.Previous(edge);
        if (HoldsStart(Mesh.TriangleOf(edge)))
            return false;
        if (mesh.IsOutline(right) || mesh.IsOutline(left))
            return !mesh.IsOutline(right) || !mesh.IsOutline(left);
        return RingToReach(edge) >= 0 || IsPocket(mesh.Length(right) < mesh.Length(left) ? right : left);
    }

    private bool HoldsStart(int triangle)
    {
        foreach (var edge in Mesh.EdgesOf(triangle))
            if (mesh.Origin(edge) == borders.Anchors[giver])
                return true;
        return false;
    }

    /// <summary>
    /// True if the ground beyond an edge is a small dead end. A loop never ends, so it counts as large.
    /// </summary>
    private bool IsPocket(int opening)
    {
        pocket.Add(mesh.Twin(opening));
        for (var i = 0; i < pocket.Count; i++)
        {
            if (pocket.Count > LargestPocket || HoldsStart(Mesh.TriangleOf(pocket[i])))
                return false;
            foreach (var side in (ReadOnlySpan<int>)[Mesh.Next(pocket[i]), Mesh.Previous(pocket[i])])
                if (!mesh.IsOutline(side))
                    pocket.Add(mesh.Twin(side));
        }

        return true;
    }

    /// <summary>True unless a new border comes too near what faces it.</summary>
    private bool LeavesRoom()
    {
        var width = Claims[giver].LaneWidth;
        foreach (var triangle in taken)
        {
            foreach (var edge in Mesh.EdgesOf(triangle))
            {
                if (mesh.RightLabel(edge) != giver)
                    continue;
                var twin = mesh.Twin(edge);
                var facing = mesh.Point(mesh.Apex(twin));
                var isCorner = mesh.IsOutline(Mesh.Next(twin)) || mesh.IsOutline(Mesh.Previous(twin));
                var gap = facing.DistanceToSegment(mesh.From(edge), mesh.To(edge));
                if (
                    gap < (isCorner ? Math.Min(width, 0.1 * mesh.Length(edge)) : Math.Min(width, mesh.Length(edge) / 2))
                )
                    return false;
            }
        }

        return true;
    }

    /// <summary>
    /// True if the giver's ground beside the run is still connected through gaps that its robot fits.
    /// </summary>
    private bool StillDrivable()
    {
        const int LongestSearch = 400;
        var width = Claims[giver].LaneWidth;
        var sought = new HashSet<int>();
        foreach (var triangle in taken)
        foreach (var edge in Mesh.EdgesOf(triangle))
            if (mesh.RightLabel(edge) == giver)
                sought.Add(mesh.TriangleBeyond(edge));
        var seen = new HashSet<int>(sought.Take(1));
        var waiting = new Queue<int>(seen);
        while (sought.Count > 0 && seen.Count < LongestSearch && waiting.TryDequeue(out var triangle))
        {
            sought.Remove(triangle);
            foreach (var edge in Mesh.EdgesOf(triangle))
                if (!mesh.IsOutline(edge) && !mesh.SpansGap(edge, width) && seen.Add(mesh.TriangleBeyond(edge)))
                    waiting.Enqueue(mesh.TriangleBeyond(edge));
        }

        return sought.Count == 0;
    }
}
