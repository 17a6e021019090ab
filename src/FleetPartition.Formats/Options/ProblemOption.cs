using System.Globalization;
using FleetPartition.Core;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Options;

/// <summary>What an option's value is.</summary>
public enum OptionKind
{
    /// <summary>One of some words.</summary>
    Choice,

    /// <summary>A length of 0 or more.</summary>
    Length,

    /// <summary>True or false.</summary>
    Switch,

    /// <summary>A length in a second, above 0.</summary>
    Speed,

    /// <summary>A time.</summary>
    Seconds,

    /// <summary>An angle.</summary>
    Degrees,

    /// <summary>An area above 0.</summary>
    Area,
}

/// <summary>One of the <see cref="PartitionOptions"/>, as it is named, described and read from text.</summary>
public sealed class ProblemOption
{
    private readonly Func<PartitionOptions, string, PartitionOptions?> apply;

    private ProblemOption(
        string name,
        string description,
        OptionKind kind,
        string expected,
        Func<PartitionOptions, string, PartitionOptions?> apply
    )
    {
        Name = name;
        Description = description;
        Kind = kind;
        Expected = expected;
        this.apply = apply;
    }

    /// <summary>Its name in HTTP, such as <c>robotWidth</c>.</summary>
    public string Name { get; }

    /// <summary>Its name on the command line, such as <c>--robot-width</c>.</summary>
    public string Flag => FlagOf(Name);

    /// <summary>Its help text.</summary>
    public string Description { get; }

    /// <summary>What its value is.</summary>
    public OptionKind Kind { get; }

    /// <summary>What it takes, for an error message.</summary>
    public string Expected { get; }

    /// <summary>The words of a choice.</summary>
    public IReadOnlyList<string> Words { get; private init; } = [];

    /// <summary>The options with this one set, or null if the text is no value of it.</summary>
    public PartitionOptions? Apply(PartitionOptions options, string text) => apply(options, text);

    /// <summary>Whether a text is a value of it for <see cref="ImportedMap.WithOptions"/>.</summary>
    public bool Accepts(string text) => Apply(new(), InUnit(text, MapUnit.Metre)) is not null;

    /// <summary>The units that its value may carry, or null.</summary>
    internal Units? Units =>
        Kind switch
        {
            OptionKind.Length => Units.Length,
            OptionKind.Speed => Units.Speed,
            OptionKind.Area => Units.Area,
            _ => null,
        };

    /// <summary>
    /// A value with a unit, such as <c>16ft</c>, as a bare number in a map's unit. Any other text stays.
    /// </summary>
    internal string InUnit(string text, MapUnit mapUnit)
    {
        var (number, unit) = Units.Split(text);
        return (Numbers.Parse(number) * Units?.SizeOf(unit, mapUnit))?.Exact() ?? text;
    }

    internal static string FlagOf(string name) =>
        "--"
        + string.Concat(
            name.Select(letter => char.IsUpper(letter) ? $"-{char.ToLowerInvariant(letter)}" : $"{letter}")
        );

    internal static ProblemOption Choice<T>(
        string name,
        string description,
        (string Word, T Value)[] choices,
        Func<PartitionOptions, T, PartitionOptions> set
    )
    {
        var words = Array.ConvertAll(choices, choice => choice.Word);
        PartitionOptions? Read(PartitionOptions options, string text)
        {
            var index = Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
            return index < 0 ? null : set(options, choices[index].Value);
        }

        return new(name, description, OptionKind.Choice, $"one of {string.Join(", ", words)}", Read) { Words = words };
    }

    internal static ProblemOption Length(
        string name,
        string description,
        Func<PartitionOptions, double, PartitionOptions> set
    ) =>
        Number(
            name,
            description,
            OptionKind.Length,
            "a length of 0 or more, such as 0.5, 5m or 16ft",
            length => length >= 0,
            set
        );

    internal static ProblemOption Number(
        string name,
        string description,
        OptionKind kind,
        string expected,
        Func<double, bool> isAllowed,
        Func<PartitionOptions, double, PartitionOptions> set
    )
    {
        PartitionOptions? Read(PartitionOptions options, string text)
        {
            var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
            return isNumber && double.IsFinite(number) && isAllowed(number) ? set(options, number) : null;
        }

        return new(name, description, kind, expected, Read);
    }

    /// <summary>The option that gives a figure to the robots that have none of their own.</summary>
    internal static ProblemOption Of(MachineFigure figure)
    {
        var (kind, noun) = figure.Quantity switch
        {
            Quantity.Length => (OptionKind.Length, "a length"),
            Quantity.Area => (OptionKind.Area, "an area"),
            Quantity.Speed => (OptionKind.Speed, "a speed"),
            _ => (OptionKind.Seconds, "a number of seconds"),
        };
        return Number(
            figure.CamelName,
            figure.Help,
            kind,
            $"{noun} {(figure.MayBeZero ? "of 0 or more" : "above 0")}, such as {figure.Example}",
            value => value > 0 || (value == 0 && figure.MayBeZero),
            (options, value) => figure.Set(options, value)
        );
    }

    internal static ProblemOption Switch(
        string name,
        string description,
        Func<PartitionOptions, bool, PartitionOptions> set
    ) =>
        new(name, description, OptionKind.Switch, "true or false", (options, text) =>
            bool.TryParse(text, out var isOn) ? set(options, isOn) : null
        );
}
