using System.Text.RegularExpressions;

namespace FleetPartition.Formats.Reading;

/// <summary>
/// The <c>coordinates</c> element of KML and GML 2: "x,y" or "x,y,z", with blanks between the points.
/// </summary>
internal static partial class CoordinateTuples
{
    public static List<Position> Parse(MapContents map, int line, string text)
    {
        CountBeforeSplitting(map, text, ',');
        var points = new List<Position>();
        Span<Range> parts = stackalloc Range[4];
        foreach (var tuple in new Words(BlanksRoundComma().Replace(text, ",")))
        {
            var count = tuple.TrimEnd(',').Split(parts, ',');
            if (count is not (2 or 3))
                throw map.File.Malformed(
                    line,
                    $"{Refusal.Quote(tuple.ToString())} is not a point. "
                        + $"Write each as x,y or x,y,z with decimal points, and put spaces between points."
                );
            map.CountVertices(1);
            if (count == 3)
                map.File.Number(line, tuple[parts[2]]);
            points.Add(new(map.File.Number(line, tuple[parts[0]]), map.File.Number(line, tuple[parts[1]])));
        }
        return points;
    }

    /// <summary>Refuses a list with more separators than the most vertices could have. Blanks may be there for looks.</summary>
    public static void CountBeforeSplitting(MapContents map, string text, char separator)
    {
        const int MostPerVertex = 3;
        if (!char.IsWhiteSpace(separator) && text.AsSpan().Count(separator) / MostPerVertex > map.Request.MaxVertices)
            throw map.File.TooManyVertices("vertices", map.Request.MaxVertices);
    }

    // Google Earth takes "x, y", so people write it. The look-behind keeps a long run of blanks from being scanned
    // twice.
    [GeneratedRegex(@"(?<![ \t])[ \t]+,[ \t]*|,[ \t]+")]
    private static partial Regex BlanksRoundComma();
}
