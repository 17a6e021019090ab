using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;
using static FleetPartition.Core.Cleaning.Wording;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Cleaning;

/// <summary>Joins areas that were meant to abut, but whose coordinates were rounded.</summary>
/// <remarks>
/// It makes no new point, and only ties one area to another: a thin hole or slit within an area stays.
/// </remarks>
internal sealed class GapCloser
{
    /// <summary>In metres. Degrees with seven decimals put a corner up to 16 mm from its neighbour's edge.</summary>
    private const double WidestGap = 0.02;

    private const double WidestOfSize = 1e-3;

    /// <summary>A planar unit may be far longer than a metre, and a wall may be one cell of an occupancy map.</summary>
    private const double WidestOfPlanarSize = 1e-4;

    /// <summary>A gap is this many times as long as the widest. Anything shorter is a corner near an edge.</summary>
    private const double ShortestGap = 10;

    private readonly Chart chart;
    private readonly Overlay overlay;
    private readonly Frame frame;
    private readonly CancellationToken cancellation;
    private readonly Vec units;
    private readonly double widest;

    public GapCloser(Chart chart, Surface surface, Overlay overlay, CancellationToken cancellation)
    {
        this.chart = chart;
        this.overlay = overlay;
        this.cancellation = cancellation;
        frame = surface.Frame;
        units = surface.UnitsAt(chart.Bounds.Centre.Y);
        var part = frame == Frame.Planar ? WidestOfPlanarSize : WidestOfSize;
        widest = Math.Min(WidestGap, part * chart.Bounds.Size * units.X);
    }

    /// <summary>The union of valid areas. Gaps within the tolerance are left to the welder, with no notice.</summary>
    public Shapes Join(Shapes[] areas, double tolerance, List<Notice> notices)
    {
        var union = overlay.Union(areas);
        Ring[] rings =
        [
            .. areas.SelectMany(
                (area, i) => overlay.ToFigure(area).Polygons.SelectMany(polygon => RingsOf(polygon, i))
            ),
        ];
        var rounding = tolerance * units.Y;
        var misses = NearMisses(rings).FindAll(miss => miss.Distance > rounding);
        if (misses.Count == 0)
            return union;

        MergeCorners(rings);
        SplitEdges(rings);
        var tied = rings.GroupBy(ring => ring.Polygon).Select(polygon => ToPolygon([.. polygon], polygon.Key));
        var joined = overlay.Union([.. tied]);
        if ((union.Length - joined.Length) * units.X < 2 * ShortestGap * widest)
            return union;

        var largest = misses.MaxBy(miss => miss.Distance);
        var place = chart.ToPosition(largest.Point);
        notices.Add(
            Notice(
                "GAPS_CLOSED",
                $"Areas that miss each other by up to {Length(largest.Distance, frame)} were joined, "
                    + $"as at {Place(place)}. To keep them apart, put an obstacle between them.",
                place: place
            )
        );
        return joined;
    }

    private static IEnumerable<Ring> RingsOf(Vec[][] polygon, int area) =>
        polygon.Select(points => new Ring(area, polygon) { Points = [.. points] });

    /// <summary>Moves each corner onto a near corner of an earlier area.</summary>
    private void MergeCorners(Ring[] rings)
    {
        foreach (var miss in NearMisses(rings).Where(miss => miss.Other.Area < miss.Ring.Area))
        {
            var (from, to) = miss.Other.EdgeAt(miss.Edge);
            var corner = Distance(miss.Point, from, from) <= Distance(miss.Point, to, to) ? from : to;
            if (Distance(miss.Point, corner, corner) <= widest)
                miss.Ring.Points[miss.Corner] = corner;
        }
    }

    /// <summary>Leads each edge through the corners of other areas that lie beside it.</summary>
    private void SplitEdges(Ring[] rings)
    {
        var added = NearMisses(rings).ToLookup(miss => (miss.Other, miss.Edge), miss => miss.Point);
        foreach (var ring in rings)
        {
            List<Vec> points = [];
            for (var edge = 0; edge < ring.Points.Length; edge++)
            {
                var (from, to) = ring.EdgeAt(edge);
                if (from == to)
                    continue;
                var between = added[(ring, edge)].Where(point => point.NearestAlong(from, to) is > 0 and < 1);
                points.Add(from);
                points.AddRange(between.Distinct().OrderBy(from.DistanceTo));
            }
            ring.Points = [.. points];
        }
    }

    /// <summary>For each corner, the nearest edge of each other area that is within the widest gap.</summary>
    private List<Miss> NearMisses(Ring[] rings)
    {
        (Ring Ring, int Index)[] edges = [.. rings.SelectMany(ring => ring.Points.Select((_, i) => (ring, i)))];
        var tree = new BoxTree(Array.ConvertAll(edges, edge => edge.Ring.BoxAt(edge.Index)));
        List<Miss> misses = [];
        List<int> found = [];
        Dictionary<int, Miss> nearest = [];
        foreach (var (ring, corner) in edges)
        {
            cancellation.ThrowIfCancellationRequested();
            var point = ring.Points[corner];
            tree.Near(point, point, widest / Math.Min(units.X, units.Y), found);
            nearest.Clear();
            foreach (var item in found)
            {
                var (other, edge) = edges[item];
                var (from, to) = other.EdgeAt(edge);
                var distance = other.Area == ring.Area ? double.MaxValue : Distance(point, from, to);
                if (distance <= (nearest.TryGetValue(other.Area, out var best) ? best.Distance : widest))
                    nearest[other.Area] = new(ring, corner, point, other, edge, distance);
            }

            // A corner that is shared already needs nothing.
            misses.AddRange(nearest.Values.Where(miss => !miss.Other.HasEnd(miss.Edge, point)));
        }
        return misses;
    }

    /// <summary>An area that tying would make invalid stays as it was.</summary>
    private Polygon ToPolygon(Ring[] rings, Vec[][] original)
    {
        if (Array.Exists(rings, ring => ring.Points.Length < 3))
            return overlay.ToPolygon(original);
        var tied = overlay.ToPolygon(Array.ConvertAll(rings, ring => ring.Points));
        return overlay.Fault(tied) is null ? tied : overlay.ToPolygon(original);
    }

    private double Distance(Vec point, Vec from, Vec to) =>
        default(Vec).DistanceToSegment(OnGround(from - point), OnGround(to - point));

    private Vec OnGround(Vec step) => new(step.X * units.X, step.Y * units.Y);

    private readonly record struct Miss(Ring Ring, int Corner, Vec Point, Ring Other, int Edge, double Distance);

    private sealed class Ring(int area, Vec[][] polygon)
    {
        public int Area => area;

        public Vec[][] Polygon => polygon;

        public required Vec[] Points { get; set; }

        public (Vec From, Vec To) EdgeAt(int edge) => (Points[edge], Points[(edge + 1) % Points.Length]);

        public Box BoxAt(int edge) => Box.Of(EdgeAt(edge).From, EdgeAt(edge).To);

        public bool HasEnd(int edge, Vec point) => EdgeAt(edge).From == point || EdgeAt(edge).To == point;
    }
}
