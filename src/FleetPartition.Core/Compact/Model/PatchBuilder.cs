using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Model;

/// <summary>Turns a plot into a patch: ties each start to a vertex or to open ground, and sizes each robot's lanes.</summary>
internal static class PatchBuilder
{
/// <summary>With no width given, a robot is taken to need this part of its region's side.</summary>
private const double WidthOverSide = 0.05;

/// <summary>The same is at most this part of the distance to the next start, since the robot fits where it stands.</summary>
private const double WidthOverElbowroom = 0.5;

/// <summary>Lanes are aimed at this many times a given width, since the pressure of their neighbours narrows them.</summary>
private const double WidthReserve = 1.25;

    public static Patch Build(Plot plot, CancellationToken cancellation)
    {
        var outline = new List<Edge>(Edge.OfRings(plot.Rings));
        double area = 0, work = 0, snap = Patch.SamePointAt(plot.Resolution);
        foreach (var ring in plot.Rings)
            (area, work) = (area + Density.Uniform.Ring(ring), work + plot.Density.Ring(ring));

        var anchors = new Vec?[plot.Sites.Length];
        for (var i = 0; i < anchors.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (plot.Sites[i].Start is { } start)
                anchors[i] = Array.Find(anchors, other => other?.DistanceTo(start) <= snap) ?? TieToOutline(outline, start, snap, plot.Resolution);
        }

        var walls = new Lazy<Outline>(() => new Outline(plot.Rings));
        bool IsOnWall(Vec point) => walls.Value.NearestEdge(point).DistanceTo(point) <= snap;
        bool IsWall(Edge edge) => IsOnWall(Vec.Lerp(edge.From, edge.To, 0.5)) && IsOnWall(Vec.Lerp(edge.From, edge.To, 0.1));

        var claims = new Claim[anchors.Length];
        for (var i = 0; i < claims.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var side = Math.Sqrt(plot.Sites[i].Share * area);
            var (elbowroom, shared) = Surroundings(anchors, i);
            claims[i] = new Claim
            {
                Anchor = anchors[i],
                Work = plot.Sites[i].Share * work,
                Side = side,
                Width = plot.RobotWidth > 0 ? Math.Min(WidthReserve * plot.RobotWidth, side / 2) : Math.Min(WidthOverSide * side, WidthOverElbowroom * elbowroom),
                Elbowroom = elbowroom,
                SharesAnchor = shared,
                Home = plot.Sites[i].Previous is { } previous ? new Territory(previous, IsWall) : null,
            };
        }

        return new Patch([.. outline], claims, plot.Density, plot.Resolution);
    }

    private static (double Elbowroom, bool Shared) Surroundings(Vec?[] anchors, int index)
    {
        var (nearest, shared) = (double.PositiveInfinity, false);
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

    /// <summary>Makes a start that lies on the outline one of its vertices.</summary>
    private static Vec TieToOutline(List<Edge> outline, Vec start, double snap, double resolution)
    {
        var (nearest, distance) = (-1, snap);
        for (var i = 0; i < outline.Count; i++)
        {
            var (from, to) = outline[i];
            if ((from.X - start.X > snap && to.X - start.X > snap) || (start.X - from.X > snap && start.X - to.X > snap))
                continue;
            if (start.DistanceTo(from) <= snap)
                return from;
            if (start.DistanceToSegment(from, to) is var gap && gap <= distance)
                (nearest, distance) = (i, gap);
        }

        if (nearest < 0)
            return start;
        var (a, b) = outline[nearest];
        var anchor = distance <= resolution ? start : Vec.Lerp(a, b, start.NearestAlong(a, b));
        outline[nearest] = new Edge(a, anchor);
        outline.Add(new Edge(anchor, b));
        return anchor;
    }
}
