using System.Text.RegularExpressions;

namespace FleetPartition.Formats.Writing;

/// <summary>
/// Turns robots' ids into names that are harmless in any folder or shell, and distinct even where case does not count.
/// </summary>
internal sealed partial class FileNames
{
    /// <summary>At three bytes a letter, this leaves room under the usual limit of 255.</summary>
    private const int Longest = 60;

    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Such as <c>-part2</c>, or nothing for the only one.</summary>
    public static string Suffix(string word, int index, int count) => count > 1 ? $"-{word}{index + 1}" : "";

    /// <summary>Such as <c>-cell02</c>, so that the names sort in their order.</summary>
    public static string Ordinal(string word, int index, int count) =>
        $"-{word}" + $"{index + 1}".PadLeft($"{count}".Length, '0');

    /// <summary>The name of one of a robot's trips from its start.</summary>
    public string ForSortie(string robotId, int index, int count) =>
        For(robotId, count > 1 ? Ordinal("sortie", index, count) : "");

    public string For(string robotId, string suffix = "")
    {
        var stem = Unsafe().Replace(robotId, "_").Trim('_', '-');
        stem = stem[..Math.Min(stem.Length, Longest)];
        stem =
            (
                stem == "" ? "robot"
                : WindowsDevice().IsMatch(stem) ? "robot-" + stem
                : stem
            ) + suffix;
        var name = stem;
        for (var copy = 2; !taken.Add(name); copy++)
            name = $"{stem}_{copy}";
        return name;
    }

    [GeneratedRegex(@"[^\p{L}\p{Nd}_-]+")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"^(CON|PRN|AUX|NUL|COM\d|LPT\d)$", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsDevice();
}
