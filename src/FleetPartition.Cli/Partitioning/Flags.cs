using System.CommandLine;
using System.Globalization;

namespace FleetPartition.Cli.Partitioning;

/// <summary>Makes options whose errors say what is allowed.</summary>
internal static class Flags
{
    public static Option<T> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
    {
        var words = choices.Select(choice => choice.Word).ToArray();
        return new(name)
        {
            Description = description,
            HelpName = string.Join('|', words),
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
