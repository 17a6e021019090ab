using FleetPartition.Formats.Features;
using FleetPartition.Formats.Options;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats;

/// <summary>What was read from a map.</summary>
/// <param name="Problem">
/// The problem, with default options. It has no robots if neither the map nor the caller named any.
/// </param>
/// <param name="Notices">What was assumed or left out in reading.</param>
/// <param name="Placement">What the writers need to line their output up with the map.</param>
public sealed record ImportedMap(Problem Problem, IReadOnlyList<Notice> Notices, MapPlacement Placement)
{
    /// <summary>The features that the workspace's areas came from, where the file gave them no role.</summary>
    internal IReadOnlyList<Parcel> Parcels { get; init; } = [];

    /// <summary>
    /// The map with its problem's options read from text. A length with a unit, such as <c>5m</c>, is one on the
    /// ground,
    /// and a bare number is in the map's own unit.
    /// </summary>
    /// <param name="textOf">The text given for an option, which it accepts, or null if none was given.</param>
    /// <exception cref="InvalidProblemException">A length is too large or too small for the map's unit.</exception>
    public ImportedMap WithOptions(Func<ProblemOption, string?> textOf)
    {
        var lengths = ProblemOptions
            .All.Where(option => option.Units is not null && textOf(option) is not null)
            .ToList();
        var workspace = Problem.Workspace;
        var unit =
            lengths.Count == 0
                ? MapUnit.Metre
                : MapUnit.Of(workspace.Frame, Placement, workspace.Areas.SelectMany(area => area.Shell));
        if (lengths.Find(option => !option.Accepts(option.InUnit(textOf(option)!, unit))) is { } outOfRange)
            throw new InvalidProblemException(
                "INVALID_OPTION",
                outOfRange.Name,
                $"{outOfRange.Flag} is out of range in the map's unit."
            );

        var options = ProblemOptions.Read(option => textOf(option) is { } text ? option.InUnit(text, unit) : null);
        var withOptions = this with { Problem = Problem with { Options = options } };
        if (unit == MapUnit.Metre)
            return withOptions;
        var notices = lengths
            .GroupBy(option => Units.Split(textOf(option)!).Unit == "", option => option.Flag)
            .Select(flags =>
                flags.Key
                    ? unit.NoticeOfBare(string.Join(", ", flags))
                    : unit.NoticeOfMeasured(string.Join(", ", flags))
            );
        return withOptions with { Notices = [.. Notices, .. notices.OfType<Notice>()] };
    }
}
