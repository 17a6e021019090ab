using FleetPartition.Core.Compact.Model;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>Adds up the <see cref="LayoutCost"/> of a border mesh, but for moved work, which needs the seed mesh.</summary>
internal static class Appraisal
{
/// <returns>Null if a border is too near something to survive rounding.</returns>
public static Outcome? Of(BorderMesh borders, Survey survey, Effort effort)
    {
        if (!SurvivesRounding(borders))
            return null;
var cost = survey.Length;
foreach (var vertex in survey.Vertices)
cost += LayoutCost.OfVertex(survey.ScaleAt(vertex), borders[vertex].Role == Role.Fixed, borders.IsLoneAnchor(vertex));
foreach (ref readonly var neck in survey.Necks)
cost += LayoutCost.OfNeck(neck.Energy);
var stranded = Reachability.StrandedShares(borders);
for (var i = 0; i < stranded.Length; i++)
cost += borders.Patch.Claims[i].Side * LayoutCost.OfStranded(stranded[i]);
        effort.Spend(0.2 * borders.Mesh.TriangleCount);
        return new Outcome(borders.ToLayout(), borders.SplitWalls(), cost);
    }

    /// <summary>In a Delaunay mesh, a vertex that all but touches an outline edge is that edge's apex, or hides behind one that does too.</summary>
    private static bool SurvivesRounding(BorderMesh borders)
    {
        var mesh = borders.Mesh;
        for (var edge = 0; edge < mesh.HalfEdgeCount; edge++)
        {
            if (mesh.Origin(edge) < 0 || !mesh.IsOutline(edge))
                continue;
            var apex = mesh.Apex(edge);
            var isNew = borders[apex].Role != Role.Fixed || borders[mesh.Origin(edge)].Role != Role.Fixed || borders[mesh.Target(edge)].Role != Role.Fixed || !mesh.IsWall(edge);
            if (isNew && mesh.Point(apex).DistanceToSegment(mesh.From(edge), mesh.To(edge)) < borders.Patch.Clearance)
                return false;
        }

        return true;
    }
}
