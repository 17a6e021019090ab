using FleetPartition.Core.Motion;
using FleetPartition.Core.Verification;

namespace FleetPartition.Core.Planning;

/// <summary>Verified regions, with how much of its own each robot reaches.</summary>
internal sealed record Plan : VerifiedPlan
{
    public Plan(VerifiedPlan verified, Reach[]? reaches)
        : base(verified) => Reaches = reaches;

    /// <summary>Null if the robots have no width.</summary>
    public Reach[]? Reaches { get; }

    public int StrandedRobots => Reaches?.Count(reach => reach.IsStranded) ?? 0;
}
