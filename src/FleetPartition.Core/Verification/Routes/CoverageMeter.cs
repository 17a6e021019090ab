using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>The ground of one region, by what becomes of it. The figures are areas on the course.</summary>
/// <param name="Whole">All of it.</param>
/// <param name="Unfinished">What is not in a finished zone.</param>
/// <param name="Missed">What no route covers, though a robot could.</param>
/// <param name="OutOfReach">What no robot can cover.</param>
/// <param name="WorkOutOfReach">The same, with each zone counted at its effort.</param>
internal readonly record struct CoveredGround(
    double Whole,
    double Unfinished,
    double Missed,
    double OutOfReach,
    double WorkOutOfReach
);

/// <summary>Measures what the routes of a fleet cover, on scan lines that run across the passes.</summary>
internal sealed class CoverageMeter
{
    private const double LinesPerSwath = 12;

    /// <summary>
    /// Long passes get no more lines than this each, which still measures a gap to a small part of 0.2%.
    /// </summary>
    private const double MostLinesPerPass = 300;

    private const double FewestLines = 120;

    /// <summary>Ground that a disc could only graze is not in reach.</summary>
    private const double Reach = 0.997;

    private readonly Course course;
    private readonly CancellationToken cancellation;
    private readonly Stroke[] work;
    private readonly Stroke[] roomOutlines;
    private readonly BoxTree workTree;
    private readonly BoxTree outlineTree;

    public CoverageMeter(Course course, DrivenRoute[] routes, CancellationToken cancellation)
    {
        this.course = course;
        this.cancellation = cancellation;
        work = [.. routes.SelectMany(route => Strokes(route.Work, route.Swath / 2))];
        roomOutlines =
        [
            .. routes.SelectMany(route => Strokes(Edge.OfRings(route.WorkRoom?.Rings ?? []), Reach * route.Swath / 2)),
        ];
        workTree = new BoxTree(Array.ConvertAll(work, stroke => stroke.Bounds));
        outlineTree = new BoxTree(Array.ConvertAll(roomOutlines, stroke => stroke.Bounds));
    }

    public CoveredGround Measure(DrivenRoute route)
    {
        var region = route.Region.Figure;
        var direction = AcrossPasses(route.Work);
        var spacing = Spacing(region, route.Swath);
        ActiveStrokes Outline(Figure? figure) => new(Strokes(Edge.OfRings(figure?.Rings ?? []), 0), direction);
        var (outline, finished, room) = (Outline(region), Outline(course.Finished.Figure), Outline(route.WorkRoom));
        var own = new ActiveStrokes(Strokes(route.Work, route.Swath / 2), direction);
        var top = region.Rings.SelectMany(ring => ring).Max(direction.Cross);
        var (whole, unfinished, uncovered, outOfReach, workOutOfReach) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for (var offset = double.MinValue; offset < top; offset += spacing)
        {
            cancellation.ThrowIfCancellationRequested();
            offset = Math.Max(offset, outline.NextOffset + spacing / 2 ?? offset);
            var line = new ScanLine(direction, offset);
            var inside = line.Inside(outline.At(offset));
            var ground = ScanLine.Subtract(inside, line.Inside(finished.At(offset)));
            var left = Without(line, ScanLine.Subtract(ground, line.Under(own.At(offset))), work, workTree);
            whole += Length(inside);
            unfinished += Length(ground);
            uncovered += Length(left);
            if (route.WorkRoom is null || left.Count == 0)
                continue;
            var beyond = Without(
                line,
                ScanLine.Subtract(left, line.Inside(room.At(offset))),
                roomOutlines,
                outlineTree
            );
            outOfReach += Length(beyond);
            workOutOfReach += beyond.Sum(each =>
                (each.To - each.From)
                * course.EffortAlong(new Edge(line.PointAt(each.From), line.PointAt(each.To))).Least
            );
        }

        return new CoveredGround(
            whole * spacing,
            unfinished * spacing,
            Math.Max(0, uncovered - outOfReach) * spacing,
            outOfReach * spacing,
            workOutOfReach * spacing
        );
    }

    private static IEnumerable<Stroke> Strokes(Edge[] edges, double radius) =>
        edges.Where(edge => edge.From != edge.To).Select(edge => new Stroke(edge, radius));

    private static double Length(List<Interval> intervals) => intervals.Sum(interval => interval.To - interval.From);

    /// <summary>A thin gap that runs along the scan lines would be missed, or counted many times over.</summary>
    private static Vec AcrossPasses(Edge[] steps)
    {
        const int Choices = 7;
        double Parallel(Vec direction) =>
            steps.Sum(step => step.Length / (0.02 + Math.Abs(direction.Cross(step.To - step.From)) / step.Length));
        return Enumerable
            .Range(0, Choices)
            .Select(choice => double.SinCosPi((choice + 0.31) / Choices))
            .Select(angle => new Vec(angle.CosPi, angle.SinPi))
            .MinBy(Parallel);
    }

    private double Spacing(Figure region, double swath)
    {
        var plane = new Surface(Frame.Planar);
        var meanChord = Math.PI * plane.Area(region) / plane.Perimeter(region);
        var size = region.Polygons.Max(rings => Box.Of(rings[0]).Size);
        return Math.Max(
            course.Tolerance,
            Math.Min(Math.Max(swath / LinesPerSwath, meanChord / MostLinesPerPass), size / FewestLines)
        );
    }

    private static List<Interval> Without(ScanLine line, List<Interval> intervals, Stroke[] strokes, BoxTree tree)
    {
        List<Interval> left = [];
        List<int> found = [];
        foreach (var interval in intervals)
        {
            tree.Near(line.PointAt(interval.From), line.PointAt(interval.To), 0, found);
            left.AddRange(ScanLine.Subtract([interval], line.Under(found.ConvertAll(index => strokes[index]))));
        }

        return left;
    }
}
