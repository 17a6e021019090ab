using System.Text;

namespace FleetPartition.Formats.Reading;

/// <summary>The errors of reading and writing, with their stable reasons.</summary>
internal static class Refusal
{
    private const int LongestQuote = 60;
    private const int LongestName = 200;

    public static InvalidProblemException Malformed(this NamedFile file, string cause) =>
        file.Refuse("MALFORMED_FILE", cause);

    public static InvalidProblemException Malformed(this NamedFile file, long line, string cause) =>
        file.Malformed($"line {line}: {cause}");

    public static InvalidProblemException TooLarge(this NamedFile file, string what, long limit) =>
        file.Refuse("FILE_TOO_LARGE", PastLimit(what, limit));

    public static InvalidProblemException TooManyVertices(this NamedFile file, string what, long limit) =>
        file.Refuse("TOO_MANY_VERTICES", PastLimit(what, limit));

    public static InvalidProblemException Refuse(this NamedFile file, string reason, string cause) =>
        new(reason, "file", $"{Printable(file.Name, LongestName)}: {cause}");

    public static InvalidProblemException SeveralLayers(this NamedFile file, IEnumerable<string> names, string cause) =>
        new("SEVERAL_MAPS", "file", $"{Printable(file.Name)}: {cause}") { Choices = [.. names.Distinct()] };

    public static InvalidProblemException CannotWrite(string cause) => new("FORMAT_CANNOT_HOLD_PLAN", "format", cause);

    /// <summary>A piece of the user's text, fit for a message.</summary>
    public static string Quote(string text) => $"\"{Printable(text, LongestQuote)}\"";

    public static string Printable(string text, int longest = LongestName)
    {
        var printable = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            if (printable.Length >= longest)
                return printable + "...";
            printable.Append(Rune.IsControl(rune) ? " " : rune.ToString());
        }
        return printable.ToString();
    }

    private static string PastLimit(string what, long limit) => $"it has more than the limit of {limit:N0} {what}.";
}
