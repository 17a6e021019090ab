using System.CommandLine;
using FleetPartition.Formats.Options;

namespace FleetPartition.Cli.Partitioning;

/// <summary>A flag for each of the <see cref="ProblemOptions"/>.</summary>
internal sealed class MethodFlags
{
    private readonly Dictionary<ProblemOption, Option> flags = ProblemOptions.All.ToDictionary(
        option => option,
        FlagFor
    );

    public IEnumerable<Option> All => ProblemOptions.All.Select(option => flags[option]);

    public string? TextOf(ParseResult parsed, ProblemOption option) => Flags.TextOf(parsed, flags[option]);

    private static Option FlagFor(ProblemOption option)
    {
        if (option.Kind == OptionKind.Switch)
            return new Option<bool>(option.Flag) { Description = option.Description };

        var isChoice = option.Kind == OptionKind.Choice;
        return new Option<string>(option.Flag)
        {
            Description = option.Description,
            HelpName = isChoice ? string.Join('|', option.Words) : option.Kind.ToString().ToLowerInvariant(),
            CompletionSources = { option.Words.ToArray() },
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (!option.Accepts(text))
                    result.AddError($"{option.Flag} {(isChoice ? "is" : "takes")} {option.Expected}, not \"{text}\".");
                return text;
            },
        };
    }
}
