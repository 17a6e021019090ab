using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Model;

/// <summary>
/// Turns a plot into a subproblem: ties each start to a vertex or to open ground, and sizes each robot's lanes.
/// </summary>
internal static class SubproblemBuilder
{
    /// <summary>With no width given, a robot is taken to need this part of its region's side.</summary>
    private const double WidthOverSide = 0.05;

    /// <summary>
    /// The same is at most this part of the distance to the next start, since the robot fits where it stands.
    /// </summary>
    private const double WidthOverStartSpacing = 0.5;

    /// <summary>
    /// Lanes are aimed at this many times a given width, since the pressure of their neighbours narrows them.
    /// </summary>
    private const double WidthReserve = 1.25;

    public static Subproblem Build(Plot plot, CancellationToken cancellation)
    {
        var area = 0.0;
        var work = 0.0;
        foreach (var ring in plot.Rings)
        {
            area += Density.Uniform.Ring(ring);
            work += plot.Density.Ring(ring);
        }

        var snapper = new WallSnapper(
            Edge.OfRings(plot.Rings),
            Subproblem.SamePointAt(plot.Resolution),
            plot.Resolution
        );
        var anchors = snapper.SnapStarts(Array.ConvertAll(plot.Sites, site => site.Start), cancellation);
        bool IsWall(Edge edge) =>
            snapper.IsOnWall(Vec.Lerp(edge.From, edge.To, 0.5)) && snapper.IsOnWall(Vec.Lerp(edge.From, edge.To, 0.1));

        var claims = new Claim[anchors.Length];
        for (var i = 0; i < claims.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var side = Math.Sqrt(plot.Sites[i].Share * area);
            var (startSpacing, shared) = SpacingOf(anchors, i);
            claims[i] = new Claim
            {
                Anchor = anchors[i],
                Work = plot.Sites[i].Share * work,
                TargetSide = side,
                LaneWidth =
                    plot.RobotWidth > 0
                        ? Math.Min(WidthReserve * plot.RobotWidth, side / 2)
                        : Math.Min(WidthOverSide * side, WidthOverStartSpacing * startSpacing),
                StartSpacing = startSpacing,
                SharesAnchor = shared,
                Previous = plot.Sites[i].Previous is { } previous ? new RegionLocator(previous, IsWall) : null,
            };
        }

        return new Subproblem(
            snapper.SplitWalls(..),
            claims,
            plot.Density,
            plot.Resolution,
            new(plot.BorderDirection, MovingFactor: 1)
        );
    }

    private static (double Elbowroom, bool Shared) SpacingOf(Vec?[] anchors, int index)
    {
        var nearest = double.PositiveInfinity;
        var shared = false;
        if (anchors[index] is not { } own)
            return (nearest, shared);
        for (var i = 0; i < anchors.Length; i++)
        {
            if (i == index || anchors[i] is not { } other)
                continue;
            if (other == own)
                shared = true;
            else
                nearest = Math.Min(nearest, own.DistanceTo(other));
        }

        return (nearest, shared);
    }
}
