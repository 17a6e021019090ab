using FleetPartition.Core;

namespace FleetPartition.Formats.Options;

/// <summary>One of the <see cref="ReadOptions"/> that is given as text. Flags and HTTP parameters are made from these.</summary>
/// <param name="Name">Its name in HTTP, such as <c>corridorWidth</c>.</param>
/// <param name="HelpName">What its value is, in the help of the command. Null for a switch.</param>
/// <param name="Description">Its help text.</param>
/// <param name="Set">Gives the options with this one set to a text that it accepts.</param>
public sealed record ReadOption(
    string Name,
    string? HelpName,
    string Description,
    Func<ReadOptions, string, ReadOptions> Set
)
{
    /// <summary>Every option, in the order of the help.</summary>
    public static IReadOnlyList<ReadOption> All { get; } =
    [
        new("layer", "name", "The layer or folder that holds the ground, or several with commas.", (options, text) =>
            options with
            {
                Layer = text,
            }
        ),
        new(
            "where",
            "name=value",
            "Take only the parcels with an attribute, as NAME=VALUE. Commas separate several values.",
            (options, text) => options with { Where = text }
        ),
        new(
            "corridorWidth",
            "length",
            "Take the map's lines as corridors this wide, such as 60 or 200ft, with flat ends.",
            (options, text) => options with { CorridorWidth = text }
        ),
        new(
            "greyIsFree",
            null,
            "In a ROS map, leave grey 205 to free_thresh. Default: it is unexplored.",
            (options, text) => options with { GreyIsFree = bool.Parse(text) }
        ),
        new("frame", "planar|wgs84", "What the coordinates mean. Default: what the file says.", (options, text) =>
            options with
            {
                Frame = Enum.Parse<Frame>(text, ignoreCase: true),
            }
        ),
    ];

    /// <summary>Its name on the command line, such as <c>--corridor-width</c>.</summary>
    public string Flag => ProblemOption.FlagOf(Name);

    /// <summary>Whether it is true or false.</summary>
    public bool IsSwitch => HelpName is null;

    /// <summary>The words that it takes, in any case, if it is a choice.</summary>
    public IReadOnlyList<string> Words => HelpName?.Split('|') is { Length: > 1 } words ? words : [];

    /// <summary>Some options with all that are given set.</summary>
    /// <param name="options">The options that are no text, such as files.</param>
    /// <param name="textOf">The text given for an option, which it accepts, or null if none was given.</param>
    public static ReadOptions Read(ReadOptions options, Func<ReadOption, string?> textOf) =>
        All.Aggregate(options, (known, option) => textOf(option) is { } text ? option.Set(known, text) : known);
}
