using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Planning;
using FleetPartition.Core.Routing.Space;
using FleetPartition.Core.Verification;

namespace FleetPartition.Core.Balancing;

/// <summary>Balances each team of a fleet on its own ground, and joins their plans.</summary>
internal static class FleetBalancer
{
    /// <exception cref="PartitionFailedException">No plan passed verification.</exception>
    public static TimedPlan Plan(
        CleanProblem problem,
        Terrain terrain,
        ProgressMeter progress,
        CancellationToken cancellation
    )
    {
        var teams = Teams.Of(problem, cancellation);
        TimedPlan PlanOf(Team team, int index)
        {
            var stage = progress.Between((double)index / teams.Length, (index + 1.0) / teams.Length);
            return new TimeBalancer(team, terrain, stage, cancellation).Plan();
        }

        TimedPlan[] plans = [.. teams.Select(PlanOf)];
        return ReferenceEquals(teams[0].Problem, problem) ? plans[0] : Joined(problem, teams, plans, cancellation);
    }

    private static TimedPlan Joined(
        CleanProblem problem,
        Team[] teams,
        TimedPlan[] plans,
        CancellationToken cancellation
    )
    {
        T[] OfFleet<T>(Func<TimedPlan, T[]> ofTeam) =>
            [
                .. teams
                    .Zip(plans, (team, plan) => team.Robots.Zip(ofTeam(plan)))
                    .SelectMany(pairs => pairs)
                    .OrderBy(pair => pair.First)
                    .Select(pair => pair.Second),
            ];

        // A border that ends on a cut between two teams is a vertex on one side only, until it is welded.
        var graph = new EdgeGraph([.. OfFleet(plan => plan.Plan.Regions).Select(region => region.Rings)], cancellation);
        Welder.Weld(graph, problem.Tolerance, problem.GivenPoints().Contains, cancellation);
        var regions = Assembler.Assemble(graph, cancellation);

        var shares = Array.ConvertAll(regions, region => problem.Work.Of(region) / problem.TotalWork);
        var shared = problem with
        {
            Fleet = [.. problem.Fleet.Zip(shares, (robot, share) => robot with { Capacity = share, Share = share })],
        };
        var verdict = Verifier.Check(shared, regions, cancellation);
        var verified = verdict.Plan ?? throw new PartitionFailedException(verdict.Violations[0].Message);
        return new TimedPlan(
            shared,
            new WidthCheck(shared).Measure(verified),
            OfFleet(plan => plan.Starts),
            OfFleet(plan => plan.Territories),
            OfFleet(plan => plan.Routes),
            plans[0].Style
        );
    }
}
