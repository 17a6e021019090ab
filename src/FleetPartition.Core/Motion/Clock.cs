using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>How long a robot takes. Every second that planning uses or states is worked out here.</summary>
/// <param name="vehicle">The robot.</param>
/// <param name="frame">The frame of the points that it is given.</param>
/// <param name="efforts">The zones that slow its work.</param>
/// <param name="start">Where its route begins, in the chart's coordinates.</param>
/// <param name="home">Where it is serviced, in the same.</param>
internal sealed class Clock(Vehicle vehicle, RouteFrame frame, EffortMap efforts, Vec start, Vec home)
{
    /// <summary>A step shorter than this part of the swath is no change of heading.</summary>
    private const double ShortestTurningStep = 1e-6;

    private readonly Vec startInFrame = frame.FromChart(start);
    private readonly Vec homeInFrame = frame.FromChart(home);

    public Vehicle Vehicle => vehicle;

    /// <summary>A point as the answer has it, since times are true for those. The start and the home come back bit for bit.</summary>
    public Vec ToChart(Vec point) =>
        point.DistanceTo(homeInFrame) <= 2 * frame.Tolerance ? home
        : point.DistanceTo(startInFrame) <= 2 * frame.Tolerance ? start
        : frame.ToChart(point);

    /// <summary>The turn towards a waypoint and the drive there, beginning at some time.</summary>
    /// <param name="from">The robot's point in the frame, and its heading in the chart.</param>
    /// <param name="to">The waypoint.</param>
    /// <param name="begin">The time.</param>
    public Segment Drive(Pose from, Waypoint to, double begin)
    {
        var (a, b) = (ToChart(from.Point), ToChart(to.Point));
        var length = frame.Surface.Length(a, b);
        var heading = length > ShortestTurningStep * vehicle.Swath ? b - a : from.Heading;
        var units = frame.Surface.UnitsAt(a.Y);
        var halfTurns = Steering.HalfTurns(
            new Vec(from.Heading.X * units.X, from.Heading.Y * units.Y),
            new Vec(heading.X * units.X, heading.Y * units.Y)
        );
        var effort = to.Working ? efforts.Along(from.Point, to.Point) : 1;
        var departure = begin + vehicle.TurnTime * halfTurns;
        return new Segment(to.Working ? Activity.Work : Activity.Transit, from.Point, new Pose(to.Point, heading))
        {
            Begin = begin,
            End = departure + length * effort / vehicle.Speed,
            Length = length,
            HalfTurns = halfTurns,
            BeginsLeg = to.BeginsLeg,
        };
    }

    /// <summary>About how long a way takes. Searches use this, and no answer states it.</summary>
    public double Estimate(Travel travel) => travel.Length / vehicle.Speed + travel.HalfTurns * vehicle.TurnTime;

    /// <summary>A stop for service, beginning at some time.</summary>
    public Segment Service(Pose at, double begin) =>
        new(Activity.Service, at.Point, at) { Begin = begin, End = begin + vehicle.ServiceTime };

    /// <summary>The time of a path, for a robot that faces some way in the chart before it.</summary>
    public double TimeOf(Vec heading, IReadOnlyList<Waypoint> path)
    {
        var (pose, time) = (new Pose(path[0].Point, heading), 0.0);
        for (var i = 1; i < path.Count; i++)
        {
            var segment = Drive(pose, path[i], time);
            (pose, time) = (segment.To, segment.End);
        }

        return time;
    }
}
