namespace FleetPartition.Core;

/// <summary>The union of the areas and the corridors, less the obstacles.</summary>
public sealed record Workspace
{
    /// <summary>The ground. Holes are obstacles.</summary>
    public required IReadOnlyList<Shape> Areas { get; init; }

    /// <summary>Ground along lines, beside the areas or in place of them.</summary>
    public IReadOnlyList<Corridor> Corridors { get; init; } = [];

    /// <summary>Ground to leave out. Obstacles may overlap, touch or stick out.</summary>
    public IReadOnlyList<Shape> Obstacles { get; init; } = [];

    /// <summary>Ground that takes more or less work than its area. Where zones overlap, the later one holds.</summary>
    public IReadOnlyList<Zone> Zones { get; init; } = [];

    /// <summary>What robots really drove at work. The ground under it is finished, whatever the zones say.</summary>
    public IReadOnlyList<Track> Tracks { get; init; } = [];

    /// <summary>What the coordinates mean.</summary>
    public Frame Frame { get; init; }
}

/// <summary>The ground along a line, with flat ends and round bends. Lines that meet end to end make a bend.</summary>
public sealed record Corridor
{
    /// <summary>The centre line: two or more points.</summary>
    public required IReadOnlyList<Position> Line { get; init; }

    /// <summary>The whole width, half on each side.</summary>
    public required double Width { get; init; }
}

/// <summary>Ground that counts a multiple of its area.</summary>
public sealed record Zone
{
    /// <summary>Where the zone lies. It may stick out of the workspace.</summary>
    public required IReadOnlyList<Shape> Shapes { get; init; }

    /// <summary>The work in one unit of area: 1 is ordinary ground, 0 is finished.</summary>
    public required double Effort { get; init; }
}

/// <summary>A recorded line along which a robot has worked. It covers a disc at each of its points.</summary>
public sealed record Track
{
    /// <summary>Where the robot's centre was: one or more points.</summary>
    public required IReadOnlyList<Position> Line { get; init; }

    /// <summary>The width that it worked.</summary>
    public required double Width { get; init; }
}

/// <summary>What coordinates mean.</summary>
public enum Frame
{
    /// <summary>A plane, in any one unit of length.</summary>
    Planar,

    /// <summary>Longitude and latitude. Lengths are in metres, and areas in square metres on the ellipsoid.</summary>
    Wgs84,
}
