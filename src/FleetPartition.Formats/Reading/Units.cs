namespace FleetPartition.Formats.Reading;

/// <summary>The units that a figure may carry, each in metres and seconds.</summary>
internal sealed class Units(bool hasLength, params (string Names, double Size)[] units)
{
    private const double Foot = 0.3048;
    private const double Mile = 1609.344;
    private const double Hour = 3600;

    public static Units Length { get; } =
        new(
            true,
            ("m metre metres meter meters", 1),
            ("cm", 0.01),
            ("mm", 0.001),
            ("km", 1000),
            ("ft foot feet", Foot),
            ("in inch inches", Foot / 12),
            ("yd", 3 * Foot)
        );

    public static Units Speed { get; } =
        new(
            true,
            ("m/s", 1),
            ("km/h kmh kph", 1000 / Hour),
            ("ft/s", Foot),
            ("mph", Mile / Hour),
            ("kn kt knots", 1852 / Hour)
        );

    public static Units Time { get; } = new(false, ("s sec seconds", 1), ("min minutes", 60), ("h hours", Hour));

    public static Units Mass { get; } =
        new(
            false,
            ("kg kgs kilo kilos kilogram kilograms", 1),
            ("g gram grams", 0.001),
            ("t ton tons tonne tonnes", 1000),
            ("lb lbs pound pounds", 0.45359237),
            ("oz", 0.028349523125)
        );

    /// <summary>Whether a figure in these units depends on the unit of the map.</summary>
    public bool HasLength => hasLength;

    /// <summary>"16 ft" is "16" and "ft". A bare number has an empty unit.</summary>
    public static (string Number, string Unit) Split(string text)
    {
        var end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return text.AsSpan(end).Trim() is [var first, ..] && char.IsLetter(first)
            ? (text[..end], text[end..].Trim())
            : (text, "");
    }

    /// <summary>What a header such as "Speed (km/h)" has in brackets, or nothing.</summary>
    public static string InBrackets(string header) =>
        header.Split('(', '[', ')', ']') is [_, var unit, ..] ? unit.Trim() : "";

    /// <summary>The size of a unit, or null if it is none of these.</summary>
    public double? SizeOf(string unit) =>
        units
            .Where(each => each.Names.Split(' ').Contains(unit.TrimEnd('.'), StringComparer.OrdinalIgnoreCase))
            .Select(each => (double?)each.Size)
            .FirstOrDefault();
}
