using FleetPartition.Core.Compact.Model;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>
/// Takes a rough layout to the nearest good one with exact shares. Regions stay connected and keep their starts
/// throughout.
/// </summary>
internal sealed class Relaxer
{
    /// <summary>
    /// A seed's bends mostly follow the mesh, so to stay they must save up to this many times the price of a vertex.
    /// </summary>
    private const int MostVertexPriceFactor = 6;

    /// <summary>Straightening ends when a pass leaves more than this part of the edges.</summary>
    private const double StraightEnough = 0.85;

    /// <summary>A step that gains less than this part of the borders' cost has converged.</summary>
    private const double ConvergedGain = 0.001;

    /// <summary>Shaping ends after so many converged steps in a row.</summary>
    private const int ConvergedSteps = 3;

    /// <summary>
    /// While branches are still pruned or shares still corrected, shaping may take this many times its steps.
    /// </summary>
    private const int MostStepsFactor = 3;

    /// <summary>A region is roughly right within this part of its claim.</summary>
    private const double RoughlyRight = 0.02;

    /// <summary>
    /// If edits leave less than this part of the borders' cost, at least <see cref="StepsAfterLargeDrop"/> more steps
    /// follow.
    /// </summary>
    private const double LargeDrop = 0.97;

    private const int StepsAfterLargeDrop = 6;

    /// <summary>All steps to come are taken to gain at most this many times what the next one does.</summary>
    private const double RemainingGainFactor = 4;

    /// <summary>
    /// That estimate is poor at first, so a layout may exceed the cost to beat by this part, over the number of steps
    /// made.
    /// </summary>
    private const double EarlyAbortMargin = 0.25;

    /// <summary>Edges are split only up to twice the seed's number, and this many more for each region.</summary>
    private const int NewEdgesPerRegion = 20;

    /// <summary>Shares are usually exact in three steps. A layout is given up after so many.</summary>
    private const int MostCorrectionSteps = 40;

    /// <summary>It is also given up after so many steps that have stalled.</summary>
    private const int MostStalls = 8;

    /// <summary>A step that leaves more than this part of the worst shortfall has stalled.</summary>
    private const double Stalled = 0.92;

    /// <summary>A part of a claim that one short step corrects.</summary>
    private const double NegligibleWork = 1e-6;

    /// <summary>
    /// Edits stop before the last steps, so that the borders can settle. Each kind needs more than so many steps left.
    /// </summary>
    private const int StepsAfterEdgeSplits = 1;
    private const int StepsAfterCollapses = 2;
    private const int StepsAfterRelabelling = 3;

    private const double BudgetPerEdgeAndStep = 1;

    private readonly BorderMesh borders;
    private readonly BorderMeasurements measurements;
    private readonly NewtonStep newton;
    private readonly VertexMover mover;
    private readonly BorderSimplifier simplifier;
    private readonly VertexInserter inserter;
    private readonly TriangleRelabeller relabeller;
    private readonly BranchPruner pruner;
    private readonly SearchBudget budget;
    private int firstNewVertex = int.MaxValue;

    public Relaxer(Subproblem subproblem, Layout layout, SearchBudget budget)
    {
        this.budget = budget;
        borders = new BorderMesh(subproblem, layout, budget);
        measurements = new BorderMeasurements(borders);
        newton = new NewtonStep(borders, measurements);
        mover = new VertexMover(borders, measurements);
        simplifier = new BorderSimplifier(borders, measurements);
        inserter = new VertexInserter(borders, measurements, newton);
        relabeller = new TriangleRelabeller(borders, measurements, newton);
        pruner = new BranchPruner(borders, measurements);
        simplifier.ClearWalls();
        Measure("seed");
    }

    /// <summary>Whether the budget has room for so many steps, and for making the shares exact after them.</summary>
    public bool CanAfford(int steps)
    {
        var edges = measurements.Edges.Length;
        return edges <= borders.Subproblem.MostShapedEdges
            && budget.HasRoomFor(BudgetPerEdgeAndStep * steps * (edges + measurements.Necks.Length));
    }

    /// <summary>
    /// Changes the regions' shares. <see cref="Shape"/> and <see cref="Finish"/> then go on from the borders as they
    /// are.
    /// </summary>
    /// <param name="shares">A positive weight for each region.</param>
    public void SetShares(IReadOnlyList<double> shares)
    {
        borders.MovedWork.Release(measurements);
        borders.SetShares(shares);
        Measure("new-shares");
    }

    /// <summary>Removes a seed's thin branches and its many small bends.</summary>
    public void Straighten()
    {
        var vertexPriceFactor = 1;
        for (var pass = 0; ; pass++)
        {
            var before = measurements.Edges.Length;
            using (measurements.AllowEdits())
            {
                if (pass % 2 == 0)
                    pruner.Pass(budget);
                else
                    relabeller.Pass(budget);
                simplifier.Pass(vertexPriceFactor, int.MaxValue, budget);
            }

            Measure("straighten");
            if (budget.IsExhausted || (pass >= 2 && measurements.Edges.Length > StraightEnough * before - 1))
                return;
            vertexPriceFactor = Math.Min(2 * vertexPriceFactor, MostVertexPriceFactor);
        }
    }

    /// <summary>Removes only the bends that hold next to no work, as in finished ground.</summary>
    public void StraightenIdleBorders()
    {
        simplifier.MostWorkShifted = NegligibleWork;
        while (borders.Subproblem.Density.Zones.Count > 0)
        {
            using (measurements.AllowEdits())
            {
                if (simplifier.Pass(MostVertexPriceFactor, int.MaxValue, budget) == 0)
                    return;
            }

            Measure("straighten");
        }
    }

    /// <summary>Lowers the cost for about so many steps.</summary>
    /// <param name="steps">The bound.</param>
    /// <param name="costToBeat">Shaping is given up once the cost cannot be expected to fall below this.</param>
    /// <returns>False if it was given up.</returns>
    public bool Shape(int steps, double costToBeat = double.PositiveInfinity)
    {
        var wantedEdges = 2 * measurements.Edges.Length + NewEdgesPerRegion * measurements.Shortfalls.Length;

        // One round of splits can double the edges.
        var mostEdges = Math.Min(wantedEdges, borders.Subproblem.MostShapedEdges / 2);
        var convergedInARow = 0;
        var left = steps;
        for (var step = 0; left > 0 && step < MostStepsFactor * steps && !budget.IsExhausted; step++)
        {
            if (!newton.Plan(shape: true, budget) || CannotBeat(costToBeat, step))
                return false;
            var shortfall = measurements.WorstShortfall;
            var hasConverged = Math.Abs(newton.Gain) < ConvergedGain * measurements.BorderCost && IsRoughlyRight();
            convergedInARow = hasConverged ? convergedInARow + 1 : 0;
            Move(mayCollapse: true, "step");
            if (convergedInARow >= ConvergedSteps)
                break;
            if (left > 2 || IsRoughlyRight() || measurements.WorstShortfall > Stalled * shortfall)
                left--;
            var costBefore = measurements.BorderCost;
            Remesh(step, left, mayBend: measurements.Edges.Length < mostEdges);
            if (measurements.BorderCost < LargeDrop * costBefore)
                left = Math.Max(left, StepsAfterLargeDrop);
        }

        return true;
    }

    /// <summary>Makes the shares exact with as little change as it can.</summary>
    /// <returns>
    /// Null if they could not be made exact, or if a border ends up too near something to survive rounding.
    /// </returns>
    public ScoredLayout? Finish()
    {
        if (borders.Subproblem.IsReplan)
        {
            using (measurements.AllowEdits())
                borders.MovedWork.SnapToPreviousBorders(measurements);
            Measure("snap");
        }

        var stalls = 0;
        for (var step = 0; measurements.WorstShortfall > borders.Subproblem.Tolerance; step++)
        {
            var before = measurements.WorstShortfall;
            if (step == MostCorrectionSteps || stalls == MostStalls || !newton.Plan(shape: false, budget))
                return null;
            Move(mayCollapse: step > 2, "correct-shares");
            if (measurements.WorstShortfall > Stalled * before)
                stalls++;
            if (measurements.WorstShortfall < before / 2)
                continue;

            // The vertices lack the freedom to correct the shares, so they get more.
            var hasReleased = step > 1 && borders.MovedWork.Release(measurements);
            if (!hasReleased)
                SplitEdgesOfStuckRegions();
        }

        return Score();
    }

    /// <summary>The layout as it is, which must have exact shares, and its cost.</summary>
    public ScoredLayout? Score() => LayoutScorer.Of(borders, measurements, budget);

    private void Measure(string stage)
    {
        measurements.Update(budget);
        StageTrace.Show(stage, borders.Mesh);
    }

    private void Move(bool mayCollapse, string stage)
    {
        using (measurements.AllowEdits())
            mover.Move(mayCollapse, budget);
        Measure(stage);
    }

    private bool CannotBeat(double costToBeat, int step)
    {
        var lowestExpected = measurements.BorderCost - RemainingGainFactor * Math.Max(0, newton.Gain);
        return step >= 2 && lowestExpected > costToBeat * (1 + EarlyAbortMargin / step);
    }

    /// <summary>
    /// Splits and collapses come on alternate steps, so that each sees the other's result after a step.
    /// </summary>
    private void Remesh(int step, int stepsLeft, bool mayBend)
    {
        var isEven = step % 2 == 0;
        var verticesBefore = borders.Mesh.VertexCount;
        var edits = 0;
        inserter.Plan(mayBend && isEven && stepsLeft > StepsAfterEdgeSplits);
        using (measurements.AllowEdits())
        {
            if (!isEven && stepsLeft > StepsAfterCollapses)
                edits += simplifier.Pass(1, firstNewVertex, budget);
            edits += inserter.Apply(budget);
            if (stepsLeft > StepsAfterRelabelling)
                edits += isEven ? relabeller.Pass(budget) : pruner.Pass(budget);
        }

        firstNewVertex = step % 4 == 0 ? verticesBefore : int.MaxValue;
        if (edits > 0)
            Measure("remesh");
    }

    private void SplitEdgesOfStuckRegions()
    {
        inserter.PlanForStuckRegions();
        int added;
        using (measurements.AllowEdits())
            added = inserter.Apply(budget);
        if (added > 0)
            Measure("remesh");
    }

    private bool IsRoughlyRight()
    {
        var shortfalls = measurements.Shortfalls;
        var least = borders.Subproblem.Work / shortfalls.Length / 10;
        for (var i = 0; i < shortfalls.Length; i++)
            if (Math.Abs(shortfalls[i]) > RoughlyRight * Math.Max(borders.Subproblem.Claims[i].Work, least))
                return false;
        return true;
    }
}
