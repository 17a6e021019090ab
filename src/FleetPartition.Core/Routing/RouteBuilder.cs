using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Refining;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing;

/// <summary>Makes a robot's route of its work: joins the runs by the shortest ways, and cuts the whole into sorties.</summary>
internal static class RouteBuilder
{
    public static RegionRoute Build(CleanProblem problem, Terrain terrain, int robot, IEnumerable<Edge> work)
    {
        var territory = terrain.Everywhere(problem.Fleet[robot]);
        var transit = new Transit(terrain, territory);
        var rules = terrain.RulesOf(territory, problem.Overlay.Cancellation);
        var timer = new RouteTimer(problem, terrain, robot, problem.Fleet[robot].Start!.Value, transit);
        var runs = Runs.Joined(work);
        if (runs.Count == 0)
            return timer.WithoutWork(territory, problem.Overlay.Cancellation);

        List<Step> steps = [.. Step.InTransit([.. territory.Start.Way, territory.Start.Entry])];
        foreach (var run in runs)
        {
            var first = Beginning(run, steps[^1].Point, rules);
            steps.AddRange(Step.InTransit(transit.Path(steps[^1].Point, first).Skip(1)));
            steps.AddRange(run.Skip(1).Select(point => new Step(point, Purpose.Track)));
        }

        if (problem.Options.RouteEnd == RouteEnd.Start)
            steps.AddRange(Step.InTransit(transit.To(territory.Home, steps[^1].Point).Skip(1)));
        return timer.Route(new StepLengthener(rules, transit).Apply(steps, mayMoveWork: false), rules);
    }

    /// <summary>Where the way to a run would be too short to drive, the run begins a little later.</summary>
    private static Vec Beginning(Vec[] run, Vec from, DrivingRules rules)
    {
        var gap = from.DistanceTo(run[0]);
        var isTooShort =
            gap > rules.ShortestStep && gap < rules.LeastStep && run[0].DistanceTo(run[1]) > 3 * rules.LeastStep;
        return isTooShort ? run[0] + (run[1] - run[0]).Unit * (gap + rules.LeastStep) : run[0];
    }
}
