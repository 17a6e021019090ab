using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Refining;
using FleetPartition.Core.Routing.Space;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Routing;

/// <summary>Makes a route of one robot's path: cuts it into sorties and times it.</summary>
/// <param name="problem">The problem.</param>
/// <param name="terrain">Its ground.</param>
/// <param name="index">The robot's index in the fleet.</param>
/// <param name="start">Its start on the ground, in the chart's coordinates.</param>
/// <param name="transit">Its ways home.</param>
internal sealed class RouteTimer(CleanProblem problem, Terrain terrain, int index, Vec start, Transit transit)
{
    private readonly FleetRobot robot = problem.Fleet[index] with { Start = start };
    private readonly bool endsAnywhere = problem.Options.RouteEnd == RouteEnd.Anywhere;

    public RegionRoute Route(List<Step> steps, DrivingRules rules)
    {
        var clock = terrain.ClockOf(robot);
        var splitter = new SortieSplitter(rules, transit, clock, endsAnywhere);
        if (splitter.Split(steps) is not { } trajectory)
            return new RegionRoute(new Route { Legs = [] }, TooShort(splitter));
        return new RegionRoute(RouteMeter.Of(trajectory, clock, problem.Chart))
        {
            HasShortStep = trajectory.Segments.Any(step =>
                step.Activity != Activity.Service && step.Length < rules.Swath / 10
            ),
        };
    }

    /// <summary>The way home, which has no legs if the robot is there or may stay out.</summary>
    public RegionRoute WithoutWork(Territory territory, CancellationToken cancellation)
    {
        var clock = terrain.ClockOf(robot);
        var splitter = new SortieSplitter(terrain.RulesOf(territory, cancellation), transit, clock, endsAnywhere);
        var trajectory = new Trajectory(clock, endsAnywhere ? [] : [splitter.StraightHome()]);
        return new RegionRoute(RouteMeter.Of(trajectory, clock, problem.Chart));
    }

    private InvalidProblemException TooShort(SortieSplitter splitter)
    {
        var (id, endurance) = (robot.Id, robot.Vehicle!.Endurance);
        var field = $"robots[{index}].endurance";
        if (splitter.OutOfRange is not { } point)
            return Refusal(
                "ENDURANCE_TOO_SHORT",
                field,
                $"With an endurance of {endurance} s, "
                    + $"robot {Quoted(id)} would need more than the limit of {SortieSplitter.MostSorties} sorties.",
                id
            );

        var place = problem.Chart.ToPosition(terrain.Frame.ToChart(point));
        return Refusal(
            "ENDURANCE_TOO_SHORT",
            field,
            $"Robot {Quoted(id)} has an endurance of {endurance} s, which leaves no time to work at "
                + $"{Place(place)} in its region. The way there and back takes {splitter.RoundTrip(point):G4} s.",
            id,
            place
        );
    }
}
