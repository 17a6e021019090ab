using System.Xml.Linq;
using FleetPartition.Formats.Geodesy;
using FleetPartition.Formats.Writing;
using static FleetPartition.Formats.Svg.Markup;

namespace FleetPartition.Formats.Svg;

/// <summary>The strip under the map: a scale bar, and a legend of the marks that the picture uses.</summary>
internal sealed class Footer
{
    private const double LongestBar = 130;
    private const double RowHeight = 22;
    private const double TypeSize = 12;
    private const double SwatchWidth = 20;
    private const double LegendLeft = Viewport.Margin + 215;

    private static readonly int[] RoundLengths = [5, 2, 1];

    private readonly List<XElement> marks = [];
    private readonly Viewport view;
    private double x = LegendLeft;
    private double y;

    public Footer(Plan plan, Viewport view)
    {
        this.view = view;
        y = view.Height + 4;
        AddScaleBar(
            inMetres: plan.Partition.Frame == Frame.Wgs84
                || plan.Placement.Grid is not null
                || Projections.Of(plan.Placement.Crs)?.MetresPerUnit == 1
        );
        Add("start", Tag("circle", ("cx", 14), ("r", 4.5), ("fill", Ink)));
        if (plan.Partition.RouteSummary is { } summary)
            AddRoutes(summary);
        else if (plan.Partition.Regions.Any(region => region.Approach?.Length > 0))
            Add(
                "way to the region",
                Tag(
                    "path",
                    ("d", $"M0,0H{SwatchWidth}"),
                    ("stroke", Ink),
                    ("stroke-width", 1.8),
                    Textures.ApproachDashes
                )
            );
        foreach (var texture in Textures.OfZones(plan))
        {
            var efforts = plan
                .Problem.Workspace.Zones.Where(zone => Textures.Of(zone) == texture)
                .Select(zone => zone.Effort)
                .ToList();
            var range =
                efforts.Min() == efforts.Max() ? $"{efforts[0]:G3}" : $"{efforts.Min():G3} to {efforts.Max():G3}";
            Add(
                texture == Textures.Finished ? "finished" : $"effort × {range}",
                Swatch(("fill", "#b4c6cf")),
                Swatch(("fill", $"url(#{texture})"))
            );
        }
        if (plan.Partition.HandOvers.Count > 0)
            Add("handed over", Swatch(Textures.HandOver));
    }

    public double Height => y + RowHeight - view.Height;

    public XElement Draw() => Tag("g", ("font-size", TypeSize), ("fill", "#55606e")).Holding(marks);

    private static XElement Swatch(params (string, object)[] paint) =>
        Tag("rect", [("y", -7), ("width", SwatchWidth), ("height", 14), ("rx", 2), .. paint]);

    private void AddRoutes(RouteSummary summary)
    {
        (string, object)[] line = [("d", $"M0,0H{SwatchWidth}"), ("stroke", Ink), ("stroke-width", 1.2)];
        Add("working", Tag("path", line));
        Add("transit", Tag("path", [.. line, RouteLines.TransitDashes]));
        if (summary.OutOfReach.Count > 0)
            Add("out of reach", Swatch(RouteLines.OutOfReach));
        Add(
            $"done in {RouteLines.Duration(summary.FinishTime)}",
            Tag("circle", ("cx", 14), ("r", 5), ("fill", "none"), ("stroke", Ink)),
            Tag("path", ("d", "M14,-3V0H16.5"), ("fill", "none"), ("stroke", Ink))
        );
    }

    private void AddScaleBar(bool inMetres)
    {
        var longest = LongestBar / view.PixelsPerLength;
        var decade = Math.Pow(10, Math.Floor(Math.Log10(longest)));
        var length = decade * RoundLengths.FirstOrDefault(step => step * decade <= longest, 1);
        var label =
            !inMetres ? $"{length:G6} {(length == 1 ? "unit" : "units")}"
            : length >= 1000 ? $"{length / 1000:G6} km"
            : $"{length:G6} m";
        var pixels = length * view.PixelsPerLength;
        marks.Add(
            Tag(
                "path",
                ("d", $"M{Viewport.Margin},{y - 3}v6h{pixels:0.##}v-6"),
                ("fill", "none"),
                ("stroke", Ink),
                ("stroke-width", 1.4)
            )
        );
        marks.Add(Text(Viewport.Margin + pixels + 7, y + 4, label));
    }

    private void Add(string label, params XElement[] symbol)
    {
        var width = SwatchWidth + 6 + TextWidth(label) * TypeSize;
        if (x + width > view.Width - Viewport.Margin)
        {
            x = LegendLeft;
            y = y + RowHeight;
        }
        marks.Add(
            Tag("g", ("transform", $"translate({x:0.#},{y})"))
                .Holding(symbol.AsEnumerable(), Text(SwatchWidth + 6, 4, label))
        );
        x += width + 8;
    }
}
