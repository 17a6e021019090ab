using System.Globalization;
using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using FleetPartition.Core;
using FleetPartition.Formats;
using FleetPartition.Formats.Options;

namespace FleetPartition.Generators;

/// <summary>A problem as a GeoJSON file. Its member <c>arguments</c> holds the options, as the command's flags.</summary>
public static class CaseFile
{
    public static void Write(string path, Problem problem)
    {
        var json = JsonNode.Parse(PlanWriter.WriteCase(new ImportedMap(problem, [], MapPlacement.None)).Content.Span)!;
        json["arguments"] = new JsonArray([.. Arguments(problem.Options).Select(word => JsonValue.Create(word))]);
        File.WriteAllText(path, json.ToJsonString() + "\n", new UTF8Encoding(false));
    }

    public static Problem Read(string path)
    {
        var content = File.ReadAllBytes(path);
        var words = JsonNode.Parse(content)!["arguments"].Deserialize<List<string>>() ?? [];
        string? TextOf(ProblemOption option) =>
            words.IndexOf(option.Flag) is not (>= 0 and var at) ? null
            : option.Kind == OptionKind.Switch ? "true"
            : words[at + 1];
        return MapReader.Read([new NamedFile(path, content)]).WithOptions(TextOf).Problem;
    }

    private static IEnumerable<string> Arguments(PartitionOptions options) =>
        ProblemOptions.All.SelectMany(option =>
        {
            const BindingFlags AnyCase = BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase;
            var property = typeof(PartitionOptions).GetProperty(option.Name, AnyCase)!;
            return property.GetValue(options) switch
            {
                var value when Equals(value, property.GetValue(new PartitionOptions())) => [],
                double number => [option.Flag, number.ToString("R", CultureInfo.InvariantCulture)],
                Enum choice => [option.Flag, JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString())],
                _ => (string[])[option.Flag],
            };
        });
}
