namespace FleetPartition.Core;

/// <summary>The path that a robot drives to cover its region. Times are in seconds.</summary>
public sealed record Route
{
    /// <summary>The legs in order. Each begins where the last ended. Empty if the robot has nothing in reach.</summary>
    public required IReadOnlyList<Leg> Legs { get; init; }

    /// <summary>The legs, grouped by the stops for service. A route with legs and no stop is one sortie.</summary>
    public IReadOnlyList<Sortie> Sorties { get; init; } = [];

    /// <summary>The length of all legs.</summary>
    public double Length { get; init; }

    /// <summary>The end of the last leg, or 0 if there is none.</summary>
    public double Time { get; init; }

    /// <summary>The angle turned, left or right, in units of 180 degrees.</summary>
    public double Turns { get; init; }

    /// <summary>The part of the region's unfinished ground that the fleet's routes cover, from 0 to 1.</summary>
    public double CoveredShare { get; init; }

    /// <summary>The width that the working legs cover. It is 0 in an answer of release 0.2.</summary>
    public double Swath { get; init; }

    /// <summary>The endurance with which the robot begins its first leg. Set when it has a limit.</summary>
    public double? EnduranceLeft { get; init; }

    /// <summary>False if this is the rest of the robot's route in the plan in force. Set in a re-plan of a shift.</summary>
    public bool? Changed { get; init; }

    internal Leg[][] LegsBySortie() =>
        [.. Sorties.Select(sortie => Legs.Skip(sortie.FirstLeg).Take(sortie.LegCount).ToArray())];
}

/// <summary>A stretch of a route that is all work or all transit.</summary>
public sealed record Leg
{
    /// <summary>Whether the robot works here. It then covers a disc as wide as its swath.</summary>
    public bool Working { get; init; }

    /// <summary>Two or more points, joined by straight lines.</summary>
    public required IReadOnlyList<Position> Path { get; init; }

    /// <summary>When it begins, in seconds from the request on. A wait or a stop for service lies between two legs.</summary>
    public double StartTime { get; init; }

    /// <summary>The seconds that it takes, with the turn onto it.</summary>
    public double Time { get; init; }

    /// <summary>With a separation, what must have happened before the robot begins it.</summary>
    public IReadOnlyList<Condition> After { get; init; } = [];
}

/// <summary>That another robot has finished some legs of its route in the same answer.</summary>
public sealed record Condition
{
    /// <summary>The other robot.</summary>
    public required string RobotId { get; init; }

    /// <summary>The number of its legs, counted from its first.</summary>
    public required int Legs { get; init; }
}

/// <summary>A robot that has left the fleet, and still stands in the others' way.</summary>
public sealed record StoppedRobot
{
    /// <summary>The robot.</summary>
    public required string RobotId { get; init; }

    /// <summary>Where it stands.</summary>
    public required Position Place { get; init; }
}

/// <summary>The legs that a robot drives without a stop for service.</summary>
public sealed record Sortie
{
    /// <summary>The index of its first leg in the route.</summary>
    public int FirstLeg { get; init; }

    /// <summary>The number of its legs.</summary>
    public int LegCount { get; init; }

    /// <summary>The length of its legs.</summary>
    public double Length { get; init; }

    /// <summary>The seconds that it takes, which are at most the robot's endurance.</summary>
    public double Time { get; init; }
}

/// <summary>What the routes of a fleet achieve together. Times are in seconds.</summary>
public sealed record RouteSummary
{
    /// <summary>The time of the slowest route.</summary>
    public double FinishTime { get; init; }

    /// <summary>The work in reach over the fleet's sum of swath times speed: no turns, travel or overlap.</summary>
    public double FloorTime { get; init; }

    /// <summary>The area of unfinished ground that no route covers, in reach or not.</summary>
    public double UncoveredArea { get; init; }

    /// <summary>The unfinished ground that its robot is too wide to cover.</summary>
    public IReadOnlyList<Shape> OutOfReach { get; init; } = [];

    /// <summary>The ground that was finished before these routes, by zones, tracks or progress.</summary>
    public IReadOnlyList<Shape> Finished { get; init; } = [];

    /// <summary>The part of the whole job that is done, from 0 to 1: the finished area, of all that is in reach.</summary>
    public double DoneShare { get; init; }

    /// <summary>The area of the narrow gaps beside zones and tracks that count as finished, over the whole shift.</summary>
    public double ForgivenArea { get; init; }

    /// <summary>
    /// The area of the specks that earlier routes of the shift left, and that count as finished. It is part of the 0.2%
    /// that a shift may leave.
    /// </summary>
    public double SkippedArea { get; init; }

    /// <summary>With a separation, the robots that the routes keep clear of. Each stays while requests give progress for it.</summary>
    public IReadOnlyList<StoppedRobot> StoppedRobots { get; init; } = [];
}
