using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Compact.Seeding;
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

    /// <summary>The same on a coarse mesh, whose seed must have nearly exact shares.</summary>
    private const double ThinnestCoarseLane = 1e-4;

    /// <summary>A robot with less than this part of the work that most ground's owners have is left out of the flow.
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

    /// <summary>The range of the factor on the lanes' width.</summary>
    private const double LeastLaneFactor = 0.85;

    private const double MostLaneFactor = 1.4;

    private readonly Subproblem subproblem;
    private readonly SearchSettings settings;
    private readonly StrandingTest stranding;
    private readonly SeedMesh ground;
    private readonly CellSeed? cells;

    public TrialPipeline(Subproblem subproblem, SearchSettings settings, StrandingTest stranding, SearchBudget budget)
    {
        this.subproblem = subproblem;
        this.settings = settings;
        this.stranding = stranding;
        ground = new SeedMesh(subproblem, Triangles, budget);
        cells = SuitsCells || subproblem.IsReplan ? new CellSeed(ground, budget) : null;
    }

    public bool SuitsCells => subproblem.Anchors.Length <= MostAnchorsForCells;

    private int Triangles => settings.Triangles * Math.Max(FewestRobotsOfMesh, subproblem.Claims.Length);

    private double SmallWork => SmallRobot * subproblem.Claims.Sum(claim => claim.Work * claim.Work) / subproblem.Work;

    public ScoredLayout? ByFlow(
        bool isFirst,
        double costToBeat,
        SeededRandom random,
        SearchBudget budget,
        Func<bool>? mayCoarsen = null
    )
    {
        var cutoffs = new FlowCutoffs(ThinnestLane, SmallWork, subproblem.MostShapedEdges);
        var unevenness = isFirst ? 0 : Unevenness;
        return Fallbacks.Trial(() =>
        {
            if (FlowSeed.Divide(ground, cutoffs, unevenness, random, budget) is { } seed)
                return Relax(seed, costToBeat, random, budget);

            // The seed is too large. A smaller one is worth making only while there is no layout at all.
            if (mayCoarsen?.Invoke() != true)
                return null;
            var coarse = BoundedFlow.Divide(
                ground,
                Triangles,
                cutoffs with
                {
                    ThinnestLane = ThinnestCoarseLane,
                },
                unevenness,
                random,
                budget
            );
            var relaxer = new Relaxer(subproblem, coarse, budget);
            var plain = Judge(relaxer.Finish(), costToBeat, budget);
            return RelaxIfAffordable(relaxer, plain?.Cost ?? costToBeat, budget) ?? plain;
        });
    }

    /// <summary>Straight cuts as they are. Among many small obstacles, that can be better than relaxed.</summary>
    public ScoredLayout? ByStraightCuts(SeededRandom random, SearchBudget budget) =>
        Fallbacks.Trial(() =>
            new StraightSeed(subproblem, budget).Divide(random) is { } seed
                ? Judge(new Relaxer(subproblem, seed, budget).Finish(), double.PositiveInfinity, budget)
                : null
        );

    /// <summary>
    /// The work that changes hands in a re-plan, over the least that must. A small part of a region counts as the
    /// least.
    /// </summary>
    public double MovedOverLeast(Layout layout, SearchBudget budget)
    {
        var least = Math.Max(cells!.LeastMoved(), 0.3 * subproblem.Area / layout.Count);
        var ownerless = subproblem.Area - cells.HeldLoad;
        return (cells.Moved(layout, budget) + ownerless) / least;
    }

    public ScoredLayout? ByRelaxing(Layout layout, double costToBeat, SearchBudget budget) =>
        Fallbacks.Trial(() => RelaxIfAffordable(new Relaxer(subproblem, layout, budget), costToBeat, budget));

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
        return Fallbacks.Trial(() => Relax(best, costToBeat, random, budget));
    }

    /// <summary>
    /// Starts from the plan in force. The first try leaves evening the shares to the relaxation alone.
    /// </summary>
    public ScoredLayout? ByWarmStart(bool isFirst, double costToBeat, SeededRandom random, SearchBudget budget) =>
        Fallbacks.Trial(() =>
            Relax(
                cells!.FromPreviousPlan(isFirst ? 0 : MostWarmStartTemperature * random.Fraction(), random, budget),
                costToBeat,
                random,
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
        var cutoffs = new FlowCutoffs(thinnestLane, random.Below(2) * SmallWork / 10, subproblem.MostShapedEdges);
        return Fallbacks.Trial(() =>
        {
            var relaxer = new Relaxer(
                subproblem,
                BoundedFlow.Divide(ground, Triangles, cutoffs, Unevenness / 3, random, budget),
                budget
            );
            relaxer.StraightenIdleBorders();
            return Judge(relaxer.Finish(), double.PositiveInfinity, budget);
        });
    }

    private ScoredLayout? RelaxIfAffordable(Relaxer relaxer, double costToBeat, SearchBudget budget)
    {
        if (!relaxer.CanAfford(settings.Steps))
            return null;
        relaxer.Straighten();
        var result = relaxer.Shape(settings.Steps, costToBeat) ? Judge(relaxer.Finish(), costToBeat, budget) : null;
        return result?.Cost < costToBeat ? result : null;
    }

    private ScoredLayout? Relax(Layout? seed, double costToBeat, SeededRandom random, SearchBudget budget)
    {
        if (seed is null)
            return null;

        // While a robot is stranded, trials aim at lanes of other widths too, since those settle in other places.
        var triesOtherWidth = costToBeat is >= LayoutCost.StrandedRobotPrice and < double.PositiveInfinity;
        var aim = triesOtherWidth
            ? subproblem.WithLanesScaled(double.Lerp(LeastLaneFactor, MostLaneFactor, random.Fraction()))
            : subproblem;
        var relaxer = new Relaxer(aim, seed, budget);
        relaxer.Straighten();
        var result = relaxer.Shape(settings.Steps, costToBeat) ? relaxer.Finish() : null;
        if (result is not null && triesOtherWidth)
            result = new Relaxer(subproblem, result.Layout, budget).Score();
        return Judge(result, costToBeat, budget);
    }

    /// <summary>Adds the costs that the relaxer does not measure: moved work, and stranded robots.</summary>
    private ScoredLayout? Judge(ScoredLayout? result, double costToBeat, SearchBudget budget)
    {
        if (result is not null && subproblem.IsReplan)
            result = result with { Cost = result.Cost + subproblem.Cost.OfMoved(cells!.Moved(result.Layout, budget)) };
        return stranding.Judge(subproblem, result, costToBeat, budget);
    }
}
