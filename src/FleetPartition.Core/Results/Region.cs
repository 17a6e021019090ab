namespace FleetPartition.Core;

/// <summary>One robot's ground.</summary>
public sealed record Region
{
    /// <summary>The robot.</summary>
    public required string RobotId { get; init; }

    /// <summary>The ground: one shape, unless the region is in pieces.</summary>
    public required IReadOnlyList<Shape> Shapes { get; init; }

    /// <summary>The start as used: given, moved onto free ground, or chosen.</summary>
    public Position Start { get; init; }

    /// <summary>The robot's home as used. Set when that is not its start.</summary>
    public Position? Home { get; init; }

    /// <summary>The area.</summary>
    public double Area { get; init; }

    /// <summary>The area, with each zone counted at its effort.</summary>
    public double Work { get; init; }

    /// <summary>This region's part of all the work, from 0 to 1.</summary>
    public double Share { get; init; }

    /// <summary>The length of all its rings.</summary>
    public double Perimeter { get; init; }

    /// <summary>4π × area / perimeter²: 1 for a disc, near 0 for a thread.</summary>
    public double Compactness { get; init; }

    /// <summary>The regions that share a border with it, in the problem's order.</summary>
    public IReadOnlyList<Neighbour> Neighbours { get; init; } = [];

    /// <summary>
    /// The part of its area that the robot reaches without leaving it. Set when the robot's width is given.
    /// </summary>
    public double? ReachableShare { get; init; }

    /// <summary>The way from the start to the region. Set when starts are hints.</summary>
    public Approach? Approach { get; init; }

    /// <summary>What a coverage planner works out first. Set on request.</summary>
    public Coverage? Coverage { get; init; }

    /// <summary>The path that covers the region. Set on request.</summary>
    public Route? Route { get; init; }

    /// <summary>
    /// The ground with its borders moved out by half the overlap, or in by half the gap. Walls and obstacles stay where
    /// they are. Set when an overlap or a gap is given.
    /// </summary>
    public IReadOnlyList<Shape>? Outline { get; init; }
}

/// <summary>A region next to another.</summary>
public sealed record Neighbour
{
    /// <summary>The robot that holds it.</summary>
    public required string RobotId { get; init; }

    /// <summary>The length of the shared border.</summary>
    public double BorderLength { get; init; }
}

/// <summary>The way round the obstacles from a robot's start to its region.</summary>
public sealed record Approach
{
    /// <summary>Where the robot enters its region: the start itself if that lies inside.</summary>
    public Position Entry { get; init; }

    /// <summary>The path from the start to the entry.</summary>
    public required IReadOnlyList<Position> Path { get; init; }

    /// <summary>The path's length.</summary>
    public double Length { get; init; }
}
