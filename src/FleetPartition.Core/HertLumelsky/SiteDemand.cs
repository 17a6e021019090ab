namespace FleetPartition.Core.HertLumelsky;

/// <summary>A site, or a pseudo-site that stands for one in a later piece.</summary>
internal readonly record struct SiteDemand(int Site, double AreaRequired);
