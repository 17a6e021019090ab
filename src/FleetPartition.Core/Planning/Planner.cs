using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Compact;
using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.HertLumelsky;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Verification;

namespace FleetPartition.Core.Planning;

/// <summary>Finds regions that pass verification: the plan in force if it still does, or else the method's.</summary>
internal sealed class Planner(
    CleanProblem problem,
    WidthCheck widths,
    ProgressMeter progress,
    CancellationToken cancellation
)
{
    /// <summary>Rounding to the caller's coordinates moves a point by under one unit in the last place.</summary>
    private const double WeldInUlps = 2;

    /// <summary>The steps of shaping, where only moving the vertices meets an obstacle or strands a robot.</summary>
    private const int ShapingSteps = 10;

    /// <summary>The direction that borders should run along, in degrees counter-clockwise from east, or null.</summary>
    public double? BorderAngle { get; init; } = problem.Options.SweepAngle;

    public Plan Plan()
    {
        var inForce = PlanInForce.IfItIsRight(problem, widths, cancellation);
        if (inForce is { StrandedRobots: 0 })
            return inForce;

        var portions = Allotment.Of(problem, cancellation);
        var plan = Fallbacks.Attempts(attempt => Certify(Divide(portions, attempt)), FallbackLog.IsStrict);

        // Where no plan frees a robot, moving work would gain nothing.
        return inForce?.StrandedRobots <= plan.StrandedRobots ? inForce : plan;
    }

    /// <summary>
    /// Moves the borders within a group of a plan's regions, until they have the problem's shares. The workspace must
    /// be one part.
    /// </summary>
    /// <returns>Null if that gives no plan that passes verification, with no more stranded robots or spikes.</returns>
    public Plan? MoveBorders(Plan plan, int[] group)
    {
        var frame = new LocalFrame(problem.Ground.Bounds, problem.Surface);
        var resharing = ResharingOf(plan, group, frame);
        Plan? Moved(int steps) =>
            IfNoMoreStranded(resharing.ByMoving(steps), plan, frame) is { } moved
            && SharpBends(moved, frame) <= SharpBends(plan, frame)
                ? moved
                : null;
        return Moved(steps: 0) ?? Fallbacks.SecondTry(Fallback.ShapedBorders, () => Moved(ShapingSteps));
    }

    /// <summary>The same by cutting the group's ground again, which costs more and changes more.</summary>
    /// <returns>Null if that gives no plan that passes verification, with no more stranded robots.</returns>
    public Plan? CutAgain(Plan plan, int[] group)
    {
        var frame = new LocalFrame(problem.Ground.Bounds, problem.Surface);
        return IfNoMoreStranded(ResharingOf(plan, group, frame).ByCutting(), plan, frame);
    }

    /// <summary>
    /// A plan from straight cuts alone, to compare with others. The workspace must be one part.
    /// </summary>
    /// <returns>Null if there is none that passes verification.</returns>
    public Plan? StraightCuts()
    {
        var frame = new LocalFrame(problem.Ground.Bounds, problem.Surface);
        var portions = Allotment.Of(problem, cancellation)[0];
        var plot = BuildPlot(0, portions, frame);
        if (CompactMethod.StraightCuts(plot, cancellation) is not { } regions)
            return null;
        if (problem.Options.StartMode != StartMode.Hint)
            return IfVerified(regions, frame);

        Vec[][][] Divided(Plot variant) =>
            ReferenceEquals(variant, plot) ? regions : CompactMethod.StraightCuts(variant, cancellation) ?? regions;
        return IfVerified(MatcherFor(plot, portions, 0, frame).Divide(Divided), frame);
    }

    /// <summary>Ground that passes over a short border makes a spike, whose tip bends by over a right angle.</summary>
    private static int SharpBends(Plan plan, LocalFrame frame)
    {
        Vec Step(SharedEdge edge) => frame.ToLocal(edge.To) - frame.ToLocal(edge.From);
        var bothWays = plan.Borders.Concat(
            plan.Borders.Select(edge => new SharedEdge(edge.To, edge.From, edge.Right, edge.Left))
        );
        var leaving = bothWays.ToLookup(edge => (edge.From, edge.Left, edge.Right));
        return bothWays.Count(edge =>
            leaving[(edge.To, edge.Left, edge.Right)].Any(next => Step(edge).Unit.Dot(Step(next).Unit) < -0.1)
        );
    }

    private Resharing ResharingOf(Plan plan, int[] group, LocalFrame frame) =>
        new(
            BuildPlot(0, Allotment.Of(problem, cancellation)[0], frame),
            Array.ConvertAll(plan.Regions, region => region.Map(frame.Keep).Rings),
            group,
            Array.ConvertAll(group, robot => problem.Fleet[robot].Share),
            cancellation
        );

    private Plan? IfNoMoreStranded(Vec[][][]? regions, Plan before, LocalFrame frame) =>
        regions is not null && IfVerified(regions, frame) is { } plan && plan.StrandedRobots <= before.StrandedRobots
            ? plan
            : null;

    private Plot BuildPlot(int part, Portion[] portions, LocalFrame frame)
    {
        var direction = BorderAngle is { } degrees
            ? new Vec(double.CosPi(degrees / 180), double.SinPi(degrees / 180))
            : (Vec?)null;
        var plot = PlotBuilder.Build(problem, part, portions, frame, cancellation) with { BorderDirection = direction };
        return plot.RobotWidth == 0
            ? plot
            : plot with
            {
                StrandedPart = (rings, start) => widths.StrandedPart(frame, rings, start),
            };
    }

    private Plan? IfVerified(Vec[][][] regions, LocalFrame frame) =>
        Judge(
            Array.ConvertAll(regions, rings => rings.Select(ring => Array.ConvertAll(ring, frame.ToWorld)).ToList())
        ).Plan
            is { } plan
            ? widths.Measure(plan)
            : null;

    /// <summary>Each robot's rings, in the chart's coordinates.</summary>
    private List<Vec[]>[] Divide(Portion[][] portions, int attempt)
    {
        var rings = Array.ConvertAll(problem.Fleet, _ => new List<Vec[]>());
        double cuts = portions.Sum(each => each.Length - 1);
        double done = 0;
        foreach (var (index, part) in problem.Parts.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (portions[index] is [var only])
            {
                rings[only.Robot].AddRange(part.Ground.Rings);
                continue;
            }

            var frame = new LocalFrame(part.Ground.Bounds, problem.Surface);
            var plot = BuildPlot(index, portions[index], frame);
            var doneAfter = done + portions[index].Length - 1;
            var stage = progress.Between(done / cuts, doneAfter / cuts);
            done = doneAfter;
            var regions =
                problem.Options.StartMode == StartMode.Hint
                    ? MatcherFor(plot, portions[index], index, frame).Divide(each => RunMethod(each, attempt, stage))
                    : RunMethod(plot, attempt, stage);
            foreach (var (portion, region) in portions[index].Zip(regions))
                rings[portion.Robot].AddRange(region.Select(ring => Array.ConvertAll(ring, frame.ToWorld)));
        }

        return rings;
    }

    private HintMatcher MatcherFor(Plot plot, Portion[] portions, int part, LocalFrame frame)
    {
        var hints = Array.ConvertAll(portions, portion =>
            problem.Fleet[portion.Robot] is { Start: { } start } robot && robot.Part == part
                ? frame.ToLocal(start)
                : (Vec?)null
        );
        return new HintMatcher(plot, hints, frame, problem.Space, cancellation);
    }

    private Vec[][][] RunMethod(Plot plot, int attempt, IProgress<double> stage)
    {
        stage.Report(0);
        return problem.Options.Method == Method.HertLumelsky
            ? HertLumelskyMethod.Divide(plot, attempt, cancellation)
            : CompactMethod.Divide(plot, attempt, stage, cancellation);
    }

    /// <exception cref="PartitionFailedException">The regions break a promise.</exception>
    private Plan Certify(List<Vec[]>[] rings)
    {
        var verdict = Judge(rings);
        return widths.Measure(verdict.Plan ?? throw new PartitionFailedException(verdict.Violations[0].Message));
    }

    private Verdict Judge(List<Vec[]>[] rings)
    {
        var graph = new EdgeGraph(rings, cancellation);
        return Fallbacks.Verification(
            verify: () => Verifier.Check(problem, Assembler.Assemble(graph, cancellation), cancellation),
            passes: verdict => verdict.Plan is not null,
            tryWeld: () => TryWeld(graph)
        );
    }

    private bool TryWeld(EdgeGraph graph) =>
        Welder.Weld(graph, WeldInUlps * problem.Chart.Bounds.Ulp, problem.GivenPoints().Contains, cancellation);
}
