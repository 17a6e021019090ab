using FleetPartition.Core;

namespace FleetPartition.Generators;

/// <summary>Gives random problems machines, and asks for routes.</summary>
public static class Missions
{
    /// <summary>The kinds of problem that <see cref="Mixed"/> goes through. Their number is prime to 40.</summary>
    private static readonly (Method Method, Extras Extras)[] Kinds =
    [
        (Method.Compact, Extras.None),
        (Method.HertLumelsky, Extras.None),
        (Method.Compact, Extras.Width),
        (Method.Compact, Extras.Zones),
        (Method.Compact, Extras.Hints),
        (Method.HertLumelsky, Extras.Parts | Extras.Margin),
        (Method.Compact, Extras.Parts | Extras.Zones),
        (Method.Compact, Extras.Width | Extras.Hints | Extras.Zones),
        (Method.Compact, Extras.Width | Extras.Parts | Extras.Margin),
    ];

    /// <summary>A problem with routes. Nine seeds in a row cover both methods and every extra.</summary>
    public static RandomCase Mixed(int seed)
    {
        var (method, extras) = Kinds[seed % Kinds.Length];
        return Cases.Of(seed, method, extras).WithRoutes(seed);
    }

    /// <summary>The same, with a method that takes zones.</summary>
    public static RandomCase ToReplan(int seed)
    {
        var extras = Kinds[seed % Kinds.Length].Extras;
        return Cases.Of(seed, Method.Compact, extras).WithRoutes(seed);
    }

    public static RandomCase WithRoutes(this RandomCase plain, int seed)
    {
        var random = new Random(~seed);
        var problem = plain.Problem;
        var plane = new TangentPlane(problem.Workspace);
        var ground = plane.Of(problem.Workspace.Areas);
        var swath = Math.Sqrt(ground.Area) / (4 + 30 * random.NextDouble());
        var speed = swath * (0.3 + random.NextDouble());
        var turnTime = random.Next(5) == 0 ? 0 : 15 * random.NextDouble();

        // No shortest way is longer than all walls and twice the diameter, or turns more often than the walls do.
        var longestWay =
            (ground.Length / 2 + ground.EnvelopeInternal.Diameter) / speed
            + turnTime * Math.Min(30, ground.NumPoints / 4.0);
        var options = problem.Options with
        {
            Routes = true,
            Swath = swath,
            Speed = speed,
            TurnTime = turnTime,
            RobotWidth =
                problem.Options.RobotWidth > 0
                    ? Math.Min(swath, Math.Sqrt(ground.Area) / 25) * (0.3 + random.NextDouble())
                    : 0,
            RouteEnd = random.Next(4) == 0 ? RouteEnd.Anywhere : RouteEnd.Start,
            SweepAngle = random.Next(5) == 0 ? 360 * random.NextDouble() - 180 : null,
            Endurance = random.Next(3) == 0 ? 2.2 * longestWay : null,
            ServiceTime = 60 * random.Next(3),
        };
        Robot[] robots =
        [
            .. problem.Robots.Select(robot =>
                random.Next(3) == 0 ? robot with { Swath = 1.5 * swath, Speed = 1.2 * speed } : robot
            ),
        ];
        return plain with { Problem = problem with { Robots = robots, Options = options } };
    }
}
