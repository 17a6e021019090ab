using System.Xml.Linq;
using FleetPartition.Formats.Writing;
using static FleetPartition.Formats.Svg.Markup;

namespace FleetPartition.Formats.Svg;

/// <summary>Draws a route: solid where the robot works, and dashed in transit.</summary>
internal static class RouteLines
{
    /// <summary>In pixels.</summary>
    private const double WidestLine = 1.1;

    public static (string, object) TransitDashes => ("stroke-dasharray", "4 3");

    public static (string, object)[] OutOfReach => [("fill", Ink), ("fill-opacity", 0.3)];

    public static XElement? For(Region region, Colour colour, Viewport view)
    {
        if (region.Route is not { Legs.Count: > 0 } route)
            return null;
        XElement? Legs(bool working, params (string, object)[] style) =>
            string.Concat(route.Legs.Where(leg => leg.Working == working).Select(leg => view.Line(leg.Path)))
                is { Length: > 0 } lines
                ? Tag("path", [("class", working ? "working" : "transit"), ("d", lines), .. style])
                : null;

        // Close passes get thin lines, or they would fill the region and hide its label.
        var gap = region.Area / route.Length * view.PixelsPerLength;
        return Tag("g", ("fill", "none"), ("stroke", "#" + colour.Dark))
            .Holding(
                Title($"Route of {region.RobotId}: {Duration(route.Time)}"),
                Legs(working: true, ("stroke-width", Math.Clamp(gap / 5, 0.01, WidestLine)), ("stroke-opacity", 0.75)),
                Legs(working: false, ("stroke-width", WidestLine), TransitDashes),
                route.Legs.Where(leg => leg.After.Count > 0).Select(leg => Wait(region, leg, view))
            );
    }

    /// <summary>A diamond where a robot may have to wait.</summary>
    private static XElement Wait(Region region, Leg leg, Viewport view)
    {
        var at = view.ToPixels(leg.Path[0]);
        var diamond = FormattableString.Invariant($"M{at.X:0.#} {at.Y:0.#}m0 -4l4 4l-4 4l-4 -4z");
        var others = string.Join(", ", leg.After.Select(condition => condition.RobotId));
        return Tag("path", ("class", "wait"), ("d", diamond), ("fill", "#fff"), ("stroke-width", WidestLine))
            .Holding(Title($"{region.RobotId} waits here for {others}"));
    }

    public static string Duration(double seconds) =>
        seconds < 120 ? $"{seconds:0} s"
        : seconds < 7200 ? $"{seconds / 60:0.#} min"
        : $"{seconds / 3600:0.#} h";
}
