using System.Globalization;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Options;

/// <summary>One of the <see cref="ExportOptions"/>, as it is named, described and read from text.</summary>
public sealed class ExportOption
{
    private readonly Func<ExportOptions, double?> get;
    private readonly Func<ExportOptions, double, ExportOptions> set;
    private readonly (double Least, double Most) range;

    private ExportOption(
        string name,
        string description,
        (double Least, double Most) range,
        Func<ExportOptions, double?> get,
        Func<ExportOptions, double, ExportOptions> set
    )
    {
        Name = name;
        Description = description;
        this.range = range;
        this.get = get;
        this.set = set;
    }

    /// <summary>The options of the formats that hold missions and fences.</summary>
    internal static ExportOption[] OfMissions { get; } =
    [
        new(
            "altitude",
            "Write the routes as missions, this high above home. 0 is for ground vehicles and boats.",
            (0, 10_000),
            options => options.Altitude,
            (options, value) => options with { Altitude = value }
        ),
        new(
            "heightStep",
            "The difference between the transit heights of drones whose paths cross. Default: 5m.",
            (0.1, 1000),
            options => options.HeightStep,
            (options, value) => options with { HeightStep = value }
        ),
        new(
            "missionItems",
            "The most items in a mission. Default: 500.",
            (10, ushort.MaxValue),
            options => options.MissionItems,
            (options, value) => options with { MissionItems = (int)value }
        )
        {
            IsCount = true,
        },
        new(
            "fenceClearance",
            "The distance that a fence keeps from its region and its robot's paths. Default: 2m.",
            (0.1, 1000),
            options => options.FenceClearance,
            (options, value) => options with { FenceClearance = value }
        ),
        new(
            "fencePoints",
            "The most points in a fence. Default: 63.",
            (4, ushort.MaxValue),
            options => options.FencePoints,
            (options, value) => options with { FencePoints = (int)value }
        )
        {
            IsCount = true,
        },
    ];

    /// <summary>The options of the formats that hold coverage goals.</summary>
    internal static ExportOption[] OfCoverage { get; } =
    [
        new(
            "headland",
            "The strip along the edge that coverage goals leave out. Default: half the robot's width.",
            (0, 1000),
            options => options.Headland,
            (options, value) => options with { Headland = value }
        ),
    ];

    /// <summary>Every option, in the order of the help.</summary>
    public static IReadOnlyList<ExportOption> All { get; } = [.. OfMissions, .. OfCoverage];

    /// <summary>Its name in HTTP, such as <c>fencePoints</c>.</summary>
    public string Name { get; }

    /// <summary>Its name on the command line, such as <c>--fence-points</c>.</summary>
    public string Flag => ProblemOption.FlagOf(Name);

    /// <summary>Its help text.</summary>
    public string Description { get; }

    /// <summary>Whether it is a whole number. If not, it is a length that may carry a unit.</summary>
    public bool IsCount { get; private init; }

    /// <summary>What it takes, for an error message.</summary>
    public string Expected =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"a {(IsCount ? "whole number" : "length")} from {range.Least} to {range.Most}{(IsCount ? "" : " m")}"
        );

    /// <summary>Reads all options.</summary>
    /// <param name="textOf">The text given for an option, or null if none was given.</param>
    /// <exception cref="InvalidProblemException">A text is no value of its option.</exception>
    public static ExportOptions Read(Func<ExportOption, string?> textOf)
    {
        var options = new ExportOptions();
        foreach (var option in All)
            if (textOf(option) is { } text)
                options = option.set(options, option.Parse(text) ?? throw option.Refuse(text));
        return options;
    }

    /// <summary>Whether a text is a value of it.</summary>
    public bool Accepts(string text) => Parse(text) is not null;

    internal bool IsSetIn(ExportOptions options) => get(options) != get(new());

    internal void Check(ExportOptions options)
    {
        if (get(options) is { } value && !IsAllowed(value))
            throw Refuse(value.Exact());
    }

    private double? Parse(string text)
    {
        var (number, unit) = IsCount ? (text, "") : Units.Split(text);
        var value = Numbers.Parse(number) * (unit == "" ? 1 : Units.Length.SizeOf(unit));
        return value is { } known && IsAllowed(known) ? known : null;
    }

    private bool IsAllowed(double value) =>
        value >= range.Least && value <= range.Most && (!IsCount || double.IsInteger(value));

    private InvalidProblemException Refuse(string text) =>
        new("INVALID_OPTION", Name, $"{Flag} takes {Expected}, not {Refusal.Quote(text)}.");
}
