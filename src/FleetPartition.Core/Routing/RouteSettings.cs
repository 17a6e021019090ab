namespace FleetPartition.Core.Routing;

/// <summary>How much work a route is worth.</summary>
internal enum RouteEffort
{
    /// <summary>For judging trial regions.</summary>
    Quick,

    /// <summary>For the routes of an answer.</summary>
    Full,
}

/// <summary>What a level of effort spends.</summary>
/// <param name="Directions">The directions in which passes are laid.</param>
/// <param name="Layouts">The best of those that may be driven.</param>
/// <param name="SplitLayouts">The best of those that are also split into cells.</param>
/// <param name="SplitDepth">How often a cell may be split again.</param>
/// <param name="Cuts">The splits of each kind that are tried on a cell.</param>
/// <param name="Laps">The numbers of laps round the outline that are tried before the passes.</param>
/// <param name="LapHandicap">Straight passes are easier to follow and to resume, so laps must be better by this factor.</param>
/// <param name="Drafts">The layouts that are put in order.</param>
/// <param name="Finalists">The best of those that are finished, to find the best.</param>
/// <param name="SwapsPerTrack">The random swaps in the search for a finalist's order.</param>
/// <param name="TrimRounds">The sweeps that trim a finalist's path.</param>
internal sealed record RouteSettings(
    int Directions,
    int Layouts,
    int SplitLayouts,
    int SplitDepth,
    int Cuts,
    int[] Laps,
    double LapHandicap,
    int Drafts,
    int Finalists,
    double SwapsPerTrack,
    int TrimRounds
)
{
    /// <summary>Whether the path is made fit to drive. One that only times a trial region need not be.</summary>
    public bool Finishes => TrimRounds > 0;

    public static RouteSettings Quick =>
        new(
            Directions: 5,
            Layouts: 1,
            SplitLayouts: 1,
            SplitDepth: 1,
            Cuts: 1,
            Laps: [4],
            LapHandicap: 1.06,
            Drafts: 1,
            Finalists: 1,
            SwapsPerTrack: 0,
            TrimRounds: 0
        );

    public static RouteSettings Full =>
        new(
            Directions: 8,
            Layouts: 2,
            SplitLayouts: 2,
            SplitDepth: 4,
            Cuts: 2,
            Laps: [4],
            LapHandicap: 1.06,
            Drafts: 2,
            Finalists: 1,
            SwapsPerTrack: 2,
            TrimRounds: 3
        );

    /// <summary>For the best level of search, and for a robot alone, whose plan spends nothing on dividing.</summary>
    public static RouteSettings Thorough =>
        new(
            Directions: 14,
            Layouts: 6,
            SplitLayouts: 6,
            SplitDepth: 5,
            Cuts: 3,
            Laps: [1, 2, 5],
            LapHandicap: 1.015,
            Drafts: 6,
            Finalists: 3,
            SwapsPerTrack: 6,
            TrimRounds: 5
        );
}
