using FleetPartition.Formats.Writing;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace FleetPartition.Formats.Fences;

/// <summary>
/// Takes points out of a fence, the cheapest step first, until it has few enough or no step is left.
/// </summary>
/// <remarks>
/// A step that widens the fence touches no obstacle. A step that narrows it is made only on an exclusion, and keeps the
/// clearance from every path. So no step opens an obstacle, or brings the fence nearer to a path than the clearance.
/// </remarks>
internal sealed class FenceSimplifier(FenceTask task, CancellationToken cancellation)
{
    /// <summary>To shut out held ground costs this many times as much as to allow other ground.</summary>
    private const double LossPrice = 20;

    /// <summary>The same, to allow ground past the outer boundary.</summary>
    private const double BoundaryPrice = 4;

    /// <summary>To shut out other ground is nearly free. Its price keeps exclusions near their obstacles.</summary>
    private const double OutsidePrice = 0.01;

    /// <summary>A figure under this part of the region is counted as all lost, which spares an overlay.</summary>
    private const double SmallShare = 5e-5;

    private const int MergeCandidates = 6;

    private readonly Proximity paths = new(task.Paths);
    private readonly Proximity held = new(task.Held);
    private readonly Proximity obstacles = new(task.Obstacles);
    private readonly Proximity otherObstacles = new(task.OtherObstacles);
    private readonly double smallArea = SmallShare * task.Ground.Area;
    private readonly PriorityQueue<Action, double> steps = new();
    private readonly List<FenceRing> rings = [];
    private int points;
    private double lost;

    /// <summary>No corner is added to the inclusion outside this.</summary>
    public required Proximity Bounds { get; init; }

    /// <summary>The most held area that exclusions may take.</summary>
    public required double MostLost { get; init; }

    public required bool MayMerge { get; init; }

    public Fence Simplify(int mostPoints)
    {
        rings.Add(new(task.Exact.Inclusion, isInclusion: true));
        rings.AddRange(task.Exact.Exclusions.Select(exclusion => new FenceRing(exclusion, isInclusion: false)));
        points = task.Exact.Points;

        // A step that was blocked may be free after others, so all are offered again while that helps.
        for (var before = int.MaxValue; points > mostPoints && points < before; )
        {
            before = points;
            rings.RemoveAll(ring => ring.IsGone);
            rings.ForEach(OfferCuts);
            OfferMerges();
            while (points > mostPoints && steps.TryDequeue(out var step, out _))
            {
                cancellation.ThrowIfCancellationRequested();
                step();
            }
        }

        Polygon[] polygons = [.. rings.Where(ring => !ring.IsGone).Select(ring => ring.ToPolygon())];
        return new(polygons[0], polygons[1..]);
    }

    private void OfferCuts(FenceRing ring)
    {
        foreach (var corner in ring.Corners)
            OfferCuts(ring, corner);
        if (!ring.IsInclusion && ring.ToPolygon() is var polygon && !obstacles.Touches(polygon))
            steps.Enqueue(() => Drop(ring), polygon.Area / 3);
    }

    private void OfferCuts(FenceRing ring, FenceRing.Corner corner)
    {
        cancellation.ThrowIfCancellationRequested();
        foreach (var cut in new[] { FenceRing.Skipping(corner), FenceRing.Extending(corner) }.OfType<FenceRing.Cut>())
        {
            // Edges that are nearly parallel meet far away.
            if (cut.Spike > task.Held.EnvelopeInternal.MaxExtent)
                continue;
            var area = cut.Triangle.Area;
            var spike = cut.Spike * cut.Spike;
            if (!cut.Narrows)
            {
                var price = ring.IsInclusion && !task.Extent.Touches(cut.Triangle.Centroid) ? BoundaryPrice : 1;
                if (!ring.IsInclusion || Bounds.Touches(new Point(cut.Apex)))
                    steps.Enqueue(() => Widen(ring, cut), price * (area + spike));
            }
            else if (!ring.IsInclusion)
            {
                var loss = LossIn(cut.Triangle);
                steps.Enqueue(() => Narrow(ring, cut, loss), LossPrice * loss + OutsidePrice * (area + spike));
            }
        }
    }

    private void Widen(FenceRing ring, FenceRing.Cut cut)
    {
        var blockers = ring.IsInclusion ? otherObstacles : obstacles;
        if (!ring.Allows(cut) || blockers.Touches(cut.Triangle))
            return;
        Apply(ring, cut);
    }

    private void Narrow(FenceRing ring, FenceRing.Cut cut, double loss)
    {
        if (lost + loss > MostLost || !ring.Allows(cut) || paths.IsWithin(task.Spare, cut.Triangle))
            return;
        lost += loss;
        Apply(ring, cut);
    }

    private void Apply(FenceRing ring, FenceRing.Cut cut)
    {
        var changed = ring.Apply(cut);
        points--;
        foreach (var corner in new[] { changed.Previous.Previous, changed.Previous, changed, changed.Next })
            OfferCuts(ring, corner);
    }

    /// <summary>Leaves out an exclusion that holds no obstacle, such as one round another robot's ground.</summary>
    private void Drop(FenceRing ring)
    {
        if (ring.IsGone || obstacles.Touches(ring.ToPolygon()))
            return;
        ring.IsGone = true;
        points -= ring.Count;
    }

    private void OfferMerges()
    {
        if (!MayMerge || rings.Count < 3)
            return;
        var bounds = rings.ConvertAll(ring => ring.ToPolygon().EnvelopeInternal);
        var index = new STRtree<int>();
        for (var i = 1; i < rings.Count; i++)
            index.Insert(bounds[i], i);
        var pairs = Enumerable
            .Range(1, rings.Count - 1)
            .SelectMany(i =>
                index
                    .NearestNeighbour(bounds[i], i, new BoundsDistance(), MergeCandidates + 1)
                    .Select(other => (One: Math.Min(i, other), Other: Math.Max(i, other)))
            );
        foreach (var (one, other) in pairs.Distinct().Select(pair => (rings[pair.One], rings[pair.Other])))
            Merge(one, other, price: -1);
    }

    /// <summary>
    /// Puts the convex hull of two exclusions in their place, if that still costs about the price offered. If it costs
    /// more by now, it is offered again.
    /// </summary>
    private void Merge(FenceRing one, FenceRing other, double price)
    {
        cancellation.ThrowIfCancellationRequested();
        while (one.Successor is { } next)
            one = next;
        while (other.Successor is { } next)
            other = next;
        if (one == other || one.IsGone || other.IsGone)
            return;
        var both = new MultiPolygon([one.ToPolygon(), other.ToPolygon()]);
        if (both.ConvexHull() is not Polygon hull || paths.IsWithin(task.Spare, hull))
            return;
        var added = hull.Without(both[0]).Without(both[1]);
        var loss = LossIn(added);
        if (lost + loss > MostLost)
            return;

        // A merge saves a polygon, which has three points at least.
        var cost = (LossPrice * loss + OutsidePrice * added.Area) / 3;
        if (cost > 1.1 * price)
        {
            steps.Enqueue(() => Merge(one, other, cost), cost);
            return;
        }

        var merged = new FenceRing(hull, isInclusion: false);
        foreach (var ring in new[] { one, other })
        {
            ring.IsGone = true;
            ring.Successor = merged;
        }
        rings.Add(merged);
        points += merged.Count - one.Count - other.Count;
        lost += loss;
        OfferCuts(merged);
    }

    private double LossIn(Geometry figure) =>
        figure.Area <= smallArea || held.Covers(figure) ? figure.Area
        : held.Touches(figure) ? figure.Inside(task.Held).Area
        : 0;

    private sealed class BoundsDistance : IItemDistance<Envelope, int>
    {
        public double Distance(IBoundable<Envelope, int> item1, IBoundable<Envelope, int> item2) =>
            item1.Bounds.Distance(item2.Bounds);
    }
}
