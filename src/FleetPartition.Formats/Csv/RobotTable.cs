using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Csv;

/// <summary>Reads a table of robots: id, position and capacity, under a header in any order.</summary>
internal static class RobotTable
{
    /// <summary>How many rows of titles and remarks may stand above the header.</summary>
    private const int HeaderSearchRows = 20;

    private const int LargestBytes = 16 << 20;

    public static void Read(MapContents fleet, string text)
    {
        var file = fleet.File;
        if (file.Content.Length > LargestBytes)
            throw file.TooLarge("bytes for a table of robots", LargestBytes);
        var (delimiter, columns) = FindHeader(file, text, fleet.Request.MapFrame, "id,lat,lon,capacity");
        fleet.Frame = columns.InDegrees ? Frame.Wgs84 : fleet.Request.MapFrame;
        var rows = CsvRows
            .Split(text, delimiter)
            .Where(row => row.Line > columns.Header.Line && !IsRemark(row, columns))
            .Take(Limits.Robots + 1)
            .ToList();
        if (rows.Count > Limits.Robots)
            throw file.TooLarge("robots", Limits.Robots);

        columns.DropMass(rows);
        var numbers = new SpreadsheetNumbers(
            file,
            rows.SelectMany(row =>
                new[] { row[columns.X], row[columns.Y], row[columns.HomeX], row[columns.HomeY], row[columns.Capacity] }
            ),
            delimiter
        );
        var figures = new SpreadsheetNumbers(
            file,
            rows.SelectMany(row =>
                columns.Machine.Concat(columns.Used.Where(column => column != columns.Id)).Select(column => row[column])
            ),
            delimiter
        );
        foreach (var row in rows)
            fleet.Robots.Add(
                ReadRobot(fleet, row, columns, numbers)
                    .WithMachine(fleet, names => ReadFigure(row, columns, names, figures))
            );
        NoteGuesses(fleet, columns, rows);
    }

    public static (char Delimiter, RobotColumns Columns) FindHeader(
        NamedFile file,
        string text,
        Frame frame,
        string usual
    )
    {
        var example = $"Start the table with a header such as \"{usual}\", or with x and y for a planar position.";
        var candidates =
            from delimiter in ",;\t| "
            from row in CsvRows.Split(CsvRows.Head(text), delimiter).Take(HeaderSearchRows)
            let columns = new RobotColumns(row, frame)

            // Split at spaces, any sentence with "robot" in it would pass for a header.
            where columns.Used.Any() && (delimiter != ' ' || !columns.Ignored.Any())
            orderby columns.Used.Count() descending
            select (delimiter, columns);
        var best = candidates.FirstOrDefault();
        if (best.columns is not { } found)
            throw file.Malformed($"no row names the columns, so their order is not clear. {example}");
        if (found.Repeated is { } name)
            throw file.Malformed(found.Header.Line, $"the column {Refusal.Quote(name)} is there twice.");
        if (found.X is null != found.Y is null)
            throw file.Malformed(
                found.Header.Line,
                $"the column {Refusal.Quote(found.Header[found.X ?? found.Y])} has no partner to make a "
                    + $"position. {example}"
            );
        return best;
    }

    /// <summary>A comment, the header again on a new page, or a line of totals.</summary>
    private static bool IsRemark(CsvRow row, RobotColumns columns) =>
        (
            row[0].StartsWith('#')
            && row.Cells.Skip(1).All(cell => Numbers.Parse(cell.Replace(',', '.')) is null)
            && (columns.Used.Count() > 1 || row[0].StartsWith("# ", StringComparison.Ordinal))
        )
        || row.Cells.SequenceEqual(columns.Header.Cells)
        || row.IsTotal;

    private static Robot ReadRobot(MapContents fleet, CsvRow row, RobotColumns columns, SpreadsheetNumbers numbers)
    {
        var file = fleet.File;
        var width = columns.Header.Cells.FindLastIndex(cell => cell != "") + 1;
        if (row.QuoteLeftOpen)
            throw file.Malformed(row.Line, "a quotation mark is never closed.");
        if (row.Cells.Skip(width).Any(cell => cell != ""))
            throw file.Malformed(
                row.Line,
                $"it has more values than the header's {width}. With decimal commas, put semicolons between the values."
            );
        if (row.Cells.Count == 1 && columns.Used.Count() > 1)
            throw file.Malformed(
                row.Line,
                $"{Refusal.Quote(row[0])} is one value where the header has {width}. "
                    + $"Remove the line, or start it with #."
            );
        if (row[columns.X] == "" != (row[columns.Y] == ""))
            throw file.Malformed(
                row.Line,
                "it has only half a position. Give both values, or neither for a robot with no fixed start."
            );

        if (row[columns.HomeX] == "" != (row[columns.HomeY] == ""))
            throw file.Malformed(
                row.Line,
                "it has only half a home. Give both values, or neither for a robot whose home is its start."
            );

        return new()
        {
            Id = row[columns.Id] is { Length: > 0 } id ? id : $"robot-{fleet.Robots.Count + 1}",
            Start = row[columns.X] == "" ? null : new(Coordinate(columns.X), Coordinate(columns.Y)),
            Home = row[columns.HomeX] == "" ? null : new(Coordinate(columns.HomeX), Coordinate(columns.HomeY)),
            Capacity = row[columns.Capacity] == "" ? 1 : numbers.Plain(row.Line, "capacity", row[columns.Capacity]),
        };

        double Coordinate(int? column) =>
            fleet.Frame == Frame.Wgs84
                ? numbers.Degrees(row.Line, Refusal.Printable(columns.Header[column]), row[column])
                : numbers.Plain(row.Line, Refusal.Printable(columns.Header[column]), row[column]);
    }

    private static Figure? ReadFigure(CsvRow row, RobotColumns columns, string[] names, SpreadsheetNumbers numbers)
    {
        if (columns.Find(names) is not { } column || row[column] == "")
            return null;
        var (number, ownUnit) = Units.Split(row[column]);
        var unit = ownUnit == "" ? Units.InBrackets(columns.Header[column]) : ownUnit;
        try
        {
            return new(number.EndsWith('%') ? null : numbers.Plain(row.Line, names[0], number.TrimEnd()), unit);
        }
        catch (InvalidProblemException) when (MachineFigures.IsForRoutesOnly(names))
        {
            return new(null, unit);
        }
    }

    private static void NoteGuesses(MapContents fleet, RobotColumns columns, List<CsvRow> rows)
    {
        var name = Refusal.Printable(fleet.File.BaseName);
        if (columns.Ignored.Any())
            fleet.Note(
                "COLUMNS_IGNORED",
                $"In {name}, these columns were ignored: {Refusal.Printable(string.Join(", ", columns.Ignored))}."
            );
        GuessedLetters.Check(fleet, fleet.File);
        if (
            rows.Find(row =>
                columns.Used.Any(column => row[column] == "" && column != columns.HomeX && column != columns.HomeY)
            ) is
            { } gap
        )
            fleet.Note(
                "CELLS_EMPTY",
                $"In {name}, line {gap.Line} is the first with an empty cell. "
                    + $"A robot with no position is placed anywhere, and one with no capacity has 1."
            );
    }
}
