using System.Text;
using System.Text.RegularExpressions;

namespace FleetPartition.Formats.Reading;

/// <summary>A file does not say which code page it is in, and the guess matters only for the robots' ids.</summary>
internal static partial class GuessedLetters
{
    public static void Check(MapContents map, NamedFile file)
    {
        var ids = map
            .Robots.Select(robot => robot.Id)
            .Concat(map.Previous.Select(region => region.RobotId))
            .Where(id => !Ascii.IsValid(id))
            .ToList();
        if (ids.Count == 0 || !file.IsInCodePage())
            return;
        if (ids.Select(id => AnotherScript().Match(id)).FirstOrDefault(match => match.Success) is { } garbled)
        {
            var line = file.Lines()
                .FirstOrDefault(each => each.Text.Contains(garbled.Value, StringComparison.Ordinal))
                .Number;
            throw file.Malformed(
                Math.Max(line, 1),
                "an id is in a code page that is not Western, and the file does not say which. Save it as UTF-8."
            );
        }
        var name = Refusal.Printable(file.BaseName);
        map.Note(
            "READ_AS_WINDOWS_1252",
            $"{name} is not in Unicode, so it was read as Windows-1252. "
                + $"If the id {Refusal.Quote(ids[0])} looks wrong, save the file as UTF-8."
        );
    }

    // Western words have two accented letters in a row, but hardly ever three.
    [GeneratedRegex(@"[^\x00-\x7F]{3}")]
    private static partial Regex AnotherScript();
}
