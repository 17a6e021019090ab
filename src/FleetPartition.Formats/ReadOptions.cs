using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats;

/// <summary>What a map file does not say itself.</summary>
public sealed record ReadOptions
{
    /// <summary>What the coordinates mean. Null leaves it to the file.</summary>
    public Frame? Frame { get; init; }

    /// <summary>A number of equal robots with no fixed start, in place of the map's own.</summary>
    public int? RobotCount { get; init; }

    /// <summary>A table or a map of robots, in place of the map's own.</summary>
    public NamedFile? Robots { get; init; }

    /// <summary>A map whose polygons and closed lines are obstacles, beside the map's own.</summary>
    public NamedFile? Obstacles { get; init; }

    /// <summary>The layer or folder that holds the ground, or several with commas between them.</summary>
    public string? Layer { get; init; }

    /// <summary>Takes only the ground with an attribute, as <c>NAME=VALUE</c> or <c>NAME=VALUE,VALUE</c>.</summary>
    public string? Where { get; init; }

    /// <summary>
    /// Leaves grey 205 in a trinary ROS map to <c>free_thresh</c>, and does not take it as unexplored.
    /// </summary>
    public bool GreyIsFree { get; init; }

    /// <summary>
    /// Takes the map's lines as corridors this wide. It is a length, such as <c>60</c> or <c>200ft</c>.
    /// </summary>
    public string? CorridorWidth { get; init; }

    /// <summary>An earlier answer, or polygons named after the robots, as the plan in force.</summary>
    public NamedFile? Previous { get; init; }

    /// <summary>
    /// How far robots have driven along their routes in the plan in force. Each is an id and a length, such as
    /// <c>mower=120</c> or <c>mower=400ft</c>.
    /// </summary>
    public IReadOnlyList<string> Progress { get; init; } = [];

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
