using FleetPartition.Core.Compact.Model;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>What a search level spends.</summary>
/// <param name="Budget">Units of <see cref="Effort"/> for each robot. One cut of the whole is made whatever it costs.</param>
/// <param name="Triangles">The seed mesh's triangles for each robot.</param>
/// <param name="Steps">The relaxation steps for each seed.</param>
/// <param name="Draws">The graph partitions made for each one that is relaxed.</param>
/// <param name="Recuts">The least number of groups that are cut again, even past the budget. Where lanes are long, a few trials use the whole budget.</param>
internal sealed record SearchPlan(double Budget, int Triangles, int Steps, int Draws, int Recuts)
{
    /// <summary>So many edges of outline cost about as much as one more robot.</summary>
    private const double EdgesARobot = 230;

    public static SearchPlan Of(SearchLevel level) => level switch
    {
        SearchLevel.Fast => new(Budget: 500, Triangles: 40, Steps: 8, Draws: 1, Recuts: 0),
        SearchLevel.Best => new(Budget: 70_000, Triangles: 90, Steps: 18, Draws: 3, Recuts: 200),
        _ => new(Budget: 6500, Triangles: 60, Steps: 13, Draws: 2, Recuts: 20),
    };

    public double BudgetFor(Patch patch) => Budget * (patch.Claims.Length + patch.Outline.Length / EdgesARobot);
}
