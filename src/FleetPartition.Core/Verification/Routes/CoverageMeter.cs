using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>The ground of one region, by what becomes of it. The figures are areas on the course.</summary>
/// <param name="Whole">All of it.</param>
/// <param name="Unfinished">What is not in a finished zone.</param>
/// <param name="Missed">What no route covers, though a robot could.</param>
/// <param name="OutOfReach">What no robot can cover.</param>
/// <param name="WorkOutOfReach">The same, with each zone counted at its effort.</param>
/// <param name="Hidden">The part of what is out of reach that is near enough, but behind a wall.</param>
internal readonly record struct CoveredGround(
    double Whole,
    double Unfinished,
    double Missed,
    double OutOfReach,
    double WorkOutOfReach,
    double Hidden
);

/// <summary>Where some robot can work, and the width that it works there.</summary>
internal sealed record WorkRoom(Figure Centres, double Swath);

/// <summary>Measures what the routes of a fleet cover, on scan lines that run across the passes.</summary>
internal sealed class CoverageMeter
{
    private const double LinesPerSwath = 12;

    /// <summary>
    /// Long passes get no more lines than this each, which still measures a gap to a small part of 0.2%.
    /// </summary>
    private const double MostLinesPerPass = 300;

    private const double FewestLines = 120;

    /// <summary>A piece of under this part of its region's unfinished ground is small, and needs fewer lines.</summary>
    private const double SmallPiece = 0.01;

    private const double FewestLinesInSmallPiece = 12;

    /// <summary>
    /// Where little is left to do, the ground that may be missed is a few specks. So many lines cross a square of 1% of
    /// all unfinished ground, up to a limit for each piece.
    /// </summary>
    private const double LinesAcrossHundredth = 20;

    private const double MostLinesForSpecks = 4000;

    /// <summary>Ground that a disc could only graze is not in reach.</summary>
    private const double Reach = 0.997;

    private static readonly Surface Plane = new(Frame.Planar);

    private readonly Course course;
    private readonly Sight sight;
    private readonly CancellationToken cancellation;
    private readonly Dictionary<DrivenRoute, Stroke[]> workOf;
    private readonly Dictionary<WorkRoom, Extent> extentOf;
    private readonly StrokeIndex work;
    private readonly StrokeIndex roomOutlines;
    private readonly bool canHide;
    private readonly double spacingForSpecks;

    public CoverageMeter(Course course, DrivenRoute[] routes, CancellationToken cancellation)
    {
        this.course = course;
        this.cancellation = cancellation;
        sight = new Sight(course);
        canHide = routes.Any(route => sight.CanHide(route.Swath / 2));
        spacingForSpecks = Math.Sqrt(routes.Sum(route => Plane.Area(route.Unfinished)) / 100) / LinesAcrossHundredth;
        workOf = routes.ToDictionary(
            route => route,
            route => route.Work.Select(step => sight.StrokeOf(step, route.Swath / 2)).ToArray()
        );
        work = new([.. routes.SelectMany(route => workOf[route])]);
        var rooms = routes.SelectMany(route => route.WorkRooms ?? []).Distinct().ToArray();
        extentOf = rooms.ToDictionary(room => room, room => course.ExtentOf(room.Centres));
        roomOutlines = new([.. rooms.SelectMany(room => Strokes(room.Centres.Rings, Reach * room.Swath / 2))]);
    }

    public CoveredGround Measure(DrivenRoute route)
    {
        var unfinished = route.Unfinished;
        var area = Plane.Area(unfinished);
        var direction = AcrossPasses(route.Work);
        var rooms = route.WorkRooms?.Select(room => extentOf[room]).ToArray();
        var pieces = Array.ConvertAll(unfinished.Parts(), piece =>
            Measure(piece, Plane.Area(piece) < SmallPiece * area, direction, route, rooms)
        );
        return new CoveredGround(
            Plane.Area(route.Region.Figure),
            area,
            pieces.Sum(piece => piece.Missed),
            pieces.Sum(piece => piece.OutOfReach),
            pieces.Sum(piece => piece.WorkOutOfReach),
            pieces.Sum(piece => piece.Hidden)
        );
    }

    /// <summary>Each piece has its own lines and its exact area, so that a crumb is measured as well as a field.</summary>
    private CoveredGround Measure(Figure piece, bool isSmall, Vec direction, DrivenRoute route, Extent[]? rooms)
    {
        var (bottom, top) = (piece.Rings[0].Min(direction.Cross), piece.Rings[0].Max(direction.Cross));
        var area = Plane.Area(piece);
        var meanChord = Math.PI * area / Plane.Perimeter(piece);
        var usual = (top - bottom) / Math.Max(route.Swath / LinesPerSwath, meanChord / MostLinesPerPass);
        var forSpecks = Math.Min((top - bottom) / spacingForSpecks, MostLinesForSpecks);
        var lines = Math.Ceiling(Math.Max(Math.Max(usual, forSpecks), isSmall ? FewestLinesInSmallPiece : FewestLines));

        var outline = new ActiveStrokes(Strokes(piece.Rings, 0), direction);
        var own = new ActiveStrokes(isSmall ? [] : workOf[route], direction);
        var (measured, uncovered, outOfReach, workOutOfReach, hidden) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for (var i = 0; i < lines; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var line = new ScanLine(direction, double.Lerp(bottom, top, (i + 0.5) / lines));
            var ground = line.Inside(outline.At(line.Offset));
            var left = Uncovered(line, ScanLine.Subtract(ground, line.Under(own.At(line.Offset))));
            measured += Length(ground);
            uncovered += Length(left);
            if (rooms is null || left.Count == 0)
                continue;
            var (tooFar, behindWall) = OutOfReach(line, left, rooms, route.Swath);
            hidden += Length(behindWall);
            foreach (var (from, to) in tooFar.Concat(behindWall))
            {
                outOfReach += to - from;
                workOutOfReach +=
                    (to - from) * course.EffortAlong(new Edge(line.PointAt(from), line.PointAt(to))).Least;
            }
        }

        var scale = measured > 0 ? area / measured : 0;
        var missed = Math.Max(0, uncovered - outOfReach);
        return new CoveredGround(
            area,
            area,
            scale * missed,
            scale * outOfReach,
            scale * workOutOfReach,
            scale * hidden
        );
    }

    private List<Interval> Uncovered(ScanLine line, List<Interval> intervals)
    {
        List<Interval> uncovered = [];
        foreach (var interval in intervals)
        {
            var strokes = work.Near(line, interval);
            foreach (var left in ScanLine.Subtract([interval], line.Under(strokes)))
            {
                var middle = line.PointAt((left.From + left.To) / 2);
                var screened = strokes.Where(stroke => stroke.Screens is not null && stroke.Holds(middle));
                var views = screened.SelectMany(stroke => sight.OtherViews(stroke, middle));
                uncovered.AddRange(ScanLine.Subtract([left], line.Under([.. views])));
            }
        }

        return uncovered;
    }

    /// <summary>Ground is in reach if the nearest place where a robot can work is near enough, and sees it.</summary>
    private (List<Interval> TooFar, List<Interval> BehindWall) OutOfReach(
        ScanLine line,
        List<Interval> intervals,
        Extent[] rooms,
        double swath
    )
    {
        List<Interval> tooFar = [];
        List<Interval> behindWall = [];
        bool IsInRoom(double along) => rooms.Any(room => room.PolygonOf(line.PointAt(along)) is not null);
        foreach (var interval in intervals)
        {
            // No outline crosses what lies far from all of them, so its middle tells whether it is in a room.
            var strokes = roomOutlines.Near(line, interval);
            var far = ScanLine.Subtract([interval], line.Under(strokes));
            tooFar.AddRange(far.Where(each => !IsInRoom((each.From + each.To) / 2)));
            foreach (var (from, to) in canHide ? ScanLine.Subtract([interval], far) : [])
            {
                var samples = Math.Clamp(Math.Ceiling((to - from) * 2 * LinesPerSwath / swath), 1, FewestLines);
                for (var i = 0; i < samples; i++)
                {
                    var middle = double.Lerp(from, to, (i + 0.5) / samples);
                    if (IsHidden(line.PointAt(middle), strokes) && !IsInRoom(middle))
                        behindWall.Add(
                            new(double.Lerp(from, to, i / samples), double.Lerp(from, to, (i + 1) / samples))
                        );
                }
            }
        }

        return (tooFar, behindWall);
    }

    private bool IsHidden(Vec point, List<Stroke> outlines)
    {
        var (eye, radius, least) = (point, 0.0, double.PositiveInfinity);
        foreach (var stroke in outlines)
        {
            var nearest = stroke.Axis.Nearest(point);
            var distance = nearest.DistanceTo(point);
            if (distance <= stroke.Radius && distance < least)
                (eye, radius, least) = (nearest, stroke.Radius, distance);
        }

        return least > Margins.LeastClearance * course.Width && sight.Hides(eye, point, radius);
    }

    private static IEnumerable<Stroke> Strokes(Vec[][] rings, double radius) =>
        Edge.OfRings(rings).Where(edge => edge.From != edge.To).Select(edge => new Stroke(edge, radius));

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

    private sealed class StrokeIndex(Stroke[] strokes)
    {
        private readonly BoxTree tree = new(Array.ConvertAll(strokes, stroke => stroke.Bounds));

        public List<Stroke> Near(ScanLine line, Interval interval)
        {
            List<int> found = [];
            tree.Near(line.PointAt(interval.From), line.PointAt(interval.To), 0, found);
            return found.ConvertAll(index => strokes[index]);
        }
    }
}
