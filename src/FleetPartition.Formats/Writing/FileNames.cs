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
