using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Writing;

internal static class YamlFloat
{
    /// <summary>
    /// The number with a decimal point, without which ROS's Python tools read an integer or a string.
    /// </summary>
    public static string Of(double value) =>
        value.Exact() switch
        {
            var text when text.Contains('.') => text,
            var text when text.Contains('E') => text.Replace("E", ".0E", StringComparison.Ordinal),
            var text => text + ".0",
        };
}
