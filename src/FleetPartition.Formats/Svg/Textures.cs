using System.Xml.Linq;
using FleetPartition.Formats.Writing;
using static FleetPartition.Formats.Svg.Markup;

namespace FleetPartition.Formats.Svg;

/// <summary>The patterns laid over the regions' colours, shared by the map and its legend.</summary>
internal static class Textures
{
    public const string Finished = "finished";
    public const string Lighter = "lighter";
    public const string Harder = "harder";

    public static readonly (string, object)[] HandOver =
    [
        ("fill", "url(#handed)"),
        ("stroke", Ink),
        ("stroke-width", 0.8),
        ("stroke-opacity", 0.55),
    ];
    public static readonly (string, object) ApproachDashes = ("stroke-dasharray", "5 3");

    public static string? Of(Zone zone) =>
        zone.Effort switch
        {
            0 => Finished,
            < 1 => Lighter,
            > 1 => Harder,
            _ => null,
        };

    public static IEnumerable<string> OfZones(Plan plan) =>
        plan.Problem.Workspace.Zones.Select(Of).OfType<string>().Distinct();

    public static XElement? Definitions(Plan plan) =>
        plan.Problem.Workspace.Zones.Count + plan.Partition.HandOvers.Count == 0
            ? null
            : Tag("defs")
                .Holding(
                    Pattern(Finished, Bar(7, "#fff", 0.62), Bar(2, "#fff", 0.7)),
                    Pattern(Lighter, Bar(2, "#fff", 0.65)),
                    Pattern(Harder, Bar(7, Ink, 0.06), Bar(1.3, Ink, 0.36)),
                    Pattern(
                        "handed",
                        Tag("circle", ("cx", 3.5), ("cy", 3.5), ("r", 1.1), ("fill", Ink), ("fill-opacity", 0.5))
                    )
                );

    private static XElement Pattern(string id, params XElement[] content) =>
        Tag(
                "pattern",
                ("id", id),
                ("width", 7),
                ("height", 7),
                ("patternUnits", "userSpaceOnUse"),
                ("patternTransform", "rotate(45)")
            )
            .Holding(content.AsEnumerable());

    private static XElement Bar(double width, string colour, double opacity) =>
        Tag("rect", ("width", width), ("height", 7), ("fill", colour), ("fill-opacity", opacity));
}
