using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Model;

/// <summary>Chains a region's edges into rings.</summary>
internal static class RingChainer
{
    /// <summary>A ring is closed as soon as it meets itself, so each is simple: the shell, or one hole.</summary>
    public static Vec[][] Of(Edge[] edges)
    {
        var points = new PointIndex(edges.Length);
        var leaving = new List<int>[edges.Length];
        for (var i = 0; i < edges.Length; i++)
        {
            var point = points.Add(edges[i].From);
            leaving[point] ??= [];
            leaving[point].Add(i);
        }

        var rings = new List<Vec[]>();
        var path = new List<Vec>();
        var places = new int[edges.Length];
        var used = new bool[edges.Length];
        for (var first = 0; first < edges.Length; first++)
        {
            for (var edge = first; !used[edge]; )
            {
                used[edge] = true;
                path.Add(edges[edge].From);
                places[points.IndexOf(edges[edge].From)] = path.Count;
                var end = points.IndexOf(edges[edge].To);
                var place = places[end];
                if (place > 0)
                {
                    rings.Add([.. path[(place - 1)..]]);
                    foreach (var point in rings[^1])
                        places[points.IndexOf(point)] = 0;
                    path.RemoveRange(place - 1, rings[^1].Length);
                }

                edge = SharpestLeft(edges, edge, leaving[end]);
            }
        }

        return [.. rings];
    }

    /// <summary>
    /// The first edge clockwise from the reversed arriving edge, so that the ring stays beside the same ground.
    /// </summary>
    private static int SharpestLeft(Edge[] edges, int arriving, List<int> choices)
    {
        var (back, corner) = edges[arriving];
        var best = choices[0];
        bool IsPastHalfTurn(int edge) => Predicates.Orient(corner, back, edges[edge].To) >= 0;
        foreach (var choice in choices)
            if (
                IsPastHalfTurn(choice) != IsPastHalfTurn(best)
                    ? IsPastHalfTurn(best)
                    : Predicates.Orient(corner, edges[best].To, edges[choice].To) > 0
            )
                best = choice;
        return best;
    }
}
