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
/// <param name="Drafts">The layouts that are put in order, to find the best.</param>
/// <param name="SwapsPerTrack">The random swaps in the search for the best one's order.</param>
/// <param name="TrimRounds">The sweeps that trim its path.</param>
internal sealed record RouteSettings(
    int Directions,
    int Layouts,
    int SplitLayouts,
    int SplitDepth,
    int Cuts,
    int Drafts,
    double SwapsPerTrack,
    int TrimRounds
)
{
    public static RouteSettings Of(RouteEffort effort) =>
        effort == RouteEffort.Quick
            ? new(
                Directions: 5,
                Layouts: 1,
                SplitLayouts: 1,
                SplitDepth: 1,
                Cuts: 1,
                Drafts: 1,
                SwapsPerTrack: 0,
                TrimRounds: 0
            )
            : new(
                Directions: 10,
                Layouts: 4,
                SplitLayouts: 2,
                SplitDepth: 4,
                Cuts: 2,
                Drafts: 4,
                SwapsPerTrack: 3,
                TrimRounds: 3
            );
}
