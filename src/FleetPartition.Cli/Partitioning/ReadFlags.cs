using System.CommandLine;
using FleetPartition.Formats;
using FleetPartition.Formats.Options;

namespace FleetPartition.Cli.Partitioning;

/// <summary>A flag for each <see cref="ReadOption"/>.</summary>
internal sealed class ReadFlags
{
    private readonly Dictionary<ReadOption, Option> flags = ReadOption.All.ToDictionary(option => option, FlagFor);

    public IEnumerable<Option> All => ReadOption.All.Select(option => flags[option]);

    /// <summary>Some options with those of the flags added.</summary>
    public ReadOptions Read(ParseResult parsed, ReadOptions options) =>
        ReadOption.Read(options, option => Flags.TextOf(parsed, flags[option]));

    private static Option FlagFor(ReadOption option) =>
        option.IsSwitch ? new Option<bool>(option.Flag) { Description = option.Description }
        : option.Words.Count > 0
            ? Flags.Choice(option.Flag, option.Description, [.. option.Words.Select(word => (word, word))])
        : new Option<string>(option.Flag) { Description = option.Description, HelpName = option.HelpName };
}
