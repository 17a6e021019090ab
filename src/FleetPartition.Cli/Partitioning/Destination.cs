using FleetPartition.Core;
using FleetPartition.Formats;

namespace FleetPartition.Cli.Partitioning;

/// <summary>Where a plan goes, and in which format. A null path is standard output.</summary>
internal sealed record Destination(string? Path, PlanFormat Format)
{
    private bool IsFolder =>
        Format.Extension is null && Path is not null && !Path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);

    /// <summary>Settles the format before any work is done, so that a slip costs no time.</summary>
    public static Destination Choose(string? path, PlanFormat? format)
    {
        if (path is null or "-")
        {
            if (format is { Extension: ".gpkg" } && !Console.IsOutputRedirected)
                throw Unclear($"--format {format.Name} is not text. Give --output a .gpkg file.");
            return format is { Extension: null } && !Console.IsOutputRedirected
                ? throw Unclear(
                    $"--format {format.Name} writes files for each robot. Give --output a folder or a .zip file."
                )
                : new(null, format ?? PlanFormat.GeoJson);
        }
        if (path == "")
            throw Unclear("--output needs a file name.");

        var extension = System.IO.Path.GetExtension(path).ToLowerInvariant();
        format ??=
            extension == ".json"
                ? PlanFormat.GeoJson
                : PlanFormat.All.FirstOrDefault(known => known.Extension == extension);
        var extensions = string.Join(", ", PlanFormat.All.Select(known => known.Extension).OfType<string>().Distinct());
        return new(
            path,
            format
                ?? throw Unclear(
                    $"The format of \"{path}\" is not clear from its name. "
                        + $"End it in one of {extensions}, or give --format."
                )
        );
    }

    /// <summary>
    /// Refuses to write over an input. An answer does not hold the map's zones and obstacles, so they would be lost.
    /// </summary>
    public void RefuseToOverwrite(params string?[] inputs)
    {
        if (
            Path is not null
            && inputs.Any(input =>
                File.Exists(input) && System.IO.Path.GetFullPath(input) == System.IO.Path.GetFullPath(Path)
            )
        )
            throw new InvalidProblemException(
                "OUTPUT_IS_INPUT",
                "output",
                $"--output would overwrite the input \"{Path}\". Name another file."
            );
    }

    public void Write(ExportedPlan plan)
    {
        if (IsFolder)
        {
            SafeFiles.Write(plan.Files.Select(file => (System.IO.Path.Combine(Path!, file.Name), file.Content)));
            return;
        }

        var whole = plan.AsOneFile();
        if (Path is not null)
        {
            SafeFiles.Write([(Path, whole.Content)]);
            return;
        }
        using var output = Console.OpenStandardOutput();
        output.Write(whole.Content.Span);
    }

    private static InvalidProblemException Unclear(string message) => new("UNKNOWN_FORMAT", "format", message);
}
