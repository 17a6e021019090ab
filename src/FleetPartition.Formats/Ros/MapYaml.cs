using FleetPartition.Formats.Reading;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FleetPartition.Formats.Ros;

/// <summary>The YAML half of a ROS map, and map_server's rule for which pixels are free.</summary>
internal sealed record MapYaml(
    string Image,
    double Resolution,
    Position Origin,
    double Yaw,
    double FreeThreshold,
    double OccupiedThreshold,
    bool Negate,
    string Mode
)
{
    /// <summary>A real one has seven lines.</summary>
    private const int LargestBytes = 64 << 10;

    private const int UnexploredGrey = 205;

    /// <summary>In metres. These bounds only keep the arithmetic finite.</summary>
    private const double FinestResolution = 1e-6;
    private const double Farthest = 1e9;

    public static MapYaml Read(NamedFile file)
    {
        if (file.Content.Length > LargestBytes)
            throw file.TooLarge("bytes for a ROS map's YAML", LargestBytes);
        var entries = Entries(file);
        var image = Values("image", 1)[0].Value;
        var origin = Values("origin", 3).ConvertAll(value => Number(value, "origin", -Farthest, Farthest));
        var mode = entries.ContainsKey("mode") ? Values("mode", 1)[0].Value.ToLowerInvariant() : "trinary";
        if (mode is not ("trinary" or "scale" or "raw"))
            throw file.Malformed($"its mode is {Refusal.Quote(mode)}. A mode is trinary, scale or raw.");
        var negate = (entries.ContainsKey("negate") ? Values("negate", 1)[0].Value.ToLowerInvariant() : "0") switch
        {
            "0" or "false" or "no" or "off" => false,
            "1" or "true" or "yes" or "on" => true,
            var other => throw file.Malformed($"its negate is {Refusal.Quote(other)}, not 0 or 1."),
        };
        return new(
            image,
            One("resolution", FinestResolution, Farthest),
            new(origin[0], origin[1]),
            origin[2],
            One("free_thresh", 0, 1),
            One("occupied_thresh", 0, 1),
            negate,
            mode
        );

        List<Scalar> Values(string key, int count) =>
            entries.GetValueOrDefault(key) switch
            {
                null => throw file.Malformed($"it has no \"{key}\", which a ROS map needs."),
                var values when values.Count != count => throw file.Malformed(
                    $"its \"{key}\" has {values.Count} value(s) where {count} belong."
                ),
                var values => values,
            };

        double One(string key, double least, double most) => Number(Values(key, 1)[0], key, least, most);

        double Number(Scalar value, string key, double least, double most)
        {
            var number = file.Number(value.Start.Line, value.Value);
            return number >= least && number <= most
                ? number
                : throw file.Malformed(
                    value.Start.Line,
                    $"its \"{key}\" is {number:G6}, outside {least:G6} to {most:G6}."
                );
        }
    }

    /// <summary>
    /// Whether a shade is the grey 205 that the map savers write for unexplored space, or its negative.
    /// </summary>
    public bool IsUnexplored(double shade) =>
        Mode == "trinary" && Math.Round((Negate ? 1 - shade : shade) * 255) == UnexploredGrey;

    /// <summary>
    /// Whether map_server gives a pixel the value 0; the shade runs from 0 for black to 1 for white.
    /// Its releases disagree on a shade exactly at the threshold and on see-through pixels. Here neither is free.
    /// </summary>
    public bool IsFree(double shade, bool opaque)
    {
        if (Mode == "raw")
            return opaque && Math.Round(shade * 255) == 0;
        var occupancy = Negate ? shade : 1 - shade;
        return opaque && occupancy < FreeThreshold && occupancy <= OccupiedThreshold;
    }

    /// <summary>
    /// The scalars under each top-level key. Reading events, not a tree, leaves aliases and nesting nothing to blow up.
    /// </summary>
    private static Dictionary<string, List<Scalar>> Entries(NamedFile file)
    {
        var entries = new Dictionary<string, List<Scalar>>(StringComparer.OrdinalIgnoreCase);
        var depth = 0;
        var values = (List<Scalar>?)null;
        try
        {
            // OpenCV starts its YAML with a directive that is not YAML.
            var parser = new Parser(new StringReader(file.Text().Replace("%YAML:1.0", "", StringComparison.Ordinal)));
            while (parser.MoveNext())
            {
                var next = parser.Current;
                depth +=
                    next is MappingStart or SequenceStart ? 1
                    : next is MappingEnd or SequenceEnd ? -1
                    : 0;
                if (next is Scalar key && depth == 1 && values is null)
                {
                    values = [];
                    if (!entries.TryAdd(key.Value, values))
                        throw file.Malformed(key.Start.Line, $"{Refusal.Quote(key.Value)} is given twice.");
                    continue;
                }
                if (next is Scalar value)
                    values?.Add(value);
                values = depth == 1 ? null : values;
            }
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            throw file.Malformed(
                (error as YamlException)?.Start.Line ?? 1,
                $"it is not valid YAML. {Refusal.Printable(error.Message)}"
            );
        }
        return entries;
    }
}
