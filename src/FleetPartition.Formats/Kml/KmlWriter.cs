using System.Xml.Linq;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.Kml;

/// <summary>
/// Writes KML 2.2: a folder of regions, one of starts, and those of approaches and routes if there are any.
/// </summary>
internal sealed class KmlWriter(Func<Position, Position> toDegrees)
{
    private static readonly XNamespace Kml = "http://www.opengis.net/kml/2.2";

    public static ReadOnlyMemory<byte> Write(Plan plan) =>
        Document(
            plan,
            "Fleet plan",
            [.. plan.Fleet.Select(each => (each.Region, each.Robot.Capacity))],
            Palette.For(plan)
        );

    /// <summary>QGroundControl takes only a file's first polygon, so each piece of each region has a file.</summary>
    public static IEnumerable<NamedFile> WriteEach(Plan plan)
    {
        var looks = plan.Fleet.Zip(Palette.For(plan)).ToDictionary(each => each.First.Region.RobotId);
        var pieces = plan.Pieces().ToList();
        plan.Note(
            "HOLES_IN_KML",
            pieces.Where(piece => piece.Shape.Holes.Count > 0).Select(piece => piece.Region.RobotId),
            names =>
                $"The regions of {names} have holes, which QGroundControl ignores in a KML file. "
                + "The format qgroundcontrol keeps them out with a fence."
        );
        return pieces.ConvertAll(piece =>
        {
            plan.Cancellation.ThrowIfCancellationRequested();
            var ((region, robot), colour) = looks[piece.Region.RobotId];
            var alone = region with { Outline = [piece.Shape] };
            return new NamedFile(piece.Name + ".kml", Document(plan, piece.Name, [(alone, robot.Capacity)], [colour]));
        });
    }

    private static ReadOnlyMemory<byte> Document(
        Plan plan,
        string name,
        (Region Region, double Capacity)[] fleet,
        Colour[] colours
    )
    {
        var writer = new KmlWriter(plan.ToDegrees("KML"));
        var robots = fleet.Index().ToList();
        return Tag(
                "kml",
                Tag(
                    "Document",
                    Tag("name", name),
                    colours.Select(Style),
                    plan.Partition.RouteSummary is null ? null : colours.Select(TransitStyle),
                    Folder(
                        "Regions",
                        robots.Select(each => Placemark(each.Index, each.Item, writer.Ground(each.Item.Region.Ground)))
                    ),
                    Folder(
                        "Starts",
                        robots.Select(each =>
                            Placemark(each.Index, each.Item, Tag("Point", writer.Coordinates([each.Item.Region.Start])))
                        )
                    ),
                    Folder(
                        "Approaches",
                        robots
                            .Where(each => each.Item.Region.Approach?.Length > 0)
                            .Select(each =>
                                Placemark(
                                    each.Index,
                                    each.Item,
                                    Tag(
                                        "LineString",
                                        Tag("tessellate", 1),
                                        writer.Coordinates(each.Item.Region.Approach!.Path)
                                    )
                                )
                            )
                    ),
                    Folder("Routes", robots.SelectMany(each => writer.Legs(each.Index, each.Item, working: true))),
                    Folder("Transit", robots.SelectMany(each => writer.Legs(each.Index, each.Item, working: false)))
                )
            )
            .ToBytes();
    }

    private static XElement Tag(string name, params object?[] content) => new(Kml + name, content);

    private static XElement? Folder(string name, IEnumerable<XElement> placemarks) =>
        placemarks.ToList() is [_, ..] list ? Tag("Folder", Tag("name", name), list) : null;

    // A balloon is HTML, and by default shows every attribute. This one shows only numbers.
    private static XElement Style(Colour colour, int index) =>
        Tag(
            "Style",
            new XAttribute("id", $"robot{index}"),
            Tag("IconStyle", Tag("color", "ff" + BlueFirst(colour.Light))),
            Tag("LineStyle", Tag("color", "ff" + BlueFirst(colour.Dark)), Tag("width", 2)),
            Tag("PolyStyle", Tag("color", "99" + BlueFirst(colour.Light))),
            Tag("BalloonStyle", Tag("text", "Share: $[share]<br/>Area: $[area]"))
        );

    private static XElement TransitStyle(Colour colour, int index) =>
        Tag(
            "Style",
            new XAttribute("id", $"transit{index}"),
            Tag("LineStyle", Tag("color", "80" + BlueFirst(colour.Dark)), Tag("width", 1)),
            Tag("BalloonStyle", Tag("text", "Share: $[share]<br/>Area: $[area]"))
        );

    private static string BlueFirst(string rgb) => rgb[4..] + rgb[2..4] + rgb[..2];

    // Viewers put the name into HTML as it is, so its angle brackets become look-alikes. The exact id is in the data.
    private static XElement Placemark(
        int index,
        (Region Region, double Capacity) robot,
        XElement geometry,
        string style = "robot"
    ) =>
        Tag(
            "Placemark",
            Tag("name", XmlOutput.Legal(robot.Region.RobotId).Replace('<', '‹').Replace('>', '›')),
            Tag("styleUrl", $"#{style}{index}"),
            Tag(
                "ExtendedData",
                Data("robot_id", XmlOutput.Legal(robot.Region.RobotId)),
                Data("capacity", robot.Capacity.Exact()),
                Data("share", robot.Region.Share.Exact()),
                Data("area", robot.Region.Area.Exact()),
                robot.Region.Route is { } route ? Data("time", route.Time.Exact()) : null
            ),
            geometry
        );

    private static XElement Data(string name, string value) =>
        Tag("Data", new XAttribute("name", name), Tag("value", value));

    /// <summary>One placemark for all of a route's working legs or all its transit, if it has any.</summary>
    private IEnumerable<XElement> Legs(int index, (Region Region, double Capacity) robot, bool working)
    {
        var legs = robot.Region.Route?.Legs.Where(leg => leg.Working == working) ?? [];
        if (
            legs.Select(leg => Tag("LineString", Tag("tessellate", 1), Coordinates(leg.Path))).ToList() is [_, ..] lines
        )
            yield return Placemark(index, robot, Tag("MultiGeometry", lines), working ? "robot" : "transit");
    }

    private XElement Ground(IReadOnlyList<Shape> shapes) =>
        shapes is [var only] ? Polygon(only) : Tag("MultiGeometry", shapes.Select(Polygon));

    private XElement Polygon(Shape shape) =>
        Tag(
            "Polygon",
            Tag("tessellate", 1),
            shape
                .AllRings()
                .Select(
                    (ring, i) =>
                        Tag(
                            i == 0 ? "outerBoundaryIs" : "innerBoundaryIs",
                            Tag("LinearRing", Coordinates(ring.Closed()))
                        )
                )
        );

    private XElement Coordinates(IEnumerable<Position> points) =>
        Tag("coordinates", XmlOutput.Tuples(points.Select(toDegrees)));
}
