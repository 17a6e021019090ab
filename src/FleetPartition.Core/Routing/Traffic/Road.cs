using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Traffic;

/// <summary>A step of a route with its times, or a part of one. It lies in the units of <see cref="Road"/>.</summary>
/// <param name="Robot">The robot's index in the fleet.</param>
/// <param name="Edge">Where it lies.</param>
/// <param name="Mark">Where in the route it begins.</param>
/// <param name="Begin">When the robot begins to turn onto it.</param>
/// <param name="Departure">When it has turned.</param>
/// <param name="End">When it has arrived.</param>
internal readonly record struct Move(int Robot, Edge Edge, Mark Mark, double Begin, double Departure, double End);

/// <summary>A place in a route: a leg, one of its steps, and a part of that step's length.</summary>
internal readonly record struct Mark(int Leg, int Step, double Part);

/// <summary>The robots' places and steps, in units in which no distance is longer than it truly is.</summary>
internal sealed class Road
{
    /// <summary>The crowding of docks and starts allows their own distance, less this part for rounding.</summary>
    private const double Rounding = 1e-5;

    private readonly CleanProblem problem;
    private readonly Terrain terrain;

    /// <param name="problem">The problem. Each robot must have a start.</param>
    /// <param name="terrain">Its ground.</param>
    /// <param name="distance">How near two robots may come.</param>
    public Road(CleanProblem problem, Terrain terrain, double distance)
    {
        this.problem = problem;
        this.terrain = terrain;
        Distance = distance;
        Starts = Array.ConvertAll(problem.Fleet, robot => FromChart(robot.Stand));
        Homes = Array.ConvertAll(problem.Fleet, robot => FromChart(robot.LostHome?.Stand ?? robot.HomeStand));

        double ToNearestOther(Vec home, int robot) =>
            Homes.Where((_, other) => other != robot).Select(home.DistanceTo).Append(distance).Min();
        WhenParked =
        [
            .. Homes
                .Select(ToNearestOther)
                .Select(nearest =>
                    IsPad(nearest) ? 0
                    : nearest < distance ? (1 - Rounding) * nearest
                    : distance
                ),
        ];
    }

    public double Distance { get; }

    public Vec[] Starts { get; }

    public Vec[] Homes { get; }

    /// <summary>How near others may pass each robot while it is at home. It is 0 on a shared pad.</summary>
    public double[] WhenParked { get; }

    /// <summary>Whether two homes that lie so far apart are one pad.</summary>
    public bool IsPad(double apart) =>
        apart
        < (1 - Rounding) * (problem.Options.RobotWidth is > 0 and var width ? Math.Min(width, Distance) : Distance);

    public Vec FromChart(Vec point) => terrain.Frame.Shortened(terrain.Frame.FromChart(point));

    public Position ToPosition(Vec point) =>
        problem.Chart.ToPosition(terrain.Frame.ToChart(terrain.Frame.Lengthened(point)));

    /// <summary>How near others may pass a robot that stands at a point.</summary>
    public double Around(int robot, Vec point) =>
        point.DistanceTo(Homes[robot]) <= 4 * terrain.Frame.Tolerance ? WhenParked[robot] : Distance;

    /// <summary>The same at its start, for another robot that is only just leaving its own.</summary>
    public double AroundStart(int robot, int leaving) =>
        Math.Min(Around(robot, Starts[robot]), (1 - Rounding) * Starts[robot].DistanceTo(Starts[leaving]));

    /// <summary>The steps of a route, at the times that its legs state.</summary>
    public List<Move> StepsOf(int robot, Route route)
    {
        var clock = terrain.ClockOf(problem.Fleet[robot]);
        List<Move> steps = [];
        var heading = default(Vec);
        foreach (var (index, leg) in route.Legs.Index())
        {
            var (path, time) = (RouteMeter.PathOf([leg], problem), leg.StartTime);
            for (var i = 1; i < path.Length; i++)
            {
                var segment = clock.Drive(new Pose(path[i - 1].Point, heading), path[i], time);
                var edge = new Edge(terrain.Frame.Shortened(segment.From), terrain.Frame.Shortened(segment.To.Point));
                steps.Add(
                    new Move(
                        robot,
                        edge,
                        new Mark(index, i - 1, 0),
                        time,
                        time + clock.Estimate(new Travel(0, segment.HalfTurns)),
                        segment.End
                    )
                );
                (heading, time) = (segment.To.Heading, segment.End);
            }
        }

        return steps;
    }
}
