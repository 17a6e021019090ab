using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Ros;

/// <summary>Smooths traced rings by cutting off corners of free ground, smallest first. Lengths are in cells.</summary>
/// <remarks>
/// Ground is only ever given up, so no occupied cell is claimed. A corner stays if another vertex or
/// a start lies in it, so rings stay apart and the ground stays connected. Coordinates are multiples
/// of a quarter, which makes the sign of every turn exact.
/// </remarks>
internal sealed class StaircaseSmoother
{
    /// <summary>A slanted wall's steps stand at most a cell's diagonal out from it; anything deeper is real.</summary>
    private const double DeepestCut = 1.42;

    /// <summary>
    /// The part of the free area that may be given up in all. Only very small or ragged maps reach it.
    /// </summary>
    private const double MostAreaLost = 0.02;

    /// <summary>In square cells. A larger cut would tilt a long straight wall to be rid of one step.</summary>
    private const double LargestCut = 12;

    /// <summary>Bounds the work of checking one cut.</summary>
    private const double LongestCut = 400;

    private const int BucketSize = 16;

    private readonly Position[] points;
    private readonly int[] previous;
    private readonly int[] next;
    private readonly int[] tracedNext;
    private readonly bool[] removed;
    private readonly int corners;
    private readonly Dictionary<(int, int), List<int>> buckets = [];
    private readonly PriorityQueue<int, (double Area, int Corner)> queue = new();
    private double budget;

    public StaircaseSmoother(List<List<Position>> rings, IEnumerable<Position> starts)
    {
        points = [.. rings.SelectMany(ring => ring), .. starts];
        previous = new int[points.Length];
        next = new int[points.Length];
        removed = new bool[points.Length];
        foreach (var ring in rings)
        {
            for (var i = 0; i < ring.Count; i++)
            {
                previous[corners + i] = corners + (i + ring.Count - 1) % ring.Count;
                next[corners + i] = corners + (i + 1) % ring.Count;
            }
            corners += ring.Count;
            budget += MostAreaLost * ring.SignedArea();
        }
        tracedNext = [.. next];
        for (var i = 0; i < points.Length; i++)
        {
            var key = (Bucket(points[i].X), Bucket(points[i].Y));
            if (!buckets.TryAdd(key, [i]))
                buckets[key].Add(i);
        }
    }

    public List<IReadOnlyList<Position>> Smooth(CancellationToken cancellation)
    {
        for (var corner = 0; corner < corners; corner++)
            Offer(corner);
        while (queue.TryDequeue(out var corner, out var offer) && offer.Area <= budget)
        {
            cancellation.ThrowIfCancellationRequested();
            if (removed[corner] || offer.Area != AreaOf(corner) || !(offer.Area == 0 || CanCut(corner)))
                continue;
            var before = previous[corner];
            var after = next[corner];
            next[before] = after;
            previous[after] = before;
            removed[corner] = true;
            budget -= offer.Area;
            Offer(before);
            Offer(after);
        }
        return RemainingRings();
    }

    private static int Bucket(double coordinate) => (int)Math.Floor(coordinate / BucketSize);

    private double AreaOf(int corner) =>
        Rings.Cross(points[previous[corner]], points[corner], points[next[corner]]) / 2;

    private void Offer(int corner)
    {
        var area = AreaOf(corner);
        if (area is >= 0 and <= LargestCut)
            queue.Enqueue(corner, (area, corner));
    }

    private bool CanCut(int corner)
    {
        var before = previous[corner];
        var after = next[corner];
        var a = points[before];
        var b = points[after];
        if (next[after] == before || double.Hypot(b.X - a.X, b.Y - a.Y) > LongestCut)
            return false;
        for (var traced = tracedNext[before]; traced != after; traced = tracedNext[traced])
        {
            if (Rings.DistanceToSegment(points[traced], a, b) >= DeepestCut)
                return false;
        }
        return IsEmpty(before, corner, after);
    }

    private bool IsEmpty(int before, int corner, int after)
    {
        var a = points[before];
        var b = points[corner];
        var c = points[after];
        var box = new[] { a, b, c }.Bounds();
        for (var x = Bucket(box.MinX); x <= Bucket(box.MaxX); x++)
        {
            for (var y = Bucket(box.MinY); y <= Bucket(box.MaxY); y++)
            {
                if (buckets.TryGetValue((x, y), out var bucket) && bucket.Exists(Intrudes))
                    return false;
            }
        }
        return true;

        bool Intrudes(int other) =>
            !removed[other]
            && other != before
            && other != corner
            && other != after
            && Rings.Cross(a, b, points[other]) >= 0
            && Rings.Cross(b, c, points[other]) >= 0
            && Rings.Cross(c, a, points[other]) >= 0;
    }

    private List<IReadOnlyList<Position>> RemainingRings()
    {
        var rings = new List<IReadOnlyList<Position>>();
        for (var first = 0; first < corners; first++)
        {
            if (removed[first])
                continue;
            var ring = new List<Position>();
            for (var corner = first; !removed[corner]; corner = next[corner])
            {
                ring.Add(points[corner]);
                removed[corner] = true;
            }
            rings.Add(ring);
        }
        return rings;
    }
}
