namespace FleetPartition.Core;

/// <summary>Ground to divide, and the robots to divide it between.</summary>
public sealed record Problem
{
    /// <summary>The ground.</summary>
    public required Workspace Workspace { get; init; }

    /// <summary>
    /// The fleet. Regions come back in this order. It may be empty if <see cref="PartitionOptions.MaxArea"/> is set.
    /// </summary>
    public required IReadOnlyList<Robot> Robots { get; init; }

    /// <summary>How to divide.</summary>
    public PartitionOptions Options { get; init; } = new();

    /// <summary>The plan in force, from which as little work as possible is moved. Empty for a fresh plan.</summary>
    public IReadOnlyList<PreviousRegion> PreviousRegions { get; init; } = [];

    /// <summary>The plan in force as the last answer itself. Give this or <see cref="PreviousRegions"/>.</summary>
    public Partition? PreviousPlan { get; init; }

    /// <summary>
    /// How far robots have got along their routes in <see cref="PreviousPlan"/>. A robot that is left out has not moved.
    /// </summary>
    public IReadOnlyList<RobotProgress> Progress { get; init; } = [];

    /// <summary>The regions of the plan in force, however it was given.</summary>
    internal IEnumerable<PreviousRegion> RegionsInForce =>
        PreviousPlan?.Regions.Select(region => new PreviousRegion { RobotId = region.RobotId, Shapes = region.Shapes })
        ?? PreviousRegions;
}

/// <summary>One robot of the fleet.</summary>
public sealed record Robot
{
    /// <summary>A name that no other robot of the problem has.</summary>
    public required string Id { get; init; }

    /// <summary>
    /// Where it stands. Null means where its progress ends, or else its home. With neither, it may be placed anywhere.
    /// </summary>
    public Position? Start { get; init; }

    /// <summary>Where it is serviced, and where its route ends. Null means its start.</summary>
    public Position? Home { get; init; }

    /// <summary>A positive weight. The robot's share is its capacity over the fleet's.</summary>
    public double Capacity { get; init; } = 1;

    /// <summary>The width that it works, centred on its path. Null takes the fleet's.</summary>
    public double? Swath { get; init; }

    /// <summary>The length that it drives in a second. Null takes the fleet's.</summary>
    public double? Speed { get; init; }

    /// <summary>The seconds that it loses in turning by 180 degrees. Null takes the fleet's.</summary>
    public double? TurnTime { get; init; }

    /// <summary>The seconds that it can be away from its home. Null takes the fleet's.</summary>
    public double? Endurance { get; init; }

    /// <summary>The seconds that it spends at its home between sorties. Null takes the fleet's.</summary>
    public double? ServiceTime { get; init; }

    /// <summary>The most area that it takes, with zones counted at their effort. Null takes the fleet's.</summary>
    public double? MaxArea { get; init; }

    /// <summary>
    /// The seconds that it can still be away when it is ready. Null means all its endurance, less what its progress used.
    /// </summary>
    public double? EnduranceLeft { get; init; }

    /// <summary>The seconds until it can set out. Null means 0, unless its progress shows it in service.</summary>
    public double? ReadyIn { get; init; }
}

/// <summary>A robot's region in the plan in force. The robot need not be in the fleet any more.</summary>
public sealed record PreviousRegion
{
    /// <summary>The robot that holds the region.</summary>
    public required string RobotId { get; init; }

    /// <summary>The region.</summary>
    public required IReadOnlyList<Shape> Shapes { get; init; }
}

/// <summary>How far a robot has driven. The robot need not be in the fleet any more.</summary>
public sealed record RobotProgress
{
    /// <summary>The robot.</summary>
    public required string RobotId { get; init; }

    /// <summary>The length from the beginning of its route in the plan in force, transit included.</summary>
    public required double Length { get; init; }
}
