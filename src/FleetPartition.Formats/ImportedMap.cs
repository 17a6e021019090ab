namespace FleetPartition.Formats;

/// <summary>What was read from a map.</summary>
/// <param name="Problem">
/// The problem, with default options. It has no robots if neither the map nor the caller named any.
/// </param>
/// <param name="Notices">What was assumed or left out in reading.</param>
/// <param name="Placement">What the writers need to line their output up with the map.</param>
public sealed record ImportedMap(Problem Problem, IReadOnlyList<Notice> Notices, MapPlacement Placement);
