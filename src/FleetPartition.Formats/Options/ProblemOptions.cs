using FleetPartition.Core;

namespace FleetPartition.Formats.Options;

/// <summary>
/// The table of a problem's options. The command line, HTTP and the OpenAPI description are all made from it.
/// </summary>
public static class ProblemOptions
{
    /// <summary>Every option, in the order of the help.</summary>
    public static IReadOnlyList<ProblemOption> All { get; } =
    [
        ProblemOption.Choice(
            "method",
            "How to divide. Default: compact.",
            [("compact", Method.Compact), ("hert-lumelsky", Method.HertLumelsky)],
            (options, value) => options with { Method = value }
        ),
        ProblemOption.Choice(
            "search",
            "How hard to look for short borders. Default: balanced.",
            [("fast", SearchLevel.Fast), ("balanced", SearchLevel.Balanced), ("best", SearchLevel.Best)],
            (options, value) => options with { Search = value }
        ),
        ProblemOption.Choice(
            "startMode",
            "Whether a region holds its robot's start, or may lie elsewhere. Default: anchored.",
            [("anchored", StartMode.Anchored), ("hint", StartMode.Hint)],
            (options, value) => options with { StartMode = value }
        ),
        ProblemOption.Length(
            "startTolerance",
            "How far a start may be moved onto free ground. Default: 0.5% of the workspace's diameter.",
            (options, value) => options with { StartTolerance = value }
        ),
        ProblemOption.Length("robotWidth", "Keep lanes this wide wherever the map allows.", (options, value) =>
            options with
            {
                RobotWidth = value,
            }
        ),
        ProblemOption.Length("safetyMargin", "Keep this far from walls and obstacles.", (options, value) =>
            options with
            {
                SafetyMargin = value,
            }
        ),
        ProblemOption.Switch(
            "keepRobotsInParts",
            "In a workspace of several parts, keep each robot in the part where it starts.",
            (options, value) => options with { KeepRobotsInParts = value }
        ),
        ProblemOption.Switch(
            "includeCoverage",
            "Add each region's convex cells and best sweep direction.",
            (options, value) => options with { IncludeCoverage = value }
        ),
    ];

    /// <summary>Reads all options.</summary>
    /// <param name="textOf">The text given for an option, which it accepts, or null if none was given.</param>
    public static PartitionOptions Read(Func<ProblemOption, string?> textOf)
    {
        var options = new PartitionOptions();
        foreach (var option in All)
            if (textOf(option) is { } text)
                options = option.Apply(options, text)
                    ?? throw new ArgumentException($"{option.Name} was not checked.", nameof(textOf));
        return options;
    }
}
