using FleetPartition.Core.Recovery;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Compact.Relaxing;
using FleetPartition.Core.Compact.Seeding;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Searching;

/// <summary>Makes layouts of one subproblem: seeds them, relaxes them and scores them. Several threads may use one instance.</summary>
/// <remarks>Each method returns null if it finds no layout, or none that might cost less than the cost to beat.</remarks>
internal sealed class Cutter
{
/// <summary>With more starts than this, cell seeds enclose each other's starts, and hardly ever beat flow seeds.</summary>
    private const int MostAnchorsForCells = 24;

    /// <summary>A pair gets the mesh of so many robots, since its cut is all that is looked at.</summary>
    private const int FewestRobotsOfMesh = 3;

    /// <summary>A flow's lane ends when it carries less than this part of its robot's share.</summary>
    private const double ThinnestLane = 0.02;

    /// <summary>A robot with less than this part of the work that most ground's owners have is left out of the flow.</summary>
    private const double SmallRobot = 0.15;

    /// <summary>How unevenly the ground conducts in flows after the first, so that each finds other ways.</summary>
    private const double Unevenness = 0.7;

    /// <summary>A cut along mesh edges is at most about this many times as long as it will be once relaxed.</summary>
    private const double Jaggedness = 1.35;

/// <summary>A warm start anneals at a low temperature, since cells that change owner by chance seldom change back.</summary>
    private const double MostMendingHeat = 0.4;

    private readonly Patch patch;
    private readonly SearchPlan plan;
    private readonly GroundMesh ground;
    private readonly CellSeed? cells;

    public Cutter(Patch patch, SearchPlan plan, Effort effort)
    {
        (this.patch, this.plan) = (patch, plan);
        ground = new GroundMesh(patch, plan.Triangles * Math.Max(FewestRobotsOfMesh, patch.Claims.Length), effort);
        cells = SuitsCells || patch.IsReplan ? new CellSeed(ground, effort) : null;
    }

    public bool SuitsCells => patch.Anchors.Length <= MostAnchorsForCells;

    private double SmallWork => SmallRobot * patch.Claims.Sum(claim => claim.Work * claim.Work) / patch.Work;


    public Outcome? ByFlow(bool isFirst, double rival, Dice dice, Effort effort)
    {
        var lanes = new Lanes(ThinnestLane, SmallWork);
return Fallbacks.Trial(() => Relax(FlowSeed.Divide(ground, lanes, isFirst ? 0 : Unevenness, dice, effort), rival, effort));
    }

    public Outcome? ByCells(double rival, Dice dice, Effort effort)
    {
var (best, lowest) = (default(Layout), rival * Jaggedness);
        for (var draw = 0; draw < plan.Draws; draw++)
            if (cells!.Divide(dice, effort) is var (layout, cost) && cost < lowest)
                (best, lowest) = (layout, cost);
return Fallbacks.Trial(() => Relax(best, rival, effort));
    }

    /// <summary>Starts from the plan in force. The first try leaves evening the shares to the relaxation alone.</summary>
    public Outcome? ByMending(bool isFirst, Dice dice, Effort effort) =>
Fallbacks.Trial(() => Relax(cells!.Mend(isFirst ? 0 : MostMendingHeat * dice.Fraction(), dice, effort), double.PositiveInfinity, effort));

    /// <summary>The flow as it is, with only its shares put right. It is the last resort, as it asks the least of the relaxation.</summary>
    public Outcome? ByPlainFlow(double thinnestLane, Dice dice, Effort effort)
    {
// A tiny robot can fail either as a thin lane or as a seed that must grow, so both are tried.
        var lanes = new Lanes(thinnestLane, dice.Below(2) * SmallWork / 10);
return Fallbacks.Trial(() =>
        {
            var relaxer = new Relaxer(patch, FlowSeed.Divide(ground, lanes, Unevenness / 3, dice, effort), effort);
            relaxer.StraightenIdleBorders();
            return relaxer.Finish();
        });
    }

private Outcome? Relax(Layout? seed, double rival, Effort effort)
    {
        if (seed is null)
            return null;
        var relaxer = new Relaxer(patch, seed, effort);
        relaxer.Straighten();
        var outcome = relaxer.Shape(plan.Steps, rival) ? relaxer.Finish() : null;
if (outcome is null || !patch.IsReplan)
return outcome;
var moved = cells!.Moved(outcome.Layout, effort);
return outcome with { Cost = outcome.Cost + patch.Cost.OfMoved(moved) };
    }
}
