using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Routing;

/// <summary>States a trajectory as a route: legs and sorties in the caller's coordinates, with their figures.</summary>
internal static class RouteMeter
{
    public static Route Of(Trajectory trajectory, Clock clock, Chart chart)
    {
        List<Leg> legs = [];
        List<Sortie> sorties = [];
        var moves = Runs(trajectory.Segments, (one, next) =>
            (one.Activity == Activity.Service) != (next.Activity == Activity.Service)
        );
        foreach (var sortie in moves.Where(run => run[0].Activity != Activity.Service))
        {
            var firstLeg = legs.Count;
            legs.AddRange(Runs(sortie, (one, next) => one.Activity != next.Activity || next.BeginsLeg).Select(LegOf));
            sorties.Add(
                new Sortie
                {
                    FirstLeg = firstLeg,
                    LegCount = legs.Count - firstLeg,
                    Length = sortie.Sum(segment => segment.Length),
                    Time = sortie[^1].End - sortie[0].Begin,
                }
            );
        }

        var vehicle = clock.Vehicle;
        var endurance = trajectory.Segments is [{ Activity: Activity.Service }, ..]
            ? vehicle.Endurance
            : vehicle.EnduranceLeft;
        return new Route
        {
            Swath = vehicle.Swath,
            EnduranceLeft = double.IsFinite(endurance) ? endurance : null,
            Legs = legs,
            Sorties = sorties,
            Length = sorties.Sum(sortie => sortie.Length),
            Time = legs.Count == 0 ? 0 : trajectory.Time,
            Turns = trajectory.Segments.Sum(segment => segment.HalfTurns),
        };

        Leg LegOf(List<Segment> steps)
        {
            var points = steps.Select(step => step.To.Point).Prepend(steps[0].From);
            return new Leg
            {
                Working = steps[0].Activity == Activity.Work,
                Path = [.. points.Select(point => chart.ToPosition(clock.ToChart(point)))],
                StartTime = steps[0].Begin,
                Time = steps[^1].End - steps[0].Begin,
            };
        }
    }

    /// <summary>A route with the figures that a clock gives it. Its legs keep their points, bit for bit.</summary>
    /// <param name="sorties">The legs of each sortie. A first one with none stands for a service before the robot sets out.</param>
    /// <param name="clock">The robot's clock.</param>
    /// <param name="problem">The problem, for its frames.</param>
    public static Route Timed(IReadOnlyList<Leg[]> sorties, Clock clock, CleanProblem problem)
    {
        var paths = sorties.Select(legs => legs.Length > 0 ? PathOf(legs, problem) : PathOf(sorties[1], problem)[..1]);
        var route = Of(new Trajectory(clock, paths), clock, problem.Chart);
        var legs = sorties
            .SelectMany(sortie => sortie)
            .Zip(route.Legs, (leg, timed) => leg with { StartTime = timed.StartTime, Time = timed.Time });
        return route with { Legs = [.. legs] };
    }

    /// <summary>Some legs that follow each other, as one path in the frame of routes.</summary>
    public static Waypoint[] PathOf(IEnumerable<Leg> legs, CleanProblem problem) =>
        [
            .. from leg in legs.Index()
            from point in problem.Chart.ToRing(leg.Item.Path).Index()
            where leg.Index == 0 || point.Index > 0
            select new Waypoint(problem.Space.Frame.FromChart(point.Item), leg.Item.Working)
            {
                BeginsLeg = point.Index == 1,
            },
        ];

    /// <summary>The segments, cut between each two for which a test holds.</summary>
    private static List<List<Segment>> Runs(IReadOnlyList<Segment> segments, Func<Segment, Segment, bool> isCut)
    {
        List<List<Segment>> runs = [];
        foreach (var segment in segments)
        {
            if (runs.Count == 0 || isCut(runs[^1][^1], segment))
                runs.Add([]);
            runs[^1].Add(segment);
        }

        return runs;
    }
}
