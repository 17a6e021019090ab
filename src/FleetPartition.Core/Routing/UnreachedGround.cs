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
        var grid = new GridOverlay(space);
        var swept = new SweptGround(space, grid);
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
                var shadows = Tool.ShadowsOnOutline(edge, ring[(i + 2) % ring.Length], walls, radius);
                seen.AddRange(swept.Unshaded(edge, radius, shadows ?? []));
            }
        }

        return overlay.Mended(grid.ToFigure(grid.Difference(grid.ToPaths(pieces), seen)));
    }
}
