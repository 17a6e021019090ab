namespace FleetPartition.Core;

/// <summary>A verified division of a workspace.</summary>
/// <remarks>Lengths and areas are in metres and square metres, or in the frame's unit when it is planar.</remarks>
public sealed record Partition
{
    /// <summary>One region a robot, in the problem's order.</summary>
    public required IReadOnlyList<Region> Regions { get; init; }

    /// <summary>What the coordinates mean.</summary>
    public Frame Frame { get; init; }

    /// <summary>The area divided, after any safety margin and parts left out.</summary>
    public double Area { get; init; }

    /// <summary>The length of all borders between regions.</summary>
    public double BorderLength { get; init; }

    /// <summary>The largest gap between a share asked for and a share given.</summary>
    public double WorstShareError { get; init; }

    /// <summary>What was changed in the input, and which promises were relaxed.</summary>
    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>The work that changes hands, when there was a plan in force.</summary>
    public IReadOnlyList<HandOver> HandOvers { get; init; } = [];

    /// <summary>The parts of the workspace that no robot covers, when robots are kept in their parts.</summary>
    public IReadOnlyList<Shape> PartsLeftOut { get; init; } = [];

    /// <summary>The area given up to the safety margin.</summary>
    public double MarginArea { get; init; }

    /// <summary>What the routes achieve together. Set when the regions have routes.</summary>
    public RouteSummary? RouteSummary { get; init; }
}

/// <summary>Something that the caller should know about an answer.</summary>
public sealed record Notice
{
    /// <summary>A stable name, in UPPER_SNAKE case. Later releases may add names.</summary>
    public required string Code { get; init; }

    /// <summary>The same, for a person.</summary>
    public required string Message { get; init; }

    /// <summary>The robots concerned.</summary>
    public IReadOnlyList<string> RobotIds { get; init; } = [];

    /// <summary>The place concerned, if there is one.</summary>
    public Position? Place { get; init; }
}

/// <summary>Ground that passes from one robot to another.</summary>
public sealed record HandOver
{
    /// <summary>The robot that held it.</summary>
    public required string FromRobotId { get; init; }

    /// <summary>The robot that holds it now.</summary>
    public required string ToRobotId { get; init; }

    /// <summary>Its area, with each zone counted at its effort.</summary>
    public double Work { get; init; }

    /// <summary>Where it lies.</summary>
    public IReadOnlyList<Shape> Shapes { get; init; } = [];
}
