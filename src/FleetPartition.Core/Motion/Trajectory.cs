using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>A point of a path, and whether the robot works on its way there.</summary>
internal readonly record struct Waypoint(Vec Point, bool Working)
{
    /// <summary>Whether the step to it begins a leg even if the robot goes on as before.</summary>
    public bool BeginsLeg { get; init; }
}

/// <summary>What a robot does during a segment.</summary>
internal enum Activity
{
    Work,
    Transit,
    Service,
}

/// <summary>A turn on the spot and the straight drive after it, or a stop.</summary>
/// <param name="Activity">What the robot does.</param>
/// <param name="From">Where it is at first.</param>
/// <param name="To">Where it is at the end, with its heading in the chart's coordinates.</param>
internal readonly record struct Segment(Activity Activity, Vec From, Pose To)
{
    /// <summary>In seconds from the request on.</summary>
    public double Begin { get; init; }

    public double End { get; init; }

    /// <summary>The true length driven.</summary>
    public double Length { get; init; }

    public double HalfTurns { get; init; }

    public bool BeginsLeg { get; init; }
}

/// <summary>Where a robot is and what it does, from when it is ready. Each segment begins when the last has ended.</summary>
internal sealed class Trajectory
{
    private readonly Clock clock;
    private readonly List<Segment> segments = [];
    private Pose pose;

    /// <summary>
    /// The robot drives each path as a sortie, and is serviced between them. A first path of one point stands for a
    /// service before it sets out.
    /// </summary>
    public Trajectory(Clock clock, IEnumerable<IReadOnlyList<Waypoint>> sorties)
    {
        this.clock = clock;
        foreach (var (index, path) in sorties.Index())
        {
            if (index == 0)
                pose = new Pose(path[0].Point, default);
            else
                Add(clock.Service(pose, Time));
            foreach (var waypoint in path.Skip(1))
                Add(clock.Drive(pose, waypoint, Time));
        }
    }

    public IReadOnlyList<Segment> Segments => segments;

    /// <summary>The end of the last segment.</summary>
    public double Time => segments.Count == 0 ? clock.Vehicle.ReadyIn : segments[^1].End;

    /// <summary>When the robot passes a point of a segment. At the first point, that is after its turn.</summary>
    public double TimeAt(int index, Vec point)
    {
        var segment = segments[index];
        if (point == segment.To.Point)
            return segment.End;
        var end = new Waypoint(segment.To.Point, segment.Activity == Activity.Work);
        return segment.End - clock.Drive(new Pose(point, segment.To.Heading), end, begin: 0).End;
    }

    private void Add(Segment segment)
    {
        segments.Add(segment);
        pose = segment.To;
    }
}
