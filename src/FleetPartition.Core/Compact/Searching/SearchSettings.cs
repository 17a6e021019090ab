using FleetPartition.Core.Compact.Model;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>What a search level spends.</summary>
/// <param name="BudgetPerRobot">
/// Units of <see cref="SearchBudget"/> for each robot. One cut of the whole is made whatever it costs.
/// </param>
/// <param name="Triangles">The seed mesh's triangles for each robot.</param>
/// <param name="Steps">The relaxation steps for each seed.</param>
/// <param name="PartitionsPerSeed">The graph partitions made for each one that is relaxed.</param>
/// <param name="MinGroupCuts">
/// The least number of groups that are cut again, even past the budget. Where lanes are long, a few trials use the
/// whole budget.
/// </param>
internal sealed record SearchSettings(
    double BudgetPerRobot,
    int Triangles,
    int Steps,
    int PartitionsPerSeed,
    int MinGroupCuts
)
{
    /// <summary>So many edges of outline cost about as much as one more robot.</summary>
    private const double EdgesPerRobot = 230;

    private const int SmallFleet = 20;

    /// <summary>For a plan that only competes with others, and is dropped if it strands a robot.</summary>
    public static SearchSettings Draft { get; } = Of(SearchLevel.Fast) with { FreesStranded = false };

    public bool FreesStranded { get; private init; } = true;

    /// <summary>Whether a stage ends once it has stopped gaining, with some of its budget left.</summary>
    public bool StopsEarly { get; private init; }

    /// <summary>
    /// What each robot past a small fleet counts for in the budget. A large fleet never runs out of groups that gain a
    /// little, so only its budget ends the search.
    /// </summary>
    private double WeightPastSmallFleet { get; init; } = 1;

    public static SearchSettings Of(SearchLevel level) =>
        level switch
        {
            SearchLevel.Fast => new(
                BudgetPerRobot: 500,
                Triangles: 40,
                Steps: 8,
                PartitionsPerSeed: 1,
                MinGroupCuts: 0
            ),
            SearchLevel.Best => new(
                BudgetPerRobot: 70_000,
                Triangles: 90,
                Steps: 18,
                PartitionsPerSeed: 3,
                MinGroupCuts: 200
            ),
            _ => new(BudgetPerRobot: 6500, Triangles: 60, Steps: 13, PartitionsPerSeed: 2, MinGroupCuts: 20)
            {
                StopsEarly = true,
                WeightPastSmallFleet = 0.6,
            },
        };

    public double BudgetFor(Subproblem subproblem)
    {
        var robots = subproblem.Claims.Length;
        var counted = Math.Min(robots, SmallFleet) + WeightPastSmallFleet * Math.Max(0, robots - SmallFleet);
        return BudgetPerRobot * (counted + subproblem.Outline.Length / EdgesPerRobot);
    }

    /// <summary>
    /// What is spent on top while a robot is stranded. A width is a promise, so even the fast level searches this long.
    /// </summary>
    public double BudgetWhileStranded(Subproblem subproblem)
    {
        const double PerRobot = 150_000;
        const double Most = 3e6;
        return Math.Max(BudgetFor(subproblem), Math.Min(Most, PerRobot * BudgetFor(subproblem) / BudgetPerRobot));
    }
}
