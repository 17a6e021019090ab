using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Routing.Refining;

/// <summary>What a robot does along a segment.</summary>
internal enum Purpose
{
    /// <summary>It does not work here.</summary>
    Transit,

    /// <summary>It drives from one track to the next, and works if that covers anything.</summary>
    Link,

    /// <summary>It works.</summary>
    Track,
}

/// <summary>A point of a path, with what is done on the way to it.</summary>
internal readonly record struct Step(Vec Point, Purpose Purpose)
{
    public bool Works => Purpose != Purpose.Transit;

    public Waypoint Waypoint => new(Point, Works);

    public static IEnumerable<Step> InTransit(IEnumerable<Vec> path) =>
        path.Select(point => new Step(point, Purpose.Transit));

    /// <summary>The steps without the points that are no corner, and at which work neither begins nor ends.</summary>
    /// <param name="steps">A path.</param>
    /// <param name="tolerance">Points this close together are one point.</param>
    public static List<Step> Straightened(IEnumerable<Step> steps, double tolerance)
    {
        List<Step> path = [];
        foreach (var step in steps)
        {
            if (path.Count > 0 && path[^1].Point.DistanceTo(step.Point) <= tolerance)
                continue;
            var goesStraightOn =
                path.Count > 1
                && path[^1].Works == step.Works
                && path[^1].Point.DistanceToSegment(path[^2].Point, step.Point) <= tolerance / 4;
            if (goesStraightOn)
                path[^1] = path[^1].Purpose == Purpose.Track ? step with { Purpose = Purpose.Track } : step;
            else
                path.Add(step);
        }

        return path;
    }
}
