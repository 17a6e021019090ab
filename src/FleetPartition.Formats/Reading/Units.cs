namespace FleetPartition.Formats.Reading;

/// <summary>The units that a figure may carry, each in metres and seconds.</summary>
internal sealed class Units(int powerOfLength, params (string Names, double Size)[] units)
{
    private const double Foot = 0.3048;
    private const double Mile = 1609.344;
    private const double Hour = 3600;

    public static Units Length { get; } =
        new(
            1,
            ("m metre metres meter meters", 1),
            ("cm", 0.01),
            ("mm", 0.001),
            ("km", 1000),
            ("ft foot feet", Foot),
            ("in inch inches", Foot / 12),
            ("yd", 3 * Foot)
        );

    public static Units Area { get; } =
        new(
            2,
            ("m2 m² m^2 sqm", 1),
            ("ha hectare hectares", 1e4),
            ("km2 km² km^2 sqkm", 1e6),
            ("ft2 ft² ft^2 sqft", Foot * Foot),
            ("ac acre acres", 43_560 * Foot * Foot)
        );

    public static Units Speed { get; } =
        new(
            1,
            ("m/s", 1),
            ("km/h kmh kph", 1000 / Hour),
            ("ft/s", Foot),
            ("mph", Mile / Hour),
            ("kn kt knots", 1852 / Hour)
        );

    public static Units Time { get; } = new(0, ("s sec seconds", 1), ("min minutes", 60), ("h hours", Hour));

    public static Units Mass { get; } =
        new(
            0,
            ("kg kgs kilo kilos kilogram kilograms", 1),
            ("g gram grams", 0.001),
            ("t ton tons tonne tonnes", 1000),
            ("lb lbs pound pounds", 0.45359237),
            ("oz", 0.028349523125)
        );

    /// <summary>Whether a figure in these units depends on the unit of the map.</summary>
    public bool HasLength => powerOfLength > 0;

    /// <summary>"16 ft" is "16" and "ft". A bare number has an empty unit.</summary>
    public static (string Number, string Unit) Split(string text)
    {
        // The 2 of "m2" is no part of the number, and that of "1e2" is.
        var digits = text.AsSpan().TrimEnd() is [.. var rest, 'm' or 'M' or 't' or 'T' or '^', '2'] ? rest : text;
        var end = digits.LastIndexOfAnyInRange('0', '9') + 1;
        return text.AsSpan(end).Trim() is [var first, ..] && char.IsLetter(first)
            ? (text[..end], text[end..].Trim())
            : (text, "");
    }

    /// <summary>What a header such as "Speed (km/h)" has in brackets, or nothing.</summary>
    public static string InBrackets(string header) =>
        header.Split(['(', '[', ')', ']'], 3) is [_, var unit, ..] ? unit.Trim() : "";

    /// <summary>The size of a unit in those of a map, or null if it is none of these.</summary>
    public double? SizeOf(string unit, MapUnit mapUnit) => SizeOf(unit) / Math.Pow(mapUnit.Metres, powerOfLength);

    /// <summary>The size of a unit, or null if it is none of these.</summary>
    public double? SizeOf(string unit) =>
        units
            .Where(each => each.Names.Split(' ').Contains(unit.TrimEnd('.'), StringComparer.OrdinalIgnoreCase))
            .Select(each => (double?)each.Size)
            .FirstOrDefault();

    /// <summary>A length such as <c>60</c> or <c>200ft</c> in a map's unit, or null. The map gets a notice if its unit is unusual.</summary>
    /// <param name="text">The length.</param>
    /// <param name="map">The map.</param>
    /// <param name="subject">What the notice calls the length.</param>
    public static double? LengthOf(string text, MapContents map, string subject)
    {
        var (number, unit) = Split(text);
        map.NoteOnce(unit == "" ? map.Unit.NoticeOfBare(subject) : map.Unit.NoticeOfMeasured(subject));
        return Numbers.Parse(number) * (unit == "" ? 1 : Length.SizeOf(unit, map.Unit));
    }
}
