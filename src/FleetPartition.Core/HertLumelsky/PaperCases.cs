namespace FleetPartition.Core.HertLumelsky;

/// <summary>
/// The cases that the paper names. The method notes each that it meets, so that tests can tell that all are reached.
/// </summary>
[Flags]
internal enum PaperCases
{
    None = 0,
    Convex1 = 1 << 0,
    Convex21 = 1 << 1,
    Convex22 = 1 << 2,
    NonConvex11 = 1 << 3,
    NonConvex12 = 1 << 4,
    NonConvex13 = 1 << 5,
    NonConvex2 = 1 << 6,
    AreaComplete = 1 << 7,
    AreaIncomplete = 1 << 8,
    SiteIncomplete = 1 << 9,
    InteriorSite = 1 << 10,
}
