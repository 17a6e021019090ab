using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Routes;

/// <summary>A leg with the indices, from 0, that it and its sortie have in the route.</summary>
internal sealed record NumberedLeg(string RobotId, int Sortie, int Index, Leg Leg)
{
    public static IEnumerable<NumberedLeg> AllOf(Plan plan) =>
        from region in plan.Partition.Regions
        from sortie in (region.Route?.Sorties ?? []).Index()
        from index in Enumerable.Range(sortie.Item.FirstLeg, sortie.Item.LegCount)
        select new NumberedLeg(region.RobotId, sortie.Index, index, region.Legs[index]);
}
