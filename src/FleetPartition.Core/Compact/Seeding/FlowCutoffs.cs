using FleetPartition.Core.Compact.Model;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>When a flow's lanes end early. The relaxation makes up the work that they lose.</summary>
/// <param name="ThinnestLane">A lane ends once it carries less than this part of its robot's share.</param>
/// <param name="LeastWork">
/// A robot with less work keeps only the ground at its start, since its neighbours' flow would make its region long and
/// thin.
/// </param>
/// <param name="MostBorderEdges">Tracing is given up past so many edges, which bounds the memory.</param>
internal readonly record struct FlowCutoffs(double ThinnestLane, double LeastWork, int MostBorderEdges)
{
    /// <summary>
    /// With another start nearer than this part of its side, a small robot has no room to grow at its start, and needs
    /// a lane.
    /// </summary>
    private const double RoomToGrow = 0.1;

    public bool IsLeftOutOfFlow(Claim claim) =>
        claim.Work < LeastWork && claim.StartSpacing > RoomToGrow * claim.TargetSide;
}
