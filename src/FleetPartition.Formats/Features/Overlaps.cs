using FleetPartition.Formats.Reading;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.LinearReferencing;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Features;

/// <summary>
/// Names the polygons that overlap larger ground. Google Earth cannot draw a hole, so people draw a pond as a second
/// polygon, which would silently count as ground.
/// </summary>
/// <remarks>It samples outlines, since an overlay needs valid polygons and these are not cleaned yet.</remarks>
internal sealed class Overlaps
{
    private const int Samples = 64;

    /// <summary>Neighbours overlap by less than this part of the smaller one's size through rounding alone.</summary>
    private const double Depth = 2e-3;

    /// <summary>About a second of work.</summary>
    private const int MostPairs = 20_000;

    private const string Advice = "If one is an obstacle, give it the role \"obstacle\", or put that word in its name.";

    private readonly STRtree<Outline> index = new();
    private int pairs;

    public static void Note(
        MapContents map,
        List<Feature> ground,
        List<Feature> leftOut,
        CancellationToken cancellation
    )
    {
        var outlines = OutlinesOf(ground);
        var others = OutlinesOf(leftOut);
        if (outlines.Count + others.Count < 2)
            return;
        var overlaps = new Overlaps();
        outlines.ForEach(outline => overlaps.index.Insert(outline.Bounds, outline));

        // The regions of an answer lie in each other's holes.
        var found = outlines.FindAll(outline => outline.Feature.Attribute("robot_id") is null).ToLookup(Overlap);
        Add("AREA_INSIDE_AREA", found[Extent.Whole], "These lie inside a larger polygon, and were taken as ground");
        Add("AREAS_OVERLAP", found[Extent.Part], "These overlap a larger polygon, and were taken as ground");
        Add(
            "FEATURES_IGNORED",
            others.FindAll(outline => Overlap(outline) != Extent.None),
            "These were not picked, but overlap the ground and were not cut out of it"
        );
        if (overlaps.pairs > MostPairs)
            map.Note(
                "OVERLAPS_NOT_CHECKED",
                "The file has too many polygons to check them all for overlaps. " + Advice
            );

        Extent Overlap(Outline outline)
        {
            cancellation.ThrowIfCancellationRequested();
            return overlaps.ExtentOf(outline);
        }

        void Add(string code, IEnumerable<Outline> named, string cause)
        {
            if (named.FirstOrDefault() is { } first)
                map.Notices.Add(
                    new()
                    {
                        Code = code,
                        Message =
                            $"{cause}: {Listing.Of(named.Select(outline => outline.Feature))}. "
                            + $"The larger: {Listing.Of(named.Select(outline => outline.Overlapped!))}. {Advice}",
                        Place = first.Shape.Shell[0],
                    }
                );
        }
    }

    private static List<Outline> OutlinesOf(List<Feature> features) =>
        [
            .. features.SelectMany(feature =>
                feature.Polygons.Where(shape => shape.Shell.Count >= 3).Select(shape => new Outline(feature, shape))
            ),
        ];

    private Extent ExtentOf(Outline outline)
    {
        if (pairs > MostPairs)
            return Extent.None;
        var candidates = index.Query(outline.Bounds);
        pairs += candidates.Count - 1;
        var larger = candidates.Where(other => other != outline && other.Area >= outline.Area).ToList();
        if (larger.Count == 0)
            return Extent.None;
        var samples = SamplesOf(outline.Shape.Shell);
        var depth = Depth * outline.Bounds.Diameter;
        var (overlapped, count) = larger
            .Select(other =>
                (
                    other.Feature,
                    Count: samples.Count(point => other.Holds(point, depth, other.Feature == outline.Feature))
                )
            )
            .MaxBy(each => each.Count);
        outline.Overlapped = overlapped;
        return count switch
        {
            0 => Extent.None,
            Samples => Extent.Whole,
            _ => Extent.Part,
        };
    }

    /// <summary>Some corners, since a corner is what sticks in, and points at even steps.</summary>
    private static List<Coordinate> SamplesOf(IReadOnlyList<Position> ring)
    {
        var line = new Shape { Shell = ring }
            .ToPolygon()
            .Shell;
        var corners = Math.Min(ring.Count, Samples / 2);
        var steps = Samples - corners;
        var along = new LengthIndexedLine(line);
        var length = line.Length;
        return
        [
            .. Enumerable.Range(0, corners).Select(i => line.GetCoordinateN((int)((long)i * ring.Count / corners))),
            .. Enumerable.Range(0, steps).Select(i => along.ExtractPoint((i + 0.5) * length / steps)),
        ];
    }

    private enum Extent
    {
        None,
        Part,
        Whole,
    }

    private sealed class Outline(Feature feature, Shape shape)
    {
        private readonly Lazy<IndexedPointInAreaLocator> withHoles = new(() => new(shape.ToPolygon()));
        private readonly Lazy<IndexedPointInAreaLocator> shell = new(() =>
            new((shape with { Holes = [] }).ToPolygon())
        );

        public Feature Feature => feature;

        public Shape Shape => shape;

        public Feature? Overlapped { get; set; }

        public Envelope Bounds { get; } = shape.Shell.Bounds();

        public double Area { get; } = Math.Abs(shape.Shell.SignedArea());

        /// <summary>
        /// Another feature in a hole counts, since it would fill an obstacle. An island of this one does not.
        /// </summary>
        public bool Holds(Coordinate point, double depth, bool mindHoles)
        {
            return Has(0, 0) && Has(depth, 0) && Has(-depth, 0) && Has(0, depth) && Has(0, -depth);

            bool Has(double east, double north) =>
                (mindHoles ? withHoles : shell).Value.Locate(new Coordinate(point.X + east, point.Y + north))
                == Location.Interior;
        }
    }
}
