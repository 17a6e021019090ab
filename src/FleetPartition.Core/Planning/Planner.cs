using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Compact;
using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.HertLumelsky;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Verification;

namespace FleetPartition.Core.Planning;

/// <summary>Finds regions that pass verification: the plan in force if it still does, or else the method's.</summary>
internal sealed class Planner(CleanProblem problem, ProgressMeter progress, CancellationToken cancellation)
{
    /// <summary>Rounding to the caller's coordinates moves a point by under one unit in the last place.</summary>
    private const double WeldInUlps = 2;

    public VerifiedPlan Plan()
    {
        if (PlanInForce.IfItMayStay(problem, cancellation) is { } unchanged)
            return unchanged;

        var portions = Allotment.Of(problem, cancellation);
        return Fallbacks.Attempts(attempt => Certify(Divide(portions, attempt)), FallbackLog.IsStrict);
    }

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
            var plot = PlotBuilder.Build(problem, index, portions[index], frame, cancellation);
            var doneAfter = done + portions[index].Length - 1;
            var stage = progress.Between(done / cuts, doneAfter / cuts);
            done = doneAfter;
            var regions =
                problem.Options.StartMode == StartMode.Hint
                    ? new HintMatcher(plot, Hints(portions[index], index, frame), cancellation).Divide(each =>
                        RunMethod(each, attempt, stage)
                    )
                    : RunMethod(plot, attempt, stage);
            foreach (var (portion, region) in portions[index].Zip(regions))
                rings[portion.Robot].AddRange(region.Select(ring => Array.ConvertAll(ring, frame.ToWorld)));
        }

        return rings;
    }

    private Vec?[] Hints(Portion[] portions, int part, LocalFrame frame) =>
        Array.ConvertAll(portions, portion =>
            problem.Fleet[portion.Robot] is { Start: { } start } robot && robot.Part == part
                ? frame.ToLocal(start)
                : (Vec?)null
        );

    private Vec[][][] RunMethod(Plot plot, int attempt, IProgress<double> stage)
    {
        stage.Report(0);
        return problem.Options.Method == Method.HertLumelsky
            ? HertLumelskyMethod.Divide(plot, attempt, cancellation)
            : CompactMethod.Divide(plot, attempt, stage, cancellation);
    }

    /// <exception cref="PartitionFailedException">The regions break a promise.</exception>
    private VerifiedPlan Certify(List<Vec[]>[] rings)
    {
        var graph = new EdgeGraph(rings, cancellation);
        var verdict = Fallbacks.Verification(
            verify: () => Verifier.Check(problem, Assembler.Assemble(graph, cancellation), cancellation),
            passes: verdict => verdict.Plan is not null,
            tryWeld: () => TryWeld(graph)
        );
        return verdict.Plan ?? throw new PartitionFailedException(verdict.Violations[0].Message);
    }

    private bool TryWeld(EdgeGraph graph)
    {
        HashSet<Vec> given =
        [
            .. problem.Ground.Rings.SelectMany(ring => ring),
            .. problem.Fleet.Select(robot => robot.Start).OfType<Vec>(),
        ];
        return Welder.Weld(graph, WeldInUlps * problem.Chart.Bounds.Ulp, given.Contains, cancellation);
    }
}
