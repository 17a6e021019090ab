using Clipper2Lib;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Space;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Routing;

/// <summary>Draws the larger pieces of a robot's unfinished ground that it cannot cover.</summary>
internal sealed class UnreachedGround(FreeSpace space, Territory territory)
{
    /// <summary>Shadows grow by this part of the radius, so that no line of light stays between two that meet.</summary>
    private const double ShadowMargin = 2e-7;

    private const int ChordsInCap = 16;

    private readonly Overlay overlay = space.Overlay;
    private readonly double radius = territory.Swath / 2;

    /// <summary>A disc leaves less than this in a corner.</summary>
    private readonly double smallest = territory.Working.Figure.IsEmpty ? 0 : space.Width * space.Width / 4;

    /// <summary>The pieces, in the chart's coordinates.</summary>
    /// <param name="hiddenArea">
    /// The area that only a wall keeps the tool from. Shadows are costly to draw, and are left out if it is small.
    /// </param>
    public Figure Draw(double hiddenArea)
    {
        var beyond =
            hiddenArea > smallest && territory.Screens is { } screens
                ? Larger(Unseen(Larger(Beyond(space.Width / 2)), screens))
                : Larger(Beyond(radius));
        return beyond.Map(space.Frame.ToChart);
    }

    private Shapes Beyond(double distance) =>
        overlay.Difference(
            overlay.ToShapes(territory.Unfinished),
            overlay.ToShapes(territory.Working.Figure).Buffer(distance)
        );

    private Figure Larger(Shapes shapes) =>
        overlay.ToFigure(
            overlay.Collect(Array.FindAll(Overlay.PolygonsOf(shapes), polygon => polygon.Area > smallest))
        );

    /// <summary>What is left of some pieces by all that the tool sees from the outline of its room.</summary>
    private Shapes Unseen(Figure pieces, Screens screens)
    {
        var outline = new Outline(pieces.Rings);
        var grid = new Grid(territory.Unfinished.Bounds, 4 * radius);
        Paths64 seen = [];
        List<Edge> walls = [];
        foreach (var ring in territory.Working.Figure.Rings)
        {
            for (var i = 0; i < ring.Length; i++)
            {
                overlay.Cancellation.ThrowIfCancellationRequested();
                var edge = new Edge(ring[i], ring[(i + 1) % ring.Length]);
                if (outline.Near(edge.From, edge.To, radius).Count == 0)
                    continue;
                walls.Clear();
                screens.AddNear(edge.From, edge.To, radius, walls);
                var around = Box.Of(edge.From, edge.To).Grown(2 * radius).Corners;
                var shadows = (Tool.ShadowsOnOutline(edge, ring[(i + 2) % ring.Length], walls, radius) ?? []).Select(
                    shadow => shadow.Grown(ShadowMargin * radius).Within(around)
                );
                seen.AddRange(
                    Clipper.Difference(grid.ToPaths([Capsule(edge)]), grid.ToPaths(shadows), FillRule.NonZero)
                );
            }
        }

        var left = Clipper.Difference(grid.ToPaths(pieces.Rings), seen, FillRule.NonZero);
        return overlay.Mended(grid.ToFigure(left, overlay.Cancellation));
    }

    private Vec[] Capsule(Edge edge)
    {
        var along = (edge.To - edge.From).Unit * radius;
        IEnumerable<Vec> Cap(Vec end, Vec outward) =>
            Enumerable
                .Range(0, ChordsInCap + 1)
                .Select(i => double.SinCosPi((double)i / ChordsInCap))
                .Select(angle => end + outward * angle.SinPi - outward.Left * angle.CosPi);
        return [.. Cap(edge.To, along), .. Cap(edge.From, -along)];
    }
}
