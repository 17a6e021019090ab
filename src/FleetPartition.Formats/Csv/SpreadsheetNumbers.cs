using System.Text.RegularExpressions;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Csv;

/// <summary>
/// Reads numbers as a spreadsheet in any language writes them. The whole table decides what a lone "1,234" means.
/// </summary>
internal sealed partial class SpreadsheetNumbers
{
    private readonly NamedFile file;
    private readonly bool commaIsDecimal;
    private readonly bool pointIsDecimal;
    private readonly bool semicolons;

    public SpreadsheetNumbers(NamedFile file, IEnumerable<string> cells, char delimiter)
    {
        this.file = file;
        var marks = cells.Select(Bare).Where(cell => !LoneGroup().IsMatch(cell)).Select(DecimalMark).ToHashSet();
        commaIsDecimal = marks.Contains(',');
        pointIsDecimal = marks.Contains('.');
        semicolons = delimiter == ';';
    }

    public double Plain(int line, string column, string cell)
    {
        var text = Bare(cell);
        var mark = LoneGroup().IsMatch(text) ? MarkOfLoneGroup(line, column, text) : DecimalMark(text);
        var (whole, fraction) = mark is { } sign
            ? (text[..text.LastIndexOf(sign)], text[(text.LastIndexOf(sign) + 1)..])
            : (text, "");
        if (Grouped().IsMatch(whole))
            whole = string.Concat(whole.Where(digit => digit is not ('.' or ',')));
        var value = Numbers.Parse(mark is null ? whole : $"{whole}.{fraction}") ?? throw NotANumber(line, column, cell);
        return cell.EndsWith('%') ? value / 100 : value;
    }

    /// <summary>
    /// Degrees, with minutes, seconds and a hemisphere if they are given. They never run to thousands.
    /// </summary>
    public double Degrees(int line, string column, string cell)
    {
        var text = cell.Replace(',', '.').Replace('\u2212', '-').TrimStart('\'');
        if (Numbers.Parse(text) is { } plain)
            return plain;
        if (Angle().Match(text) is not { Success: true } angle || (angle.Groups["side"].Captures.Count > 1))
            throw NotANumber(line, column, cell);
        var size = Part("degrees") + (60 * Part("minutes") + Part("seconds")) / 3600;
        return angle.Groups["side"].Value.ToUpperInvariant() is "-" or "S" or "W" ? -size : size;

        double Part(string name) => Numbers.Parse(angle.Groups[name].Value) ?? 0;
    }

    private char? MarkOfLoneGroup(int line, string column, string text)
    {
        var mark = text.Contains(',') ? ',' : '.';
        return (mark, commaIsDecimal, pointIsDecimal) switch
        {
            ('.', false, _) or (',', true, false) => mark,
            (',', false, false) when semicolons => mark,
            (',', false, true) when !semicolons => null,
            _ => throw file.Malformed(
                line,
                $"the {column} {Refusal.Quote(text)} could be a fraction or thousands. "
                    + $"Write it with no thousands separator, or add a zero to the fraction."
            ),
        };
    }

    /// <summary>Drops blanks and apostrophes between thousands, and a percent sign.</summary>
    private static string Bare(string cell) =>
        GroupBlank().Replace(cell.Replace('\u2212', '-').TrimStart('\'').TrimEnd('%', ' ', '\u00A0'), "");

    /// <summary>The last point or comma, unless it is there twice and so separates thousands.</summary>
    private static char? DecimalMark(string text)
    {
        var last = text.LastIndexOfAny(['.', ',']);
        return last >= 0 && text.IndexOf(text[last]) == last ? text[last] : null;
    }

    private InvalidProblemException NotANumber(int line, string column, string cell) =>
        file.Malformed(line, $"the {column} {Refusal.Quote(cell)} is not a number.");

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex LoneGroup();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"(?<=\d)[ '\u2019\u00A0\u202F](?=\d{3}(?!\d))")]
    private static partial Regex GroupBlank();

    [GeneratedRegex(
        """^(?<side>[-NSEW])? ?(?<degrees>[0-9]{1,3}(\.[0-9]+)?) ?[°º]? ?((?<=[°º ])(?<minutes>[0-5]?[0-9](\.[0-9]+)?)['′] ?((?<seconds>[0-5]?[0-9](\.[0-9]+)?)(["″]|'') ?)?)?(?<side>[NSEW])?$""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Angle();
}
