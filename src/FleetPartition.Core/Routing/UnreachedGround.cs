using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Space;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Routing;

/// <summary>Draws the larger pieces of a robot's unfinished ground that it cannot cover.</summary>
internal sealed class UnreachedGround(FreeSpace space, Territory territory)
{
    /// <summary>Shadows grow by this part of the swath, so that no line of light stays between two that meet.</summary>
    private const double ShadowMargin = 1e-6;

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
                ? Larger(overlay.Collect([.. Larger(Beyond(space.Width / 2)).Polygons.SelectMany(piece => Unseen(piece, screens))]))
                : Larger(Beyond(radius));
        return beyond.Map(space.Frame.ToChart);
    }

    private Shapes Beyond(double distance) =>
        overlay.Difference(
            overlay.ToShapes(territory.Unfinished),
            overlay.ToShapes(territory.Working.Figure).Buffer(distance)
        );

    private Figure Larger(Shapes shapes) =>
        overlay.ToFigure(overlay.Collect(Array.FindAll(Overlay.PolygonsOf(shapes), polygon => polygon.Area > smallest)));

    private NetTopologySuite.Geometries.Polygon[] Unseen(Vec[][] piece, Screens screens)
    {
        var outline = new Outline(piece);
        List<Shapes> seen = [];
        foreach (var ring in territory.Working.Figure.Rings)
        {
            for (var i = 0; i < ring.Length; i++)
            {
                var edge = new Edge(ring[i], ring[(i + 1) % ring.Length]);
                if (outline.Near(edge.From, edge.To, radius).Count > 0)
                    seen.Add(SeenFrom(edge, ring[(i + 2) % ring.Length], screens));
            }
        }

        return Overlay.PolygonsOf(overlay.Difference(overlay.ToPolygon(piece), overlay.Union(seen)));
    }

    private Shapes SeenFrom(Edge edge, Vec next, Screens screens)
    {
        List<Edge> walls = [];
        screens.AddNear(edge.From, edge.To, radius, walls);
        var around = Box.Of(edge.From, edge.To).Grown(2 * radius).Corners;
        var seen = overlay.ToLines([[edge.From, edge.To]]).Buffer(radius);
        foreach (var shadow in Tool.ShadowsOnOutline(edge, next, walls, radius) ?? [])
            if (shadow.Within(around) is { Length: > 2 } dark)
                seen = overlay.Difference(seen, overlay.ToPolygon([dark]).ConvexHull().Buffer(ShadowMargin * radius / 4, 1));
        return seen;
    }
}
