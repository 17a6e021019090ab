using System.Text;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Csv;

/// <summary>A row's trimmed cells, and the line on which it starts.</summary>
internal sealed record CsvRow(int Line, List<string> Cells, bool QuoteLeftOpen)
{
    public string this[int? column] => column < Cells.Count ? Cells[column.Value] : "";

    public bool IsTotal =>
        Cells.Find(cell => cell != "")?.TrimEnd(':').ToLowerInvariant()
            is "total"
                or "totals"
                or "sum"
                or "grand total";
}

/// <summary>
/// Splits text into rows as RFC 4180 does, with any delimiter. Rows with nothing in them are dropped.
/// </summary>
internal static class CsvRows
{
    /// <summary>A header is looked for once with each delimiter, so only in this many characters.</summary>
    private const int HeadLength = 1 << 20;

    /// <summary>The part of a table in which its header lies.</summary>
    public static string Head(string text) => text.Length <= HeadLength ? text : text[..HeadLength];

    public static IEnumerable<CsvRow> Split(string text, char delimiter)
    {
        var cells = new List<string>();
        var cell = new StringBuilder();
        var line = 1;
        var firstLine = 1;
        var quoted = false;
        var blank = true;
        for (var at = 0; at <= text.Length; at++)
        {
            var sign = at < text.Length ? text[at] : '\n';
            var following = at + 1 < text.Length ? text[at + 1] : '\0';
            if (sign == '\r' && following == '\n')
                continue;
            var endsLine = sign is '\r' or '\n';
            line += endsLine ? 1 : 0;
            if (sign == '"' && quoted && following == '"')
            {
                cell.Append(text[at++]);
            }
            else if (sign == '"' && (quoted || blank))
            {
                quoted = !quoted;
                blank = false;
            }
            else if ((quoted && at < text.Length) || (sign != delimiter && !endsLine))
            {
                cell.Append(sign);
                blank &= char.IsWhiteSpace(sign);
            }
            else
            {
                // Columns lined up with spaces have many between them.
                if (cells.Count < Limits.Columns && !(delimiter == ' ' && blank))
                    cells.Add(cell.ToString().Trim('\u200B', '\uFEFF', '\0').Trim());
                cell.Length = 0;
                blank = true;
                if (!endsLine)
                    continue;
                if (cells.Exists(value => value != ""))
                    yield return new(firstLine, [.. cells], quoted);
                cells.Clear();
                firstLine = line;
            }
        }
    }
}
