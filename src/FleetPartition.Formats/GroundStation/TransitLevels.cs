using FleetPartition.Formats.Writing;
using NetTopologySuite.Geometries;

namespace FleetPartition.Formats.GroundStation;

/// <summary>Gives drones whose paths cross different heights for transit. Level 0 is the height of all work.</summary>
internal static class TransitLevels
{
    /// <summary>
    /// A drone whose transit comes near another's path is above level 0, and not on that other's level.
    /// </summary>
    public static int[] Of(IReadOnlyList<List<Trip>> fleet, double near, CancellationToken cancellation)
    {
        var paths = fleet.Select(trips => new MultiLineString([.. trips.Select(trip => trip.Line)])).ToArray();
        var nearPaths = Array.ConvertAll(paths, path => new Proximity(path));
        var crossed = fleet.Select(CrossedBy).ToArray();
        var levels = new int[fleet.Count];
        foreach (var i in Enumerable.Range(0, fleet.Count).Where(i => crossed[i].Count > 0))
        {
            var taken = levels
                .Where((_, other) => crossed[i].Contains(other) || crossed[other].Contains(i))
                .ToHashSet();
            levels[i] = Enumerable.Range(1, fleet.Count).First(level => !taken.Contains(level));
        }
        return levels;

        HashSet<int> CrossedBy(List<Trip> trips, int drone)
        {
            cancellation.ThrowIfCancellationRequested();
            var transit = new MultiLineString([.. trips.SelectMany(trip => trip.TransitSegments)]);
            return
            [
                .. Enumerable
                    .Range(0, fleet.Count)
                    .Where(other =>
                        other != drone && transit.EnvelopeInternal.Distance(paths[other].EnvelopeInternal) <= near
                    )
                    .Where(other => nearPaths[other].IsWithin(near, transit)),
            ];
        }
    }
}
