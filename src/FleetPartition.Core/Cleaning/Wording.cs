using System.Globalization;

namespace FleetPartition.Core.Cleaning;

/// <summary>Words refusals and notices the same in every culture.</summary>
internal static class Wording
{
    public static InvalidProblemException Refusal(
        string reason,
        string field,
        InvariantText message,
        string? robotId = null,
        Position? place = null
    ) => new(reason, field, message.ToString()) { RobotId = robotId, Place = place };

    public static Notice Notice(
        string code,
        InvariantText message,
        IReadOnlyList<string>? robotIds = null,
        Position? place = null
    ) =>
        new()
        {
            Code = code,
            Message = message.ToString(),
            RobotIds = robotIds ?? [],
            Place = place,
        };

    public static string Place(Position place) => FormattableString.Invariant($"({place.X:G10}, {place.Y:G10})");

    public static string Length(double length, Frame frame) => Figure(length) + (frame == Frame.Wgs84 ? " m" : "");

    public static string Area(double area, Frame frame) => Figure(area) + (frame == Frame.Wgs84 ? " m²" : "");

    /// <summary>Quotes a few ids, so that a message stays short however large the fleet.</summary>
    public static string Robots(IReadOnlyList<string> ids)
    {
        const int MostNamed = 5;
        var named = string.Join(", ", ids.Take(MostNamed).Select(Quoted));
        return ids.Count > MostNamed ? FormattableString.Invariant($"{named} and {ids.Count - MostNamed} more") : named;
    }

    public static string Quoted(string id)
    {
        const int LongestShown = 80;
        var shown = id.Length > LongestShown ? string.Concat(id.EnumerateRunes().Take(LongestShown)) + "…" : id;
        return $"'{string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter))}'";
    }

    private static string Figure(double value) =>
        value.ToString(value is >= 100 and < 1e15 ? "F0" : "G3", CultureInfo.InvariantCulture);
}
