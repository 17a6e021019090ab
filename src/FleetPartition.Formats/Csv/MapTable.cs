using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Wkt;

namespace FleetPartition.Formats.Csv;

/// <summary>Tells what kind of table a file is, and reads one that has a column of WKT.</summary>
internal static class MapTable
{
    /// <summary>The head of a file is enough to find its header and its first geometry.</summary>
    private const int SniffedRows = 25;

    /// <summary>Each is kept as a text of its own.</summary>
    private const int MostCells = 5_000_000;

    private static readonly string[] GeometryNames = ["wkt", "geom", "geometry", "the_geom", "wkt_geom", "shape"];

    public static bool Recognises(string head) =>
        FindWktColumn(head) is not null || Headers(head).Any(columns => columns is { X: not null, Y: not null });

    public static bool HasWktColumn(NamedFile file) => FindWktColumn(file.Text()) is not null;

    /// <summary>How many columns that mean something the best header has.</summary>
    public static int HeaderSize(string text) =>
        FindWktColumn(text) is not null
            ? int.MaxValue
            : Headers(text).Select(columns => columns.Used.Count()).DefaultIfEmpty().Max();

    public static MapContents Read(MapContents map)
    {
        var text = map.File.Text();
        if (FindWktColumn(text) is var (delimiter, header, column))
            ReadWkt(map, RowsUnder(map, text, delimiter, header), header, column);
        else if (map.Request.Purpose == Purpose.Fleet)
            RobotTable.Read(map, text);
        else
            CornerTable.Read(map, text);
        return map;
    }

    public static List<CsvRow> RowsUnder(MapContents map, string text, char delimiter, CsvRow header)
    {
        var file = map.File;
        List<CsvRow> rows = [];
        var cells = 0;
        var width = header.Cells.FindLastIndex(cell => cell != "") + 1;
        foreach (var row in CsvRows.Split(text, delimiter).Where(row => row.Line > header.Line))
        {
            map.Request.Cancellation.ThrowIfCancellationRequested();
            if (
                row[0].StartsWith("# ", StringComparison.Ordinal)
                || row.IsTotal
                || row.Cells.SequenceEqual(header.Cells)
            )
                continue;
            cells += row.Cells.Count;
            if (cells > MostCells)
                throw file.TooLarge("cells", MostCells);
            if (row.QuoteLeftOpen)
                throw file.Malformed(row.Line, "a quotation mark is never closed.");
            if (row.Cells.Skip(width).Any(cell => cell != ""))
                throw file.Malformed(
                    row.Line,
                    $"it has more values than the header's {width}. Put quotes round a value that holds the separator."
                );
            rows.Add(row);
        }
        return rows;
    }

    /// <summary>Makes a feature of each row that it is given, with some of the columns as attributes.</summary>
    public static Func<CsvRow, Feature> FeatureMaker(CsvRow header, IEnumerable<int> used)
    {
        var columns = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        foreach (var column in used.Where(column => header[column] != ""))
            columns.TryAdd(header[column], column);
        return row =>
            new($"line {row.Line}", columns.Keys, name =>
                columns.TryGetValue(name, out var column) && row[column] != "" ? row[column] : null
            );
    }

    private static IEnumerable<RobotColumns> Headers(string text) =>
        from delimiter in ",;\t| "
        from row in CsvRows.Split(CsvRows.Head(text), delimiter).Take(SniffedRows)
        let columns = new RobotColumns(row, Frame.Wgs84)
        where delimiter != ' ' || !columns.Ignored.Any()
        select columns;

    /// <summary>Commas come last, since WKT between semicolons need not be in quotes.</summary>
    private static (char Delimiter, CsvRow Header, int Column)? FindWktColumn(string text)
    {
        foreach (var delimiter in "\t;|,")
        {
            // A geometry may run on past the head, so the whole text is split if one begins there.
            if (
                !CsvRows
                    .Split(CsvRows.Head(text), delimiter)
                    .Take(SniffedRows)
                    .Any(row => row.Cells.Exists(WktReader.Recognises))
            )
                continue;
            var rows = CsvRows.Split(text, delimiter).Take(SniffedRows).ToList();
            var first = rows.FindIndex(row => row.Cells.Exists(WktReader.Recognises));
            if (first < 1)
                continue;
            var column = rows[first].Cells.FindIndex(WktReader.Recognises);

            // The row above the first geometry may be one whose own geometry is damaged.
            var above = rows[..first].FindAll(row => row[column] != "");
            var header = above.Find(row => GeometryNames.Contains(row[column], StringComparer.OrdinalIgnoreCase))
                ?? above.Find(row => row.Cells.Count(cell => cell != "") > 1)
                ?? above.LastOrDefault();
            var isWhole =
                rows[first][column] is var cell
                && (
                    cell.EndsWith(')')
                    || rows[first].QuoteLeftOpen
                    || delimiter == ','
                    || cell.EndsWith("EMPTY", StringComparison.OrdinalIgnoreCase)
                );
            if (
                header is not null
                && isWhole
                && (delimiter == ',' || header.Cells.Count > 1 || !header[0].Contains(','))
            )
                return (delimiter, header, column);
        }
        return null;
    }

    private static void ReadWkt(MapContents map, List<CsvRow> rows, CsvRow header, int column)
    {
        map.HasNoDefaultFrame = true;
        map.HasGuessedLetters = true;
        var featureOf = FeatureMaker(header, Enumerable.Range(0, header.Cells.Count).Except([column]));
        foreach (var row in rows)
        {
            var feature = featureOf(row);
            WktReader.ReadInto(map, feature, row[column], row.Line);
            map.Add(feature);
        }
    }
}
