using System.Globalization;
using FleetPartition.Formats.Options;
using FleetPartition.Jobs;
using Microsoft.OpenApi;

namespace FleetPartition.Server.Http;

/// <summary>A query parameter: one definition both parses it and describes it in OpenAPI.</summary>
internal abstract record Parameter(string Name, string Description, JsonSchemaType Type)
{
    public IReadOnlyList<string> Words { get; init; } = [];

    /// <summary>Whether it may be given more than once.</summary>
    public bool IsRepeated { get; init; }

    /// <summary>Refuses a value that cannot be read.</summary>
    public abstract void Check(Arguments arguments);

    public static Parameter<string?> Text(string name, string description) =>
        new(name, description, JsonSchemaType.String, "text", text => (true, text));

    public static Parameter<int?> Integer(string name, string description) =>
        new(name, description, JsonSchemaType.Integer, "a whole number", text =>
            (long.TryParse(text, CultureInfo.InvariantCulture, out var value), int.CreateSaturating(value))
        );

    public static Parameter<double?> Number(string name, string description) =>
        new(name, description, JsonSchemaType.Number, "a number of 0 or more", text =>
            (
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    && double.IsFinite(value)
                    && value >= 0,
                value
            )
        );

    /// <summary>A parameter whose text is kept as it is, once the option has accepted it.</summary>
    public static Parameter<string?> Of(ProblemOption option)
    {
        var type = option.Kind switch
        {
            OptionKind.Choice => JsonSchemaType.String,
            OptionKind.Switch => JsonSchemaType.Boolean,

            // These may carry a unit.
            OptionKind.Length or OptionKind.Area or OptionKind.Speed => JsonSchemaType.Number | JsonSchemaType.String,
            _ => JsonSchemaType.Number,
        };
        return new(option.Name, option.Description, type, option.Expected, text => (option.Accepts(text), text))
        {
            Words = option.Words,
        };
    }

    public static Parameter<string?> Of(ReadOption option) =>
        option.IsSwitch
            ? new(option.Name, option.Description, JsonSchemaType.Boolean, "true or false", text =>
                (bool.TryParse(text, out _), text)
            )
        : option.Words.Count > 0
            ? Choice<string?>(option.Name, option.Description, [.. option.Words.Select(word => (word, word))])
        : Text(option.Name, option.Description);

    public static Parameter<string?> Of(ExportOption option)
    {
        var type = option.IsCount ? JsonSchemaType.Integer : JsonSchemaType.Number | JsonSchemaType.String;
        return new(option.Name, option.Description, type, option.Expected, text => (option.Accepts(text), text));
    }

    public static Parameter<T> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
    {
        var words = Array.ConvertAll(choices, choice => choice.Word);
        var values = choices.ToDictionary(StringComparer.OrdinalIgnoreCase);
        return new(name, description, JsonSchemaType.String, $"one of {string.Join(", ", words)}", text =>
            (values.TryGetValue(text, out var value), value)
        )
        {
            Words = words,
        };
    }
}

internal sealed record Parameter<T>(
    string Name,
    string Description,
    JsonSchemaType Type,
    string Expected,
    Func<string, (bool Parsed, T? Value)> Parse
) : Parameter(Name, Description, Type)
{
    public override void Check(Arguments arguments) => From(arguments);

    /// <summary>The type's default if the parameter is absent or empty.</summary>
    public T? From(Arguments arguments) =>
        arguments[Name] is not { Length: > 0 } text ? default
        : Parse(text) is (true, var value) ? value
        : throw ServiceException.Invalid("INVALID_PARAMETER", Name, $"{Name} is {Expected}, not \"{text}\".");
}
