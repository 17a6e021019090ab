using FleetPartition.Core.Compact.Model;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>
/// Adds up the <see cref="LayoutCost"/> of a border mesh, but for moved work, which needs the seed mesh.
/// </summary>
internal static class LayoutScorer
{
    /// <returns>Null if a border is too near something to survive rounding.</returns>
    public static ScoredLayout? Of(BorderMesh borders, BorderMeasurements measurements, SearchBudget budget)
    {
        if (!SurvivesRounding(borders))
            return null;
        var cost = measurements.BorderCost;
        foreach (var vertex in measurements.Vertices)
            cost += LayoutCost.OfVertex(
                measurements.LengthScaleAt(vertex),
                borders[vertex].Kind == VertexKind.Fixed,
                borders.IsLoneAnchor(vertex)
            );
        foreach (ref readonly var neck in measurements.Necks)
            cost += LayoutCost.OfNeck(neck.Energy);
        var stranded = Reachability.StrandedShares(borders);
        for (var i = 0; i < stranded.Length; i++)
            cost += borders.Subproblem.Claims[i].TargetSide * LayoutCost.OfStranded(stranded[i]);
        budget.Spend(0.2 * borders.Mesh.TriangleCount);
        return new ScoredLayout(borders.ToLayout(), borders.SplitWalls(), cost);
    }

    /// <summary>
    /// In a Delaunay mesh, a vertex that all but touches an outline edge is that edge's apex, or hides behind one that
    /// does too.
    /// </summary>
    private static bool SurvivesRounding(BorderMesh borders)
    {
        var mesh = borders.Mesh;
        for (var edge = 0; edge < mesh.HalfEdgeCount; edge++)
        {
            if (mesh.Origin(edge) < 0 || !mesh.IsOutline(edge))
                continue;
            var apex = mesh.Apex(edge);
            var isNew =
                borders[apex].Kind != VertexKind.Fixed
                || borders[mesh.Origin(edge)].Kind != VertexKind.Fixed
                || borders[mesh.Target(edge)].Kind != VertexKind.Fixed
                || !mesh.IsWall(edge);
            if (
                isNew
                && mesh.Point(apex).DistanceToSegment(mesh.From(edge), mesh.To(edge)) < borders.Subproblem.Clearance
            )
                return false;
        }

        return true;
    }
}
