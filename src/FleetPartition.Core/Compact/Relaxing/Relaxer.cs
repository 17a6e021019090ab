using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>Takes a rough layout to the nearest good one with exact shares. Regions stay connected and keep their starts throughout.</summary>
internal sealed class Relaxer
{
/// <summary>A seed's bends mostly follow the mesh, so to stay they must save up to this many times the price of a vertex.</summary>
private const int MostZeal = 6;

/// <summary>Straightening ends when a pass leaves more than this part of the edges.</summary>
private const double Straight = 0.85;

/// <summary>A step that gains less than this part of the borders' cost has converged.</summary>
private const double Settled = 0.001;

/// <summary>Shaping ends after so many converged steps in a row.</summary>
private const int CalmSteps = 3;

/// <summary>While branches are still pruned or shares still corrected, shaping may take this many times its steps.</summary>
private const int Overtime = 3;

/// <summary>A region is roughly right within this part of its claim.</summary>
private const double RoughlyRight = 0.02;

/// <summary>If edits leave less than this part of the borders' cost, at least <see cref="StepsAfterTail"/> more steps follow.</summary>
private const double TailFell = 0.97;

private const int StepsAfterTail = 6;

/// <summary>All steps to come are taken to gain at most this many times what the next one does.</summary>
private const double Hope = 4;

/// <summary>That estimate is poor at first, so a layout may exceed the cost to beat by this part, over the number of steps made.</summary>
private const double EarlyHope = 0.25;

/// <summary>Edges are split only up to twice the seed's number, and this many more for each region.</summary>
private const int BendsARegion = 20;

/// <summary>Shares are usually exact in three steps. A layout is given up after so many.</summary>
private const int MostExactingSteps = 40;

/// <summary>It is also given up after so many steps that have stalled.</summary>
private const int MostStalls = 8;

/// <summary>A step that leaves more than this part of the worst shortfall has stalled.</summary>
private const double Stalled = 0.92;

/// <summary>A part of a claim that one short step corrects.</summary>
private const double NextToNoWork = 1e-6;

/// <summary>Edits stop before the last steps, so that the borders can settle. Each kind needs more than so many steps left.</summary>
private const int StepsAfterEdgeSplits = 1, StepsAfterCollapses = 2, StepsAfterRelabelling = 3;

    private readonly BorderMesh borders;
    private readonly Survey survey;
    private readonly NewtonStep newton;
    private readonly Mover mover;
    private readonly Simplifier simplifier;
    private readonly Loosener loosener;
    private readonly Trader trader;
    private readonly Pruner pruner;
    private readonly Effort effort;
    private int firstNewVertex = int.MaxValue;

public Relaxer(Patch patch, Layout layout, Effort effort)
    {
        this.effort = effort;
        borders = new BorderMesh(patch, layout, effort);
        survey = new Survey(borders);
        newton = new NewtonStep(borders, survey);
        mover = new Mover(borders, survey);
        simplifier = new Simplifier(borders, survey);
loosener = new Loosener(borders, survey, newton);
trader = new Trader(borders, survey, newton);
pruner = new Pruner(borders, survey);
simplifier.ClearWalls();
Measure("seed");
}

/// <summary>Changes the regions' shares. <see cref="Shape"/> and <see cref="Finish"/> then go on from the borders as they are.</summary>
/// <param name="shares">A positive weight for each region.</param>
public void SetShares(IReadOnlyList<double> shares)
{
borders.Loyalty.Release(survey);
borders.SetShares(shares);
Measure("new-shares");
}

/// <summary>Removes a seed's thin branches and its many small bends.</summary>
public void Straighten()
{
var zeal = 1;
for (var pass = 0; ; pass++)
{
var before = survey.Stretches.Length;
using (survey.AllowEdits())
{
if (pass % 2 == 0)
pruner.Pass(effort);
else
trader.Pass(effort);
simplifier.Pass(zeal, int.MaxValue, effort);
}

Measure("straighten");
if (pass >= 2 && survey.Stretches.Length > Straight * before - 1)
return;
zeal = Math.Min(2 * zeal, MostZeal);
}
}

/// <summary>Removes only the bends that hold next to no work, as in finished ground.</summary>
public void StraightenIdleBorders()
{
simplifier.MostWorkShifted = NextToNoWork;
while (borders.Patch.Density.Zones.Count > 0)
{
using (survey.AllowEdits())
{
if (simplifier.Pass(MostZeal, int.MaxValue, effort) == 0)
return;
}

Measure("straighten");
}
}

/// <summary>Lowers the cost for about so many steps.</summary>
/// <param name="steps">The bound.</param>
/// <param name="rival">Shaping is given up once the cost cannot be expected to fall below this.</param>
/// <returns>False if it was given up.</returns>
public bool Shape(int steps, double rival = double.PositiveInfinity)
{
var mostStretches = 2 * survey.Stretches.Length + BendsARegion * survey.Shortfalls.Length;
var calm = 0;
var left = steps;
for (var step = 0; left > 0 && step < Overtime * steps; step++)
{
if (!newton.Plan(shape: true, effort) || CannotBeat(rival, step))
return false;
var shortfall = survey.WorstShortfall;
var hasConverged = Math.Abs(newton.Gain) < Settled * survey.Length && IsRoughlyRight();
calm = hasConverged ? calm + 1 : 0;
Move(mayMerge: true, "step");
if (calm >= CalmSteps)
break;
if (left > 2 || IsRoughlyRight() || survey.WorstShortfall > Stalled * shortfall)
left--;
var costBefore = survey.Length;
Remesh(step, left, mayBend: survey.Stretches.Length < mostStretches);
if (survey.Length < TailFell * costBefore)
left = Math.Max(left, StepsAfterTail);
}

return true;
}

/// <summary>Makes the shares exact with as little change as it can.</summary>
/// <returns>Null if they could not be made exact, or if a border ends up too near something to survive rounding.</returns>
public Outcome? Finish()
{
if (borders.Patch.IsReplan)
{
using (survey.AllowEdits())
borders.Loyalty.Settle(survey);
Measure("snap");
}

var stalls = 0;
for (var step = 0; survey.WorstShortfall > borders.Patch.Tolerance; step++)
{
var before = survey.WorstShortfall;
if (step == MostExactingSteps || stalls == MostStalls || !newton.Plan(shape: false, effort))
return null;
Move(mayMerge: step > 2, "correct-shares");
if (survey.WorstShortfall > Stalled * before)
stalls++;
if (survey.WorstShortfall < before / 2)
continue;

// The vertices lack the freedom to correct the shares, so they get more.
var hasReleased = step > 1 && borders.Loyalty.Release(survey);
if (!hasReleased)
SplitEdgesOfStuckRegions();
}

return Appraise();
}

/// <summary>The layout as it is, which must have exact shares, and its cost.</summary>
public Outcome? Appraise() => Appraisal.Of(borders, survey, effort);

private void Measure(string stage)
{
survey.Take(effort);
StageTrace.Show(stage, borders.Mesh);
}

private void Move(bool mayMerge, string stage)
{
using (survey.AllowEdits())
mover.Move(mayMerge, effort);
Measure(stage);
}

private bool CannotBeat(double rival, int step)
{
var lowestExpected = survey.Length - Hope * Math.Max(0, newton.Gain);
return step >= 2 && lowestExpected > rival * (1 + EarlyHope / step);
}

/// <summary>Splits and collapses come on alternate steps, so that each sees the other's result after a step.</summary>
private void Remesh(int step, int stepsLeft, bool mayBend)
{
var isEven = step % 2 == 0;
var verticesBefore = borders.Mesh.VertexCount;
var edits = 0;
loosener.Plan(mayBend && isEven && stepsLeft > StepsAfterEdgeSplits);
using (survey.AllowEdits())
{
if (!isEven && stepsLeft > StepsAfterCollapses)
edits += simplifier.Pass(1, firstNewVertex, effort);
edits += loosener.Apply(effort);
if (stepsLeft > StepsAfterRelabelling)
edits += isEven ? trader.Pass(effort) : pruner.Pass(effort);
}

firstNewVertex = step % 4 == 0 ? verticesBefore : int.MaxValue;
if (edits > 0)
Measure("remesh");
}

private void SplitEdgesOfStuckRegions()
{
loosener.PlanForStuckRegions();
int added;
using (survey.AllowEdits())
added = loosener.Apply(effort);
if (added > 0)
Measure("remesh");
}

private bool IsRoughlyRight()
{
var shortfalls = survey.Shortfalls;
var least = borders.Patch.Work / shortfalls.Length / 10;
for (var i = 0; i < shortfalls.Length; i++)
if (Math.Abs(shortfalls[i]) > RoughlyRight * Math.Max(borders.Patch.Claims[i].Work, least))
return false;
return true;
}
}
