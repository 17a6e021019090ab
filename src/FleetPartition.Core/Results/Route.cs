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

    /// <summary>The time of all sorties and of the service between them.</summary>
    public double Time { get; init; }

    /// <summary>The angle turned, left or right, in units of 180 degrees.</summary>
    public double Turns { get; init; }

    /// <summary>The part of the region's unfinished ground that the fleet's routes cover, from 0 to 1.</summary>
    public double CoveredShare { get; init; }
}

/// <summary>A stretch of a route that is all work or all transit.</summary>
public sealed record Leg
{
    /// <summary>Whether the robot works here. It then covers a disc as wide as its swath.</summary>
    public bool Working { get; init; }

    /// <summary>Two or more points, joined by straight lines.</summary>
    public required IReadOnlyList<Position> Path { get; init; }

    /// <summary>When it begins, in seconds since the route began. A stop for service lies between two legs.</summary>
    public double StartTime { get; init; }

    /// <summary>The seconds that it takes, with the turn onto it.</summary>
    public double Time { get; init; }
}

/// <summary>The legs that a robot drives from its start without a stop for service.</summary>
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
}
