namespace FleetPartition.Formats.Reading;

/// <summary>Reads a robot's progress from text such as <c>mower=120</c> or <c>mower=400ft</c>.</summary>
internal static class ProgressText
{
    private const string Flag = "--progress";

    public static RobotProgress Read(string text, MapContents map)
    {
        // An id may hold the sign too, and a length never does.
        var sign = text.LastIndexOf('=');
        var length = Units.LengthOf(text[(sign + 1)..], map, Flag);
        if (sign <= 0 || length is null)
            throw new InvalidProblemException(
                "INVALID_PROGRESS",
                "progress",
                $"{Flag} takes a robot's id and a length, such as mower=120 or mower=400ft, not {Refusal.Quote(text)}."
            );

        return new() { RobotId = text[..sign], Length = length.Value };
    }
}
