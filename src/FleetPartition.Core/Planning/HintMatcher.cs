using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Recovery;

namespace FleetPartition.Core.Planning;

/// <summary>
/// Divides a plot as for free robots, and hands out the regions so that the robots' travel to them is short.
/// </summary>
/// <param name="plot">A plot whose sites are all free.</param>
/// <param name="hints">Where each site's robot stands, if it stands on this plot.</param>
/// <param name="frame">The plot's frame.</param>
/// <param name="space">Where the robots fit.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class HintMatcher(
    Plot plot,
    Vec?[] hints,
    LocalFrame frame,
    FreeSpace space,
    CancellationToken cancellation
)
{
    /// <summary>
    /// Shares this close are the same share, so that swapping two regions stays within the share tolerance.
    /// </summary>
    private const double SameShare = 1e-12;

    /// <summary>How much longer the borders may get for the sake of shorter travel.</summary>
    private const double LongestBorders = 1.06;

    /// <summary>
    /// How far from a robot towards the middle of its region an anchor lies. It keeps anchors clear of walls.
    /// </summary>
    private const double AnchorInset = 0.1;

    /// <summary>
    /// The distance to a region that a robot cannot get to: far more than any path in the local frame.
    /// </summary>
    private const double NoWay = 1e6;

    public Vec[][][] Divide(Func<Plot, Vec[][][]> method)
    {
        var regions = method(plot);

        // A robot with a previous region keeps its place: a swap would move all of its work.
        int[] movable = [.. Enumerable.Range(0, hints.Length).Where(site => plot.Sites[site].Previous is null)];
        if (movable.Length < 2 || Array.TrueForAll(movable, site => hints[site] is null))
            return regions;
        var (matched, travel, distances) = MatchEqualShares(regions, movable);
        if (movable.Length < hints.Length || travel == 0)
            return matched;

        // A region of another size cannot be handed over, but the plot can be divided again with each robot where it
        // would like to be.
        var wanted = Matching.Cheapest(distances, cancellation);
        if (movable.All(site => Math.Abs(plot.Sites[site].Share - plot.Sites[wanted[site]].Share) <= SameShare))
            return matched;
        var anchored = plot with
        {
            Sites = [.. plot.Sites.Select((site, i) => site with { Start = Anchor(hints[i], regions[wanted[i]]) })],
        };
        var resized = Fallbacks.SecondHintDivision(() => method(anchored));
        if (resized is null || BorderLength(resized) > LongestBorders * BorderLength(regions))
            return matched;
        var (rematched, shorter, _) = MatchEqualShares(resized, movable);
        return shorter < travel ? rematched : matched;
    }

    /// <summary>
    /// A point in the region, on the robot's side of it, which leaves the region room to grow or shrink.
    /// </summary>
    private static Vec Anchor(Vec? hint, Vec[][] region)
    {
        var inner = InnerPoint.Of(region, new Vec(1, 1));
        var outline = new Outline(region);
        if (hint is not { } start || outline.Winding(start) == 0)
            return inner;
        var near = Vec.Lerp(start, inner, AnchorInset);
        return
            outline.Winding(near) != 0
            && outline.NearestEdge(near).DistanceTo(near)
                > AnchorInset * outline.NearestEdge(inner).DistanceTo(inner) / 2
            ? near
            : inner;
    }

    private (Vec[][][] Regions, double Travel, double[][] Distances) MatchEqualShares(Vec[][][] regions, int[] movable)
    {
        var distances = Distances(regions);
        Vec[][][] matched = [.. regions];
        int[] byShare = [.. movable.OrderBy(site => plot.Sites[site].Share)];
        var travel = 0.0;
        for (int first = 0, end = 0; first < byShare.Length; first = end)
        {
            while (
                end < byShare.Length && plot.Sites[byShare[end]].Share - plot.Sites[byShare[first]].Share <= SameShare
            )
                end++;
            var equals = byShare[first..end];
            var choices = Matching.Cheapest(
                Array.ConvertAll(equals, site => Array.ConvertAll(equals, region => distances[site][region])),
                cancellation
            );
            for (var i = 0; i < equals.Length; i++)
            {
                matched[equals[i]] = regions[equals[choices[i]]];
                travel += distances[equals[i]][equals[choices[i]]];
            }
        }

        return (matched, travel, distances);
    }

    /// <summary>From each robot to each region, by the path that it would drive.</summary>
    private double[][] Distances(Vec[][][] regions)
    {
        var table =
            space.Width > 0
                ? WideDistances(regions)
                : new RegionPaths(regions, RegionPaths.ToleranceAt(plot.Resolution), cancellation).Distances(hints);
        return Array.ConvertAll(table, row => Array.ConvertAll(row, distance => Math.Min(distance, NoWay)));
    }

    private double[][] WideDistances(Vec[][][] regions)
    {
        Vec Moved(Vec point) => space.Frame.FromChart(frame.ToWorld(point));
        var paths = new WideRegionPaths(
            space,
            Array.ConvertAll(regions, rings => new Figure([rings]).Map(Moved).Polygons)
        );
        var table = paths.Distances(Array.ConvertAll(hints, hint => hint is { } start ? Moved(start) : (Vec?)null));
        return Array.ConvertAll(table, row => Array.ConvertAll(row, distance => distance / frame.Unit));
    }

    private double BorderLength(Vec[][][] regions)
    {
        var plane = new Surface(Frame.Planar);
        return plane.Perimeter(new Figure(regions)) - plane.Perimeter(new Figure([plot.Rings]));
    }
}
