namespace FleetPartition.Core.Recovery;

/// <summary>What is done when the usual way fails, in the order in which a run can meet them.</summary>
/// <remarks>The names, in snake case, are labels of the service's metric, so they do not change.</remarks>
internal enum Fallback
{
    /// <summary>A plain overlay failed, so it was done again with snapping.</summary>
    SnappedOverlay,

    /// <summary>An erosion on a grid gave rings that cross, so it was done again in floating point.</summary>
    SlowerErosion,

    /// <summary>Welding the workspace's near points made its rings cross, so they were repaired.</summary>
    RepairedWorkspace,

    /// <summary>A trial met geometry that it could not mesh or solve, so the other trials went on without it.</summary>
    DiscardedTrial,

    /// <summary>A flow seed had too many edges, so it was made again on a coarser mesh.</summary>
    CoarserFlow,

    /// <summary>A round of warm starts found no layout, so a flow seed ran beside the next.</summary>
    FlowBesideWarmStart,

    /// <summary>A re-plan found no layout from the plan in force, so it began from nothing.</summary>
    ColdStart,

    /// <summary>No relaxed seed had exact shares, so a flow seed was tried with only its shares corrected.</summary>
    PlainFlow,

    /// <summary>A re-plan moved much more work than it had to, so it was searched again at a higher price for that.</summary>
    SecondWarmStart,

    /// <summary>A layout left a robot stranded, so the search went on to free it.</summary>
    StrandedRepair,

    /// <summary>
    /// The table of shortest paths was too large, so robots were matched to regions by straight lines.
    /// </summary>
    StraightLineMatching,

    /// <summary>The second division for unequal robots with hints failed, so the first was kept.</summary>
    FirstHintDivision,

    /// <summary>The rounded regions failed verification, so their near points were welded.</summary>
    WeldedRegions,

    /// <summary>An attempt failed, so the method ran again with other choices.</summary>
    NewAttempt,

    /// <summary>In balancing, moving the vertices of borders gave no good plan, so the borders were shaped as well.</summary>
    ShapedBorders,

    /// <summary>In balancing, no move of a group's borders gave a good plan, so its ground was cut again.</summary>
    NewCut,

    /// <summary>Routes failed, so they were planned again on other, finer rows and with less left uncovered.</summary>
    FinerRoutes,

    /// <summary>The ground left no way to avoid a step under a tenth of the swath, so a route has one.</summary>
    ShortStep,

    /// <summary>A robot stood in another's way whichever went first, so it steps aside.</summary>
    SideStep,

    /// <summary>Waits for other robots outlasted a robot's endurance, so its sorties were cut shorter.</summary>
    ShorterSorties,

    /// <summary>An exception that no input should cause was followed by a retry. Each is a defect.</summary>
    UnexpectedException,
}
