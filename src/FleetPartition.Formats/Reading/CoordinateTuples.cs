using System.Text.RegularExpressions;

namespace FleetPartition.Formats.Reading;

/// <summary>
/// The <c>coordinates</c> element of KML and GML 2: "x,y" or "x,y,z", with blanks between the points.
/// </summary>
internal static partial class CoordinateTuples
{
    public static List<Position> Parse(MapContents map, int line, string text)
    {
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

    // Google Earth takes "x, y", so people write it. The look-behind keeps a long run of blanks from being scanned
    // twice.
    [GeneratedRegex(@"(?<![ \t])[ \t]+,[ \t]*|,[ \t]+")]
    private static partial Regex BlanksRoundComma();
}
