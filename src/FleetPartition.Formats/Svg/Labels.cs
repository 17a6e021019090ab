using System.Xml.Linq;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using static FleetPartition.Formats.Svg.Markup;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Svg;

/// <summary>Names a region where it has the most room, clear of the starts. Sizes are in pixels.</summary>
internal static class Labels
{
    private const double LargestType = 15;
    private const double SmallestType = 8;
    private const int LongestName = 28;

    /// <summary>The places tried across and down a piece.</summary>
    private const int Steps = 21;

    private const double StartClearance = 7;

    public static IEnumerable<XElement> For(Region region, Colour colour, Viewport view, IEnumerable<Position> starts)
    {
        var name = Refusal.Printable(region.RobotId, LongestName);
        var pieces = region
            .Shapes.Select(shape => shape.Map(view.ToPixels))
            .OrderByDescending(shape => Math.Abs(shape.Shell.SignedArea()));
        foreach (var (index, piece) in pieces.Index())
        {
            var halfWidth = Math.Max(TextWidth(name), 3) / 2;
            var (at, room) = Roomiest(piece, starts.Select(view.ToPixels), halfWidth);

            // Two lines take about an em above and below the middle. Every region is named, if need be beyond its edge.
            var size = Math.Clamp(room, SmallestType, LargestType);
            if (index > 0 && room < SmallestType)
                continue;
            (string Text, double Y, double Size, int Weight)[] lines =
                index == 0 && room >= SmallestType
                    ?
                    [
                        (name, at.Y - 0.15 * size, size, 600),
                        (Percent(region.Share), at.Y + 0.95 * size, 0.85 * size, 400),
                    ]
                    : [(name, at.Y + 0.35 * size, size, 600)];
            var text = lines.Select(line =>
                Text(at.X, line.Y, line.Text, ("font-size", line.Size), ("font-weight", line.Weight))
            );
            yield return Tag(
                    "g",
                    ("text-anchor", "middle"),
                    ("fill", Ink),
                    ("paint-order", "stroke"),
                    ("stroke", "#" + colour.Light),
                    ("stroke-width", 3)
                )
                .Holding(text);
        }
    }

    /// <summary>
    /// The centre and the half height of the largest ellipse, as wide for its height as the label, that fits.
    /// </summary>
    private static (Position At, double Room) Roomiest(Shape piece, IEnumerable<Position> starts, double aspect)
    {
        var narrowed = piece.Map(Narrow);
        var box = narrowed.Shell.Bounds();
        var inside = new IndexedPointInAreaLocator(narrowed.ToPolygon());
        var walls = narrowed.AllRings().SelectMany(ring => ring.Zip(ring.Closed().Skip(1))).ToList();
        var marks = starts.Select(Narrow).Where(start => box.Contains(start.X, start.Y)).ToList();
        var places =
            from i in Enumerable.Range(0, Steps * Steps)
            let place = new Position(
                box.MinX + box.Width * (i % Steps + 0.5) / Steps,
                box.MinY + box.Height * (i / Steps + 0.5) / Steps
            )
            where inside.Locate(new Coordinate(place.X, place.Y)) == Location.Interior
            let room = marks
                .Select(mark => Distance(place, mark) - StartClearance)
                .Append(walls.Min(wall => Rings.DistanceToSegment(place, wall.First, wall.Second)))
                .Min()
            select (Place: place, Room: room);

        // Of places with nearly as much room, the one nearest the middle looks best.
        var middle = new Position(box.Centre.X, box.Centre.Y);
        var best = places
            .DefaultIfEmpty((Place: narrowed.Shell[0], Room: 0))
            .MaxBy(each => Math.Min(each.Room, 3 * LargestType) - 0.05 * Distance(each.Place, middle));
        return (best.Place with { X = best.Place.X * aspect }, best.Room);

        Position Narrow(Position point) => point with { X = point.X / aspect };
    }

    private static double Distance(Position a, Position b) => double.Hypot(a.X - b.X, a.Y - b.Y);
}
