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
        var moves = Runs(trajectory.Segments, segment => segment.Activity == Activity.Service);
        foreach (var sortie in moves.Where(run => run[0].Activity != Activity.Service))
        {
            var firstLeg = legs.Count;
            legs.AddRange(Runs(sortie, segment => segment.Activity == Activity.Work).Select(LegOf));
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

        return new Route
        {
            Legs = legs,
            Sorties = sorties,
            Length = sorties.Sum(sortie => sortie.Length),
            Time = trajectory.Time,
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

    /// <summary>The segments, cut wherever the answer to a question changes.</summary>
    private static List<List<Segment>> Runs(IReadOnlyList<Segment> segments, Predicate<Segment> question)
    {
        List<List<Segment>> runs = [];
        foreach (var segment in segments)
        {
            if (runs.Count == 0 || question(runs[^1][0]) != question(segment))
                runs.Add([]);
            runs[^1].Add(segment);
        }

        return runs;
    }
}
