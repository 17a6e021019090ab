using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Compact.Seeding;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Recovery;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>
/// Makes layouts of one subproblem: seeds them, relaxes them and scores them. Several threads may use one instance.
/// </summary>
/// <remarks>
/// Each method returns null if it finds no layout, or none that might cost less than the cost to beat.
/// </remarks>
internal sealed class TrialPipeline
{
    /// <summary>
    /// With more starts than this, cell seeds enclose each other's starts, and hardly ever beat flow seeds.
    /// </summary>
    private const int MostAnchorsForCells = 24;

    /// <summary>A pair gets the mesh of so many robots, since its cut is all that is looked at.</summary>
    private const int FewestRobotsOfMesh = 3;

    /// <summary>A flow's lane ends when it carries less than this part of its robot's share.</summary>
    private const double ThinnestLane = 0.02;

    /// <summary>
    /// A robot with less than this part of the work that most ground's owners have is left out of the flow.
    /// </summary>
    private const double SmallRobot = 0.15;

    /// <summary>How unevenly the ground conducts in flows after the first, so that each finds other ways.</summary>
    private const double Unevenness = 0.7;

    /// <summary>A cut along mesh edges is at most about this many times as long as it will be once relaxed.</summary>
    private const double Jaggedness = 1.35;

    /// <summary>
    /// A warm start anneals at a low temperature, since cells that change owner by chance seldom change back.
    /// </summary>
    private const double MostWarmStartTemperature = 0.4;

    private readonly Subproblem subproblem;
    private readonly SearchSettings settings;
    private readonly SeedMesh ground;
    private readonly CellSeed? cells;

    public TrialPipeline(Subproblem subproblem, SearchSettings settings, SearchBudget budget)
    {
        this.subproblem = subproblem;
        this.settings = settings;
        ground = new SeedMesh(
            subproblem,
            settings.Triangles * Math.Max(FewestRobotsOfMesh, subproblem.Claims.Length),
            budget
        );
        cells = SuitsCells || subproblem.IsReplan ? new CellSeed(ground, budget) : null;
    }

    public bool SuitsCells => subproblem.Anchors.Length <= MostAnchorsForCells;

    private double SmallWork => SmallRobot * subproblem.Claims.Sum(claim => claim.Work * claim.Work) / subproblem.Work;

    public ScoredLayout? ByFlow(bool isFirst, double costToBeat, SeededRandom random, SearchBudget budget)
    {
        var cutoffs = new FlowCutoffs(ThinnestLane, SmallWork);
        return Fallbacks.Trial(() =>
            Relax(FlowSeed.Divide(ground, cutoffs, isFirst ? 0 : Unevenness, random, budget), costToBeat, budget)
        );
    }

    public ScoredLayout? ByCells(double costToBeat, SeededRandom random, SearchBudget budget)
    {
        var best = default(Layout);
        var lowest = costToBeat * Jaggedness;
        for (var draw = 0; draw < settings.PartitionsPerSeed; draw++)
            if (cells!.Divide(random, budget) is var (layout, cost) && cost < lowest)
            {
                best = layout;
                lowest = cost;
            }
        return Fallbacks.Trial(() => Relax(best, costToBeat, budget));
    }

    /// <summary>
    /// Starts from the plan in force. The first try leaves evening the shares to the relaxation alone.
    /// </summary>
    public ScoredLayout? ByWarmStart(bool isFirst, SeededRandom random, SearchBudget budget) =>
        Fallbacks.Trial(() =>
            Relax(
                cells!.FromPreviousPlan(isFirst ? 0 : MostWarmStartTemperature * random.Fraction(), random, budget),
                double.PositiveInfinity,
                budget
            )
        );

    /// <summary>
    /// The flow as it is, with only its shares put right. It is the last resort, as it asks the least of the
    /// relaxation.
    /// </summary>
    public ScoredLayout? ByPlainFlow(double thinnestLane, SeededRandom random, SearchBudget budget)
    {
        // A tiny robot can fail either as a thin lane or as a seed that must grow, so both are tried.
        var cutoffs = new FlowCutoffs(thinnestLane, random.Below(2) * SmallWork / 10);
        return Fallbacks.Trial(() =>
        {
            var relaxer = new Relaxer(
                subproblem,
                FlowSeed.Divide(ground, cutoffs, Unevenness / 3, random, budget),
                budget
            );
            relaxer.StraightenIdleBorders();
            return relaxer.Finish();
        });
    }

    private ScoredLayout? Relax(Layout? seed, double costToBeat, SearchBudget budget)
    {
        if (seed is null)
            return null;
        var relaxer = new Relaxer(subproblem, seed, budget);
        relaxer.Straighten();
        var result = relaxer.Shape(settings.Steps, costToBeat) ? relaxer.Finish() : null;
        if (result is null || !subproblem.IsReplan)
            return result;
        var moved = cells!.Moved(result.Layout, budget);
        return result with { Cost = result.Cost + subproblem.Cost.OfMoved(moved) };
    }
}
