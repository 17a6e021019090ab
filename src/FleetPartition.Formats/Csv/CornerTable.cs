using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Csv;

/// <summary>Reads a table with one corner a row. A column whose value repeats tells the outlines apart.</summary>
internal static class CornerTable
{
    private static readonly string[] GroupWords =
    [
        "role",
        "type",
        "kind",
        "class",
        "layer",
        "ring",
        "polygon",
        "part",
        "shape",
        "field",
        "parcel",
        "plot",
        "zone",
        "area",
        "group",
        "name",
        "label",
        "id",
        "fid",
    ];

    private static readonly string[] OrderWords = ["order", "seq", "sequence"];

    public static void Read(MapContents map, string text)
    {
        var file = map.File;
        var (delimiter, columns) = RobotTable.FindHeader(file, text, map.Request.Frame ?? Frame.Wgs84, "name,lat,lon");
        var header = columns.Header;
        if (columns.X is null)
            throw file.Malformed(
                header.Line,
                "the table has no column of WKT, and none named \"lat\" and \"lon\", or \"x\" and \"y\"."
            );
        var rows = MapTable.RowsUnder(map, text, delimiter, header);
        if (columns.Capacity is not null && columns.Find(["role"]) is null)
            throw file.Refuse(
                "NO_WORKSPACE",
                "it has capacities, so it lists robots and not corners. Give it with --robots."
            );
        map.CountVertices(rows.Count);
        map.Frame = columns.InDegrees ? Frame.Wgs84 : null;
        map.HasNoDefaultFrame = true;
        map.HasGuessedLetters = true;

        var numbers = new SpreadsheetNumbers(
            file,
            rows.SelectMany(row => new[] { row[columns.X], row[columns.Y] }),
            delimiter
        );
        List<int> others =
        [
            .. Enumerable.Range(0, header.Cells.Count).Where(column => column != columns.X && column != columns.Y),
        ];
        var groups = others.FindAll(column => IsGroup(header[column], rows, column));
        var featureOf = MapTable.FeatureMaker(header, others);
        foreach (var run in Runs(rows, row => KeyOf(map.Own(featureOf(row)), row, groups)))
            Add(map, featureOf(run[0]), run.ConvertAll(Corner));

        var unused = others.Except(groups).Select(column => header[column]).Where(name => name != "").ToList();
        if (unused.Find(name => OrderWords.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } order)
            map.Note(
                "COLUMNS_IGNORED",
                $"The corners were taken in the order of the rows, whatever {Refusal.Quote(order)} says."
            );
        map.Note(
            "ROWS_READ_AS_CORNERS",
            $"The rows of {Refusal.Printable(file.BaseName)} were taken in order, "
                + $"as the corners of {map.Features.Count(feature => feature.HasOutline)} outline(s)."
        );

        Position Corner(CsvRow row) => new(Coordinate(row, columns.X), Coordinate(row, columns.Y));

        double Coordinate(CsvRow row, int? column) =>
            columns.InDegrees
                ? numbers.Degrees(row.Line, Refusal.Printable(header[column]), row[column])
                : numbers.Plain(row.Line, Refusal.Printable(header[column]), row[column]);
    }

    /// <summary>
    /// Names such as P1, P2 and P3 change with each row, and those of outlines every three rows at most.
    /// </summary>
    private static bool IsGroup(string name, List<CsvRow> rows, int column) =>
        Vocabulary.WordsOf(name).Exists(GroupWords.Contains)
        && 2 * Runs(rows, row => row[column]).Where(run => run.Count >= 3).Sum(run => run.Count) > rows.Count;

    /// <summary>
    /// Corners named "obstacle 1", "obstacle 2" and so on make an outline of their own, and each robot is a row.
    /// </summary>
    private static string KeyOf(Feature corner, CsvRow row, List<int> groups) =>
        FeatureRobots.IsRobotRole(corner.StatedRole)
            ? corner.Where
            : string.Join('\n', [corner.StatedRole, $"{Roles.Of(corner)}", .. groups.Select(column => row[column])]);

    private static List<List<CsvRow>> Runs(List<CsvRow> rows, Func<CsvRow, string> keyOf)
    {
        List<List<CsvRow>> runs = [];
        string? last = null;
        foreach (var row in rows)
        {
            var key = keyOf(row);
            if (key != last)
                runs.Add([]);
            runs[^1].Add(row);
            last = key;
        }
        return runs;
    }

    private static void Add(MapContents map, Feature feature, List<Position> corners)
    {
        if (FeatureRobots.IsRobotRole(feature.StatedRole))
            feature.Points.AddRange(corners);
        else if (map.Request.CorridorWidth is not null && Roles.Of(map.Own(feature)) == Role.Ground)
            feature.Lines.Add(corners);
        else if (corners.Count < 3)
            throw map.File.Malformed(
                $"{feature.Where} starts an outline of {corners.Count} corner(s), and an outline needs three. "
                    + $"A robot's row needs the role \"robot\"."
            );
        else if (LineShapes.GoesBackAndForth(corners, map.Frame == Frame.Wgs84) && !LineShapes.IsClosed(corners))
            throw map.File.Refuse(
                "NO_WORKSPACE",
                $"from {feature.Where} on, its rows go back and forth as waypoints do, so they are no outline."
            );
        else
            feature.Polygons.AddRange(RingsOf(corners).Select(ring => Rings.ToShape([ring])));
        map.Add(feature);
    }

    /// <summary>
    /// A corner that repeats the first closes the ring, so the rows after it are another, which may be a hole.
    /// </summary>
    private static List<List<Position>> RingsOf(List<Position> corners)
    {
        List<List<Position>> rings =
        [
            [],
        ];
        foreach (var corner in corners)
        {
            if (LineShapes.IsClosed(rings[^1]))
                rings.Add([]);
            rings[^1].Add(corner);
        }
        return rings.TrueForAll(LineShapes.IsClosed) ? rings : [corners];
    }
}
