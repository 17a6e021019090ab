using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Csv;

/// <summary>
/// Turns sheets of an .xlsx workbook into text, so that they are read by the rules of any other table.
/// </summary>
internal static class Workbook
{
    private const string MainPart = "xl/workbook.xml";

    /// <summary>Empty cells count too: one value in a far corner makes a sheet of billions.</summary>
    private const long MostCells = 20_000_000;

    // The library asks for Windows-1252 as it starts, though no .xlsx file uses it.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool IsOne(NamedFile zip)
    {
        if (zip.Content.Span.LastIndexOf(Encoding.ASCII.GetBytes(MainPart)) < 0)
            return false;
        try
        {
            using var archive = new ZipArchive(zip.OpenRead(), ZipArchiveMode.Read);
            return archive.GetEntry(MainPart) is not null;
        }
        catch (Exception error) when (Archive.IsDamage(error))
        {
            return false;
        }
    }

    /// <summary>The sheet that was picked, or else the one with the fullest header, and any of obstacles.</summary>
    public static List<MapContents> Layers(MapContents map, CancellationToken cancellation)
    {
        var file = map.File;

        // The library bounds neither the archive nor its XML.
        foreach (var part in Archive.Unpack(file).Where(part => part.Extension is ".xml" or ".rels"))
            XmlInput.Check(part, map.Request);
        var sheets = Sheets(file, cancellation);
        if (sheets.Count == 0)
            throw file.Malformed("all its sheets are empty.");
        var main = sheets.MaxBy(sheet =>
            (
                map.Request.Selection.PicksLayer(sheet.Name, file),
                Vocabulary.NamesObstacle(sheet.Name) == (map.Request.Purpose == Purpose.Obstacles),
                map.Request.Purpose == Purpose.Fleet
                    ? Vocabulary.NamesFleet(sheet.Name)
                    : Vocabulary.NamesGround(sheet.Name),
                MapTable.HeaderSize(sheet.Text)
            )
        );
        sheets.Remove(main);
        var others = sheets.ToLookup(sheet =>
            map.Request.Purpose is Purpose.Map or Purpose.Obstacles && Vocabulary.NamesObstacle(sheet.Name)
        );
        if (others[false].Any())
            map.Note(
                "LAYERS_IGNORED",
                $"In {Refusal.Printable(file.BaseName)}, the sheet {Refusal.Quote(main.Name)} was read, and these were not: "
                    + $"{Listing.Of(others[false].Select(sheet => sheet.Name))}."
            );
        return
        [
            Layer(main, map.LayerPath),
            .. others[true].Select(sheet => Layer(sheet, [sheet.Name, .. map.LayerPath])),
        ];

        MapContents Layer((string Name, string Text) sheet, IReadOnlyList<string> path) =>
            map.Layer(file with { Content = Encoding.UTF8.GetBytes(sheet.Text) }).Table(sheet.Name, path);
    }

    private static List<(string Name, string Text)> Sheets(NamedFile file, CancellationToken cancellation)
    {
        try
        {
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(file.OpenRead());
            List<(string Name, string Text)> sheets = [];
            long cells = 0;
            long letters = 0;
            do
            {
                var text = new StringBuilder();
                while (reader.Read())
                {
                    cancellation.ThrowIfCancellationRequested();
                    cells += 1 + reader.FieldCount;
                    if (cells > MostCells)
                        throw file.TooLarge("cells", MostCells);
                    for (var column = 0; column < reader.FieldCount; column++)
                    {
                        text.Append(Cell(reader.GetValue(column))).Append('\t');
                        if (letters + text.Length > Limits.FileBytes)
                            throw file.TooLarge("letters in its cells", Limits.FileBytes);
                    }
                    text.Append('\n');
                }
                letters += text.Length;
                sheets.Add((reader.Name ?? "", text.ToString()));
            } while (reader.NextResult());
            return sheets.FindAll(sheet => !string.IsNullOrWhiteSpace(sheet.Text));
        }
        catch (Exception error) when (error is not (InvalidProblemException or OperationCanceledException))
        {
            // The library answers a damaged workbook with exceptions of many kinds.
            throw file.Malformed($"it is not a sound workbook. {Refusal.Printable(error.Message)}");
        }
    }

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            string text => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal).ReplaceLineEndings(" ")}\"",

            // A zero more keeps 1.234 from passing for thousands beside text with decimal commas.
            double number when number.Exact() is [.., '.', _, _, _] text => text + "0",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
