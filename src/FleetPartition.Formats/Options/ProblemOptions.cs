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
        ProblemOption.Length("robotWidth", "Plan so that a robot this wide reaches its region.", (options, value) =>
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
        ProblemOption.Length(
            "overlap",
            "Add an outline to each region, so that neighbours share a strip this wide.",
            (options, value) => options with { Overlap = value }
        ),
        ProblemOption.Length(
            "gap",
            "Add an outline to each region, so that neighbours are this far apart.",
            (options, value) => options with { Gap = value }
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
        ProblemOption.Switch("routes", "Add a route that covers each region. Robots need a swath.", (options, value) =>
            options with
            {
                Routes = value,
            }
        ),
        ProblemOption.Choice(
            "routeEnd",
            "Where a route ends. Default: start, or the robot's home if it has one.",
            [("start", RouteEnd.Start), ("anywhere", RouteEnd.Anywhere)],
            (options, value) => options with { RouteEnd = value }
        ),
        ProblemOption.Choice(
            "balance",
            "Share out work by capacity, or the time of the routes. Default: work.",
            [("work", Balance.Work), ("time", Balance.Time)],
            (options, value) => options with { Balance = value }
        ),
        ProblemOption.Number(
            "sweepAngle",
            "The direction of passes and borders, counter-clockwise from east.",
            OptionKind.Degrees,
            "an angle in degrees, such as 90",
            _ => true,
            (options, value) => options with { SweepAngle = value }
        ),
        .. MachineFigure.OfFleet.Select(ProblemOption.Of),
        ProblemOption.Length(
            "forgivenGap",
            "Take narrower gaps beside finished zones and tracks as finished. Default: 0.15 swaths.",
            (options, value) => options with { ForgivenGap = value }
        ),
        ProblemOption.Length(
            "separation",
            "Keep robots' centres this far apart, by conditions on the legs of their routes.",
            (options, value) => options with { Separation = value }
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
