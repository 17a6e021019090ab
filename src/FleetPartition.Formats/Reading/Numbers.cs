using System.Globalization;

namespace FleetPartition.Formats.Reading;

internal static class Numbers
{
    /// <summary>A finite number with a decimal point, or null.</summary>
    public static double? Parse(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    public static double Number(this NamedFile file, long line, ReadOnlySpan<char> text) =>
        Parse(text) ?? throw file.Malformed(line, $"{Refusal.Quote(text.ToString())} is not a number.");

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(this double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
