using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>Where a robot is, and which way it faces. A heading of no length is free.</summary>
internal readonly record struct Pose(Vec Point, Vec Heading);

/// <summary>What a way asks of any robot: its length, and the angle turned in units of 180 degrees.</summary>
internal readonly record struct Travel(double Length, double HalfTurns)
{
    public static Travel operator +(Travel one, Travel other) =>
        new(one.Length + other.Length, one.HalfTurns + other.HalfTurns);
}

/// <summary>What it costs to drive between poses, for a robot that turns on the spot.</summary>
/// <remarks>
/// Searches compare these costs, which are lengths: a second of turning counts as the length driven in it. The seconds
/// of an answer come from the <see cref="Clock"/>.
/// </remarks>
/// <param name="turnCost">The cost of turning by 180 degrees.</param>
/// <param name="shortestStep">A step no longer than this is rounding, and has no heading.</param>
internal sealed class Steering(double turnCost, double shortestStep)
{
    /// <summary>
    /// Even a robot that turns in no time should not weave, so a half turn costs at least these swaths.
    /// </summary>
    private const double LeastTurnCost = 1;

    public double TurnCost => turnCost;

    /// <summary>The steering of a vehicle on ground of some size.</summary>
    public static Steering Of(Vehicle vehicle, double size, double shortestStep) =>
        new(Math.Max(vehicle.TurnTime * vehicle.Speed, LeastTurnCost * Math.Min(vehicle.Swath, size)), shortestStep);

    /// <summary>The angle between two directions, in half turns. A direction of no length makes none.</summary>
    public static double HalfTurns(Vec from, Vec to)
    {
        var (across, along) = (Math.Abs(from.Cross(to)), from.Dot(to));
        return across == 0 && along >= 0 ? 0 : Math.Atan2(across, along) / Math.PI;
    }

    /// <summary>A path with the turns onto it and off it, for a search that compares robots which steer differently.</summary>
    public static Travel TravelOf(Vec headingBefore, ReadOnlySpan<Vec> path, Vec headingAfter, double shortestStep)
    {
        var length = new Steering(turnCost: 0, shortestStep).Cost(path);
        return new(length, new Steering(turnCost: 1, shortestStep).Cost(headingBefore, path, headingAfter) - length);
    }

    /// <summary>The cost between two poses with nothing in the way. No other path is shorter, or turns less.</summary>
    public double Cost(Pose from, Pose to) => Cost(from.Heading, [from.Point, to.Point], to.Heading);

    /// <summary>The cost of a path that begins and ends with any heading.</summary>
    public double Cost(ReadOnlySpan<Vec> path) => Cost(default, path, default);

    /// <summary>The cost of a path, with the turns onto it and off it.</summary>
    public double Cost(Vec headingBefore, ReadOnlySpan<Vec> path, Vec headingAfter)
    {
        var heading = headingBefore;
        var cost = 0.0;
        for (var i = 1; i < path.Length; i++)
        {
            var step = path[i] - path[i - 1];
            var length = step.Length;
            if (length <= shortestStep)
                continue;
            cost += length + turnCost * HalfTurns(heading, step);
            heading = step;
        }

        return cost + turnCost * HalfTurns(heading, headingAfter);
    }
}
