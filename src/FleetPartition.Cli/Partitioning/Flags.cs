using System.CommandLine;
using System.Globalization;

namespace FleetPartition.Cli.Partitioning;

/// <summary>Makes options whose errors say what is allowed.</summary>
internal static class Flags
{
    private const int MostWordsInHelpName = 4;

    /// <summary>What was given for a switch or a flag that takes text, or null.</summary>
    public static string? TextOf(ParseResult parsed, Option flag) =>
        flag is Option<bool> isOn ? parsed.GetValue(isOn).ToString() : parsed.GetValue((Option<string>)flag);

    public static Option<T> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
    {
        var words = choices.Select(choice => choice.Word).ToArray();
        // The help's first column is as wide as its longest entry.
        var areFew = words.Length <= MostWordsInHelpName;
        return new(name)
        {
            Description = areFew ? description : $"One of: {string.Join(", ", words)}. {description}",
            HelpName = areFew ? string.Join('|', words) : "name",
            CompletionSources = { words },
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var index = Array.FindIndex(words, word =>
                    word.Equals(result.Tokens[0].Value, StringComparison.OrdinalIgnoreCase)
                );
                if (index >= 0)
                    return choices[index].Value;
                result.AddError($"{name} is one of {string.Join(", ", words)}, not \"{result.Tokens[0].Value}\".");
                return default;
            },
        };
    }
}
