using FleetPartition.Core.Cleaning;

namespace FleetPartition.Core.Balancing;

/// <summary>What a search level spends on balancing time.</summary>
/// <param name="Directions">The directions that straight cuts are tried along.</param>
/// <param name="Finalists">The styles whose shares are corrected before one is chosen.</param>
/// <param name="QuickRounds">Those corrections.</param>
/// <param name="FullRounds">The corrections of all shares on real routes.</param>
/// <param name="Moves">The tries at relieving the slowest robot.</param>
/// <param name="Budget">Past so many units of <see cref="BalanceBudget"/>, no further move is tried.</param>
/// <param name="Even">Shares stay once the slowest robot takes no more than this many times the mean.</param>
internal sealed record BalanceSettings(
    int Directions,
    int Finalists,
    int QuickRounds,
    int FullRounds,
    int Moves,
    long Budget,
    double Even = 1.01
)
{
    /// <summary>
    /// With more vertices, routes take long, and the obstacles leave the style of the borders little to gain.
    /// </summary>
    private const int DetailedMap = 500;

    public static BalanceSettings Of(CleanProblem problem)
    {
        var usual = Of(problem.Options.Search);
        return problem.Ground.VertexCount <= DetailedMap
            ? usual
            : usual with
            {
                Directions = usual.Directions / 3,
                Finalists = 1,
                QuickRounds = 0,
                Moves = usual.Moves * 2 / 3,
            };
    }

    private static BalanceSettings Of(SearchLevel level) =>
        level switch
        {
            SearchLevel.Fast => new(
                Directions: 2,
                Finalists: 2,
                QuickRounds: 2,
                FullRounds: 1,
                Moves: 8,
                Budget: 800_000
            ),
            SearchLevel.Best => new(
                Directions: 6,
                Finalists: 6,
                QuickRounds: 4,
                FullRounds: 4,
                Moves: 80,
                Budget: 60_000_000,
                Even: 1.005
            ),
            _ => new(Directions: 5, Finalists: 3, QuickRounds: 1, FullRounds: 2, Moves: 21, Budget: 4_000_000),
        };
}
