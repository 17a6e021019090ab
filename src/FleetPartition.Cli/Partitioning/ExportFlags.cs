using System.CommandLine;
using FleetPartition.Formats;
using FleetPartition.Formats.Options;

namespace FleetPartition.Cli.Partitioning;

/// <summary>A flag for each <see cref="ExportOption"/>.</summary>
internal sealed class ExportFlags
{
    private readonly Dictionary<ExportOption, Option<string>> flags = ExportOption.All.ToDictionary(
        option => option,
        option => new Option<string>(option.Flag)
        {
            Description = option.Description,
            HelpName = option.IsCount ? "count" : "length",
            Arity = ArgumentArity.ExactlyOne,
        }
    );

    public IEnumerable<Option> All => ExportOption.All.Select(option => flags[option]);

    public ExportOptions Read(ParseResult parsed) => ExportOption.Read(option => parsed.GetValue(flags[option]));
}
