using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Verification;

/// <summary>
/// Checks that each edge of a region is a neighbour's edge the other way, or runs along the workspace's boundary.
/// </summary>
internal static class Tiling
{
    /// <summary>
    /// A start within one tolerance of a wall becomes a vertex of it, and a border may then end on the wall so bent.
    /// </summary>
    private const double WallDistanceInTolerances = 2;

    /// <summary>Lists the edges that two regions share.</summary>
    /// <returns>The first violation found, or null.</returns>
    public static Violation? Check(
        CleanProblem problem,
        Figure[] regions,
        List<SharedEdge> shared,
        CancellationToken cancellation
    )
    {
        var unmatched = new Dictionary<Segment, int>(regions.Sum(region => region.VertexCount));
        for (var region = 0; region < regions.Length; region++)
        {
            foreach (var ring in regions[region].Rings)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int i = 0, previous = ring.Length - 1; i < ring.Length; previous = i++)
                {
                    if (unmatched.Remove(new Segment(ring[i], ring[previous]), out var neighbour))
                        shared.Add(new SharedEdge(ring[i], ring[previous], neighbour, region));
                    else if (!unmatched.TryAdd(new Segment(ring[previous], ring[i]), region))
                        return Broken(problem, "Regions overlap", ring[i]);
                }
            }
        }

        var divided = new List<Segment>();
        foreach (var ring in problem.Ground.Rings)
            for (int i = 0, previous = ring.Length - 1; i < ring.Length; previous = i++)
                if (!unmatched.Remove(new Segment(ring[previous], ring[i])))
                    divided.Add(new Segment(ring[previous], ring[i]));
        cancellation.ThrowIfCancellationRequested();
        return FollowWalls(problem, divided, unmatched);
    }

    private static Violation? FollowWalls(CleanProblem problem, List<Segment> walls, Dictionary<Segment, int> unmatched)
    {
        var leaving = new Dictionary<Vec, List<Vec>>();
        foreach (var (edge, _) in unmatched)
            if (!leaving.TryAdd(edge.From, [edge.To]))
                leaving[edge.From].Add(edge.To);

        foreach (var (from, to) in walls)
        {
            for (var at = from; at != to; )
            {
                var best = -1;
                var least = WallDistanceInTolerances * problem.Tolerance;
                var ends = leaving.GetValueOrDefault(at, []);
                for (var i = 0; i < ends.Count; i++)
                {
                    var gap = RingMath.Gap(ends[i], from, to);
                    if (gap <= least)
                    {
                        best = i;
                        least = gap;
                    }
                }
                if (best < 0)
                    return Broken(problem, "The regions do not follow the workspace's boundary", at);
                at = ends[best];
                ends.RemoveAt(best);
            }
        }

        foreach (var (point, ends) in leaving)
            if (ends.Count > 0)
                return Broken(
                    problem,
                    "The regions overlap, leave a gap, or do not share their border's vertices",
                    point
                );
        return null;
    }

    private static Violation Broken(CleanProblem problem, string fault, Vec place) =>
        new(Promise.Tiling, $"{fault} at {Wording.Place(problem.Chart.ToPosition(place))}.");

    private readonly record struct Segment(Vec From, Vec To);
}

/// <summary>An edge between two regions.</summary>
internal readonly record struct SharedEdge(Vec From, Vec To, int Left, int Right);
