using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats;

/// <summary>What a map file does not say itself.</summary>
public sealed record ReadOptions
{
    /// <summary>What the coordinates mean. Null leaves it to the file.</summary>
    public Frame? Frame { get; init; }

    /// <summary>A number of equal robots with no fixed start, in place of the map's own.</summary>
    public int? RobotCount { get; init; }

    /// <summary>A CSV or GeoJSON file of robots, in place of the map's own.</summary>
    public NamedFile? Robots { get; init; }

    /// <summary>An earlier answer, as the plan in force.</summary>
    public NamedFile? Previous { get; init; }

    /// <summary>
    /// The most vertices that one file may hold. The memory spent on a file before it is refused follows this.
    /// </summary>
    public int MaxVertices { get; init; } = Limits.Vertices;

    /// <summary>
    /// Opens a file that the map refers to, such as a ROS map's image, or returns null if there is none.
    /// Leave it unset for files from strangers: then only the files handed in can be read.
    /// </summary>
    public Func<string, NamedFile?>? OpenCompanion { get; init; }
}
