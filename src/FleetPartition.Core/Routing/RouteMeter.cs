using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing;

/// <summary>Puts sorties into the caller's coordinates as legs, and measures them there.</summary>
internal sealed class RouteMeter(CleanProblem problem, Terrain terrain, Machine machine, Vec start)
{
    /// <summary>A step shorter than this part of the swath is no change of heading.</summary>
    private const double ShortestTurningStep = 1e-6;

    private readonly List<Leg> legs = [];
    private Vec heading;
    private double turns;

    public Route Measure(List<List<Waypoint>> paths)
    {
        Sortie[] sorties = [.. paths.Select(AddSortie)];
        return new Route
        {
            Legs = legs,
            Sorties = sorties,
            Length = sorties.Sum(sortie => sortie.Length),
            Time = sorties.Sum(sortie => sortie.Time) + machine.ServiceTime * Math.Max(0, sorties.Length - 1),
            Turns = turns,
        };
    }

    private Sortie AddSortie(List<Waypoint> path)
    {
        var (firstLeg, turnsBefore) = (legs.Count, turns);
        var (length, weighted) = (0.0, 0.0);
        List<Position> points = [];
        var from = path[0].Point;
        foreach (var (to, working) in WithoutRepeats(path))
        {
            var (a, b) = (ToChart(from), ToChart(to));
            if (legs.Count == firstLeg || legs[^1].Working != working)
            {
                points = [problem.Chart.ToPosition(a)];
                legs.Add(new Leg { Working = working, Path = points });
            }
            points.Add(problem.Chart.ToPosition(b));
            var step = problem.Surface.Length(a, b);
            length += step;
            weighted += working ? step * terrain.Efforts.Along(from, to) : step;
            if (step > ShortestTurningStep * machine.Swath)
                TurnTo(a, b - a);
            from = to;
        }

        return new Sortie
        {
            FirstLeg = firstLeg,
            LegCount = legs.Count - firstLeg,
            Length = length,
            Time = weighted / machine.Speed + machine.TurnTime * (turns - turnsBefore),
        };
    }

    /// <summary>
    /// The waypoints after the first, without those that only rounding sets apart from the one before.
    /// </summary>
    private IEnumerable<Waypoint> WithoutRepeats(List<Waypoint> path)
    {
        var last = path[0].Point;
        foreach (var waypoint in path)
        {
            if (waypoint.Point.DistanceTo(last) <= terrain.Frame.Tolerance)
                continue;
            last = waypoint.Point;
            yield return waypoint;
        }
    }

    /// <summary>The start comes back bit for bit.</summary>
    private Vec ToChart(Vec point) =>
        point.DistanceTo(terrain.Frame.FromChart(start)) <= 2 * terrain.Frame.Tolerance
            ? start
            : terrain.Frame.ToChart(point);

    private void TurnTo(Vec place, Vec step)
    {
        var units = problem.Surface.UnitsAt(place.Y);
        turns += Polyline.Turn(
            new Vec(heading.X * units.X, heading.Y * units.Y),
            new Vec(step.X * units.X, step.Y * units.Y)
        );
        heading = step;
    }
}
