using System.Runtime.InteropServices;

namespace FleetPartition.Core.Geometry;

/// <summary>
/// The directed edges of several owners' rings, over one list of points. Each edge has its owner's ground on its left.
/// </summary>
internal sealed class EdgeGraph
{
    public EdgeGraph(IReadOnlyList<IEnumerable<Vec[]>> ringsOfOwners, CancellationToken cancellation)
    {
        OwnerCount = ringsOfOwners.Count;
        var ids = new Dictionary<Vec, int>();
        for (var owner = 0; owner < OwnerCount; owner++)
        {
            foreach (var ring in ringsOfOwners[owner])
            {
                cancellation.ThrowIfCancellationRequested();
                var first = Id(ring[0]);
                for (int i = 1, from = first; i <= ring.Length; i++)
                {
                    var to = i < ring.Length ? Id(ring[i]) : first;
                    Edges.Add(new OwnedEdge(from, to, owner));
                    from = to;
                }
            }
        }

        CancelOpposites(cancellation);

        int Id(Vec point)
        {
            ref var id = ref CollectionsMarshal.GetValueRefOrAddDefault(ids, point, out var known);
            if (!known)
            {
                id = Points.Count;
                Points.Add(point);
            }

            return id;
        }
    }

    public int OwnerCount { get; }

    public List<Vec> Points { get; } = [];

    /// <summary>Sorted by owner.</summary>
    public List<OwnedEdge> Edges { get; set; } = [];

    /// <summary>Drops edges of no length, and each pair of one owner's edges that run opposite ways.</summary>
    public void CancelOpposites(CancellationToken cancellation)
    {
        var dropped = new bool[Edges.Count];
        var lastLeaving = new int[Points.Count];
        var earlierLeaving = new int[Edges.Count];
        Array.Fill(lastLeaving, -1);
        for (var i = 0; i < Edges.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (from, to, owner) = Edges[i];
            dropped[i] = from == to;
            for (
                ref var link = ref lastLeaving[to];
                !dropped[i] && link >= 0 && Edges[link].Owner == owner;
                link = ref earlierLeaving[link]
            )
            {
                if (Edges[link].To != from)
                    continue;
                dropped[i] = dropped[link] = true;
                link = earlierLeaving[link];
                break;
            }

            if (!dropped[i])
            {
                earlierLeaving[i] = lastLeaving[from];
                lastLeaving[from] = i;
            }
        }

        var kept = 0;
        for (var i = 0; i < dropped.Length; i++)
            if (!dropped[i])
                Edges[kept++] = Edges[i];
        Edges.RemoveRange(kept, Edges.Count - kept);
    }
}

/// <summary>An edge between two of a graph's points.</summary>
internal readonly record struct OwnedEdge(int From, int To, int Owner);
