using FleetPartition.Core;

namespace FleetPartition.Generators;

/// <summary>Runs a shift as a fleet controller would: it drives the routes, and asks again with the robots' progress.</summary>
public sealed class Controller
{
    private readonly TangentPlane plane;
    private readonly Dictionary<string, Position> homes;
    private readonly Dictionary<string, Position> places;
    private readonly List<RobotProgress> progress = [];
    private readonly Dictionary<string, double> waits = [];

    public Controller(Problem problem, Partition first)
    {
        Request = problem;
        Answer = first;
        plane = new TangentPlane(problem.Workspace);
        homes = first.Regions.ToDictionary(region => region.RobotId, region => region.Home ?? region.Start);
        places = first.Regions.ToDictionary(region => region.RobotId, region => region.Start);
    }

    /// <summary>The last request that was answered.</summary>
    public Problem Request { get; private set; }

    public Partition Answer { get; private set; }

    /// <summary>The seconds from the beginning of the shift to the last request.</summary>
    public double Now { get; private set; }

    /// <summary>Every step on which a robot has worked, with its swath.</summary>
    public List<Track> Worked { get; } = [];

    public double TimeLeft => Answer.RouteSummary!.FinishTime;

    /// <summary>Drives the routes in force from their beginning. Call it once for each answer.</summary>
    /// <param name="seconds">For how long.</param>
    /// <param name="paceOf">The part of its planned pace that a robot keeps. The default is 1.</param>
    public void Drive(double seconds, Func<string, double>? paceOf = null)
    {
        progress.Clear();
        waits.Clear();
        double[] paces = [.. Request.Robots.Select(robot => paceOf?.Invoke(robot.Id) ?? 1)];
        foreach (var (index, route) in Obeying(paces).Index())
            progress.Add(
                new()
                {
                    RobotId = Request.Robots[index].Id,
                    Length = Drive(Request.Robots[index], route, seconds * paces[index]),
                }
            );
        Now += seconds;
    }

    public void CarryHome(string id) => places[id] = homes[id];

    /// <summary>The next request, for some robots. One that is new to the shift has its start as its home.</summary>
    public Problem Next(IEnumerable<Robot> fleet) =>
        Request with
        {
            Robots =
            [
                .. fleet.Select(robot =>
                    homes.TryGetValue(robot.Id, out var home)
                        ? robot with
                        {
                            Start = places[robot.Id],
                            Home = home,
                            ReadyIn = waits.TryGetValue(robot.Id, out var wait) ? wait : null,
                        }
                        : robot
                ),
            ],
            PreviousPlan = Answer,
            Progress = [.. progress],
        };

    public void Accept(Problem request, Partition answer)
    {
        (Request, Answer) = (request, answer);
        foreach (var region in answer.Regions)
        {
            homes.TryAdd(region.RobotId, region.Start);
            places[region.RobotId] = region.Start;
        }
    }

    /// <summary>The routes with the waits that their conditions cause at some paces. Each is in its own robot's seconds.</summary>
    private IEnumerable<Route> Obeying(double[] paces)
    {
        Route[] routes = [.. Answer.Regions.Select(region => region.Route!)];
        if (Request.Options.Separation == 0 || Array.TrueForAll(paces, pace => pace == 1))
            return routes;

        // The pause before a leg with no condition is a service, which is kept.
        double Pause(int robot, int leg) =>
            routes[robot].Legs[leg].After.Count > 0
                ? 0
                : routes[robot].Legs[leg].StartTime
                    - (leg == 0 ? 0 : routes[robot].Legs[leg - 1].StartTime + routes[robot].Legs[leg - 1].Time);
        var begins = TrafficOracle.Begins(Answer, (robot, leg) =>
            (Pause(robot, leg) + routes[robot].Legs[leg].Time) / paces[robot]
        )!;
        return routes.Select(
            (route, robot) =>
                route with
                {
                    Legs =
                    [
                        .. route.Legs.Select(
                            (leg, i) => leg with { StartTime = begins[robot][i] * paces[robot] + Pause(robot, i) }
                        ),
                    ],
                }
        );
    }

    /// <summary>A controller knows how long a robot will still be in service, which its progress does not show.</summary>
    private void NoteWait(Robot robot, Route route, double seconds)
    {
        foreach (var first in route.Sorties.Select(sortie => sortie.FirstLeg))
        {
            var arrival = first == 0 ? 0 : route.Legs[first - 1].StartTime + route.Legs[first - 1].Time;
            var ready =
                first > 0 ? arrival + (robot.ServiceTime ?? Request.Options.ServiceTime ?? 0)
                : route.Legs[0].After.Count == 0 ? route.Legs[0].StartTime
                : robot.ReadyIn ?? 0;
            if (arrival <= seconds && seconds < route.Legs[first].StartTime)
                waits[robot.Id] = Math.Max(0, ready - seconds);
        }
    }

    /// <summary>Within a leg, each turn and each drive takes its part of the leg's stated time.</summary>
    private double Drive(Robot robot, Route route, double seconds)
    {
        var speed = robot.Speed ?? Request.Options.Speed ?? 1;
        var turnTime = robot.TurnTime ?? Request.Options.TurnTime ?? 0;
        NoteWait(robot, route, seconds);
        var (length, bearing) = (0.0, default(double?));
        foreach (var leg in route.Legs)
        {
            List<(Position From, Position To, double Length, double Turning)> steps = [];
            foreach (var (from, to) in leg.Path.Zip(leg.Path.Skip(1)))
            {
                var step = plane.Step(from, to);
                var next = double.Atan2Pi(step.Y, step.X);
                steps.Add(
                    (
                        from,
                        to,
                        double.Hypot(step.X, step.Y),
                        turnTime * Math.Abs(Math.IEEERemainder(next - (bearing ?? next), 2))
                    )
                );
                bearing = next;
            }

            var left = (seconds - leg.StartTime) * steps.Sum(step => step.Turning + step.Length / speed) / leg.Time;
            foreach (var step in steps)
            {
                var part =
                    seconds >= leg.StartTime + leg.Time ? 1 : Math.Min(1, (left - step.Turning) * speed / step.Length);
                if (part <= 0)
                    return length;
                var end =
                    part == 1
                        ? step.To
                        : new(double.Lerp(step.From.X, step.To.X, part), double.Lerp(step.From.Y, step.To.Y, part));
                if (leg.Working)
                    Worked.Add(new() { Line = [step.From, end], Width = route.Swath });
                var driven = plane.Step(step.From, end);
                length += double.Hypot(driven.X, driven.Y);
                places[robot.Id] = end;
                left -= step.Turning + step.Length / speed;
                if (part < 1)
                    return length;
            }
        }

        return route.Length;
    }
}
