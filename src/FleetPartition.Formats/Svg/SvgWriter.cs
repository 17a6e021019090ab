using System.Xml.Linq;
using FleetPartition.Formats.Writing;
using static FleetPartition.Formats.Svg.Markup;

namespace FleetPartition.Formats.Svg;

/// <summary>Draws a plan, layer by layer from the ground up.</summary>
internal sealed class SvgWriter(Plan plan)
{
    /// <summary>Beyond this many robots, smaller marks keep the map readable.</summary>
    private const int ManyRobots = 40;

    private readonly Viewport view = new(plan);
    private readonly (Region Region, Colour Colour)[] regions = [.. plan.Partition.Regions.Zip(Palette.For(plan))];

    private double MarkRadius => regions.Length > ManyRobots ? 3 : 5.5;

    public static ReadOnlyMemory<byte> Write(Plan plan) => new SvgWriter(plan).Picture().ToBytes();

    private XElement Picture()
    {
        var footer = new Footer(plan, view);
        var height = view.Height + footer.Height;
        var ground = view.Outline(regions.SelectMany(each => each.Region.Shapes));
        return Tag(
                "svg",
                ("width", view.Width),
                ("height", height),
                ("viewBox", $"0 0 {view.Width} {height}"),
                ("role", "img"),
                ("font-family", "Inter, 'Segoe UI', Helvetica, Arial, sans-serif"),
                ("stroke-linejoin", "round"),
                ("fill-rule", "evenodd")
            )
            .Holding(
                Title($"A workspace divided between {regions.Length} robot(s)"),
                Textures.Definitions(plan),
                Tag("rect", ("width", view.Width), ("height", height), ("fill", "#fff")),
                Undivided(),
                // The regions cover the inner half of this line, and all of it between neighbours, which leaves only
                // the walls.
                Tag("path", ("d", ground), ("fill", "none"), ("stroke", Ink), ("stroke-width", 3.2)),
                Tag("g", ("stroke", "#fff"), ("stroke-width", regions.Length > ManyRobots ? 0.7 : 1.2))
                    .Holding(regions.Select(Ground)),
                regions.Select(Outline),
                Zones(ground),
                plan.Partition.HandOvers.Select(HandOver),
                plan.Partition.RouteSummary is { OutOfReach: [_, ..] lost }
                    ? Tag("path", [("d", view.Outline(lost)), .. RouteLines.OutOfReach])
                    : null,
                regions.Select(each => RouteLines.For(each.Region, each.Colour, view)),
                regions.Select(Approach),
                regions.Select(Start),
                regions.Select(each =>
                    Labels.For(each.Region, each.Colour, view, regions.Select(other => other.Region.Start))
                ),
                footer.Draw()
            );
    }

    /// <summary>What shows of this is what no robot has: obstacles, the margin and parts left out.</summary>
    private IEnumerable<XElement> Undivided() =>
        plan.Problem.Workspace.Areas.Select(area =>
            Tag("path", ("d", view.Line(area.Shell) + "Z"), ("fill", "#d9dee4"))
        );

    private XElement Ground((Region Region, Colour Colour) each) =>
        Tag("path", ("d", view.Outline(each.Region.Shapes)), ("fill", "#" + each.Colour.Light))
            .Holding(Title($"{each.Region.RobotId}: {Percent(each.Region.Share)}"));

    private XElement? Outline((Region Region, Colour Colour) each) =>
        each.Region.Outline is { } outline
            ? Tag(
                "path",
                ("class", "outline"),
                ("d", view.Outline(outline)),
                ("fill", "none"),
                ("stroke", "#" + each.Colour.Dark)
            )
            : null;

    /// <summary>In a mask a later zone paints over an earlier one, just as it holds over it.</summary>
    private IEnumerable<XElement> Zones(string ground)
    {
        var zones = plan.Problem.Workspace.Zones;
        foreach (var texture in Textures.OfZones(plan))
        {
            yield return Tag("mask", ("id", texture + "-zones"))
                .Holding(
                    zones.SelectMany(zone =>
                        zone.Shapes.Select(shape =>
                            Tag(
                                "path",
                                ("d", view.Outline([shape])),
                                ("fill", Textures.Of(zone) == texture ? "#fff" : "#000")
                            )
                        )
                    )
                );
            yield return Tag("path", ("d", ground), ("fill", $"url(#{texture})"), ("mask", $"url(#{texture}-zones)"));
        }
    }

    private XElement HandOver(HandOver handOver) =>
        Tag("path", [("d", view.Outline(handOver.Shapes)), .. Textures.HandOver])
            .Holding(Title($"From {handOver.FromRobotId} to {handOver.ToRobotId}"));

    private XElement? Approach((Region Region, Colour Colour) each)
    {
        // A route shows its own way to the region.
        if (each.Region is not { Approach: { Length: > 0 } approach, Route: null })
            return null;
        var line = view.Line(approach.Path);
        var entry = view.ToPixels(approach.Entry);
        return Tag("g", ("fill", "none"), ("stroke", "#" + each.Colour.Dark), ("stroke-width", 1.8))
            .Holding(
                Tag("path", ("d", line), ("stroke", "#fff"), ("stroke-width", 3.6), ("stroke-opacity", 0.6)),
                Tag("path", ("d", line), Textures.ApproachDashes),
                Tag("circle", ("cx", entry.X), ("cy", entry.Y), ("r", 0.7 * MarkRadius), ("fill", "#fff"))
            );
    }

    private XElement Start((Region Region, Colour Colour) each)
    {
        var at = view.ToPixels(each.Region.Start);
        return Tag(
                "circle",
                ("cx", at.X),
                ("cy", at.Y),
                ("r", MarkRadius),
                ("fill", "#" + each.Colour.Dark),
                ("stroke", "#fff"),
                ("stroke-width", MarkRadius / 3)
            )
            .Holding(Title($"Start of {each.Region.RobotId}"));
    }
}
