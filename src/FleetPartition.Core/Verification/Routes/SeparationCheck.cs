using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>Checks that robots which obey their conditions keep apart at any pace, and never wait for ever. It reads no times.</summary>
/// <remarks>
/// For each leg it works out how many legs of every robot are sure to be finished when that leg begins. Two legs that come
/// too near must then be sure to follow each other. A leg that passes too near a place where another robot stops must be
/// sure to begin after that robot has left, or to end before it sets out for there.
/// </remarks>
internal sealed class SeparationCheck
{
    /// <summary>Robots that are already nearer than the separation keep this part of their distance.</summary>
    private const double OwnDistance = 0.9999;

    /// <summary>The same for a robot that has stopped beside a home, where the ground that it closes must leave that free.</summary>
    private const double BesideHome = 0.98;

    private readonly CleanProblem problem;
    private readonly Course course;
    private readonly FleetRobot[] fleet;
    private readonly Route[] routes;
    private readonly CancellationToken cancellation;
    private readonly double separation;
    private readonly Vec[] starts;
    private readonly Vec[] homes;
    private readonly Step[] steps;
    private readonly BoxTree tree;

    /// <summary>For each robot and leg, the legs of every other robot that are finished when it begins.</summary>
    private readonly List<int[]>[] finished;

    public SeparationCheck(
        CleanProblem problem,
        Course course,
        FleetRobot[] fleet,
        Route[] routes,
        CancellationToken cancellation
    )
    {
        this.problem = problem;
        this.course = course;
        this.fleet = fleet;
        this.routes = routes;
        this.cancellation = cancellation;
        separation = problem.Options.Separation;
        starts = Array.ConvertAll(fleet, robot => Measured(robot.Stand));
        homes = Array.ConvertAll(fleet, robot => Measured(robot.LostHome?.Stand ?? robot.HomeStand));
        steps =
        [
            .. from route in routes.Index()
            from leg in route.Item.Legs.Index()
            from step in Edge.OfPath(Array.ConvertAll(problem.Chart.ToRing(leg.Item.Path), Measured)).Index()
            select new Step(route.Index, leg.Index, step.Item, leg.Item.Path[step.Index]),
        ];
        tree = new BoxTree(Array.ConvertAll(steps, step => Box.Of(step.Edge.From, step.Edge.To)));
        finished = Array.ConvertAll(routes, _ => new List<int[]>());
    }

    public string? Fault() => FaultOfWaiting() ?? FaultOfPassing() ?? FaultOfStanding() ?? FaultAtStoppedRobots();

    private Vec Measured(Vec chartPoint) => course.Shortened(course.ToPlane(chartPoint));

    private string? FaultOfWaiting()
    {
        var indexOf = fleet.Index().ToDictionary(each => each.Item.Id, each => each.Index, StringComparer.Ordinal);
        bool CanBeMet(Condition condition) =>
            indexOf.TryGetValue(condition.RobotId, out var other)
            && condition.Legs >= 1
            && condition.Legs <= finished[other].Count;
        for (var hasMoved = true; hasMoved; )
        {
            cancellation.ThrowIfCancellationRequested();
            hasMoved = false;
            foreach (var (legs, known) in routes.Select(route => route.Legs).Zip(finished))
            {
                for (; known.Count < legs.Count && legs[known.Count].After.All(CanBeMet); hasMoved = true)
                {
                    var counts = known.Count > 0 ? known[^1] : new int[fleet.Length];
                    foreach (
                        var (other, count) in legs[known.Count]
                            .After.Select(condition => (indexOf[condition.RobotId], condition.Legs))
                    )
                    {
                        counts = [.. counts.Zip(finished[other][count - 1], Math.Max)];
                        counts[other] = Math.Max(counts[other], count);
                    }

                    known.Add(counts);
                }
            }
        }

        string[] stuck =
        [
            .. fleet.Where((_, robot) => finished[robot].Count < routes[robot].Legs.Count).Select(robot => robot.Id),
        ];
        return stuck.Length > 0 ? $"The robots {Robots(stuck)} would wait for ever." : null;
    }

    /// <summary>Whether a leg of one robot begins only after a leg of another has ended. Either may lie past its route.</summary>
    private bool Follows(int robot, int leg, int other, int otherLeg) =>
        leg >= 0 && finished[robot][leg][other] > otherLeg;

    private string? FaultOfPassing()
    {
        List<int> near = [];
        foreach (var one in steps)
        {
            cancellation.ThrowIfCancellationRequested();
            tree.Near(one.Edge.From, one.Edge.To, separation, near);
            foreach (var index in near)
            {
                var other = steps[index];
                var mayCoincide =
                    other.Robot > one.Robot
                    && !Follows(one.Robot, one.Leg, other.Robot, other.Leg)
                    && !Follows(other.Robot, other.Leg, one.Robot, one.Leg);
                if (mayCoincide && one.Edge.DistanceTo(other.Edge) < separation)
                    return Meeting(fleet[other.Robot].Id, one);
            }
        }

        return null;
    }

    private string? FaultOfStanding()
    {
        foreach (var (robot, route) in routes.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var whenParked = WhenParked(robot);
            for (var done = 0; done <= route.Legs.Count; done++)
            {
                var point = done == 0 ? starts[robot] : Measured(problem.Chart.ToVec(route.Legs[done - 1].Path[^1]));
                var least = point.DistanceTo(homes[robot]) <= course.Tolerance ? whenParked : separation;
                foreach (var index in StepsNear(point, least))
                {
                    var step = steps[index];
                    var isAway =
                        step.Robot == robot
                        || Follows(step.Robot, step.Leg, robot, done)
                        || Follows(robot, done - 1, step.Robot, step.Leg);
                    if (!isAway && !(done == 0 && IsParting(index, point)))
                        return Meeting(fleet[robot].Id, step);
                }
            }
        }

        return null;
    }

    /// <summary>The rules for crowded docks hold for a robot that has stopped at one.</summary>
    private string? FaultAtStoppedRobots()
    {
        foreach (var stopped in problem.Stopped)
        {
            var point = Measured(problem.Chart.ToVec(stopped.Place));
            var nearestHome = homes.Min(point.DistanceTo);
            var least =
                IsPad(nearestHome) ? 0
                : nearestHome < separation / BesideHome ? BesideHome * Math.Min(nearestHome, separation)
                : separation;
            foreach (var index in StepsNear(point, least).Where(index => !IsParting(index, point)))
                return Meeting(stopped.RobotId, steps[index]);
        }

        return null;
    }

    /// <summary>On a shared pad a parked robot is absent, and at a crowded dock it keeps the docks' own distance.</summary>
    private double WhenParked(int robot)
    {
        var nearest = homes
            .Where((_, other) => other != robot)
            .Select(homes[robot].DistanceTo)
            .Append(double.PositiveInfinity)
            .Min();
        return IsPad(nearest) ? 0 : Math.Min(separation, OwnDistance * nearest);
    }

    private bool IsPad(double toNearestHome) =>
        toNearestHome < (course.Width > 0 ? Math.Min(course.Width, separation) : separation);

    /// <summary>Whether a step belongs to the first way of a robot that starts too near a point, and leads no nearer to that.</summary>
    private bool IsParting(int index, Vec point)
    {
        var (robot, _, edge, _) = steps[index];
        if (point.DistanceToSegment(edge.From, edge.To) < OwnDistance * point.DistanceTo(starts[robot]))
            return false;
        for (; index >= 0 && steps[index].Robot == robot; index--)
            if (OwnDistance * steps[index].Edge.From.DistanceTo(point) >= separation)
                return false;
        return true;
    }

    private List<int> StepsNear(Vec point, double distance)
    {
        List<int> near = [];
        tree.Near(point, point, distance, near);
        near.RemoveAll(index => point.DistanceToSegment(steps[index].Edge.From, steps[index].Edge.To) >= distance);
        return near;
    }

    private string Meeting(string id, Step step) =>
        $"Nothing keeps robot {Quoted(fleet[step.Robot].Id)} from robot {Quoted(id)} on its step from {Place(step.Place)}.";

    private readonly record struct Step(int Robot, int Leg, Edge Edge, Position Place);
}
