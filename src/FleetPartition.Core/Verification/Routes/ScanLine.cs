using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>A disc's way along a segment.</summary>
internal readonly record struct Stroke(Edge Axis, double Radius)
{
    /// <summary>The walls that can hide some of it, or null. A point is seen from its nearest one on the axis.</summary>
    public List<Edge>? Screens { get; init; }

    public Box Bounds => Box.Of(Axis.From, Axis.To).Grown(Radius);

    public bool Holds(Vec point) => point.DistanceToSegment(Axis.From, Axis.To) <= Radius;
}

/// <summary>An interval of a scan line.</summary>
internal readonly record struct Interval(double From, double To) : IComparable<Interval>
{
    public int CompareTo(Interval other) => From.CompareTo(other.From);
}

/// <summary>The line with a direction that lies some way to the left of the origin.</summary>
internal readonly record struct ScanLine(Vec Direction, double Offset)
{
    public Vec PointAt(double along) => Direction * along + Direction.Left * Offset;

    /// <summary>Some intervals in order, less others that may overlap.</summary>
    public static List<Interval> Subtract(List<Interval> intervals, List<Interval> removed)
    {
        removed.Sort();
        List<Interval> left = [];
        var (next, reached) = (0, double.MinValue);
        foreach (var (from, to) in intervals)
        {
            reached = Math.Max(reached, from);
            for (; next < removed.Count && removed[next].From < to; next++)
            {
                if (removed[next].From > reached)
                    left.Add(new Interval(reached, removed[next].From));
                reached = Math.Max(reached, removed[next].To);
            }

            if (reached < to)
                left.Add(new Interval(reached, to));
        }

        return left;
    }

    /// <summary>Where the line is inside the rings to which some edges belong.</summary>
    public List<Interval> Inside(List<Stroke> edges)
    {
        List<double> crossings = [];
        foreach (var edge in edges)
            if (Crossing(ToLine(edge.Axis.From), ToLine(edge.Axis.To)) is { } crossing)
                crossings.Add(crossing);
        crossings.Sort();
        List<Interval> inside = [];
        for (var i = 1; i < crossings.Count; i += 2)
            inside.Add(new Interval(crossings[i - 1], crossings[i]));
        return inside;
    }

    /// <summary>
    /// A stroke is convex, so the line meets it between the outermost crossings of its discs and sides.
    /// </summary>
    public List<Interval> Under(List<Stroke> strokes)
    {
        var intervals = new List<Interval>(strokes.Count);
        foreach (var stroke in strokes)
        {
            var (axis, radius) = stroke;
            var (a, b) = (ToLine(axis.From), ToLine(axis.To));
            var (from, to) = (double.MaxValue, double.MinValue);
            var side = a == b ? default : (b - a).Left * (radius / a.DistanceTo(b));
            foreach (var (centre, shift) in (ReadOnlySpan<(Vec, Vec)>)[(a, side), (b, -side)])
            {
                if (Math.Abs(centre.Y) < radius)
                {
                    var half = Math.Sqrt(radius * radius - centre.Y * centre.Y);
                    (from, to) = (Math.Min(from, centre.X - half), Math.Max(to, centre.X + half));
                }
                if (Crossing(a + shift, b + shift) is { } crossing)
                    (from, to) = (Math.Min(from, crossing), Math.Max(to, crossing));
            }

            if (from < to && stroke.Screens is null)
                intervals.Add(new Interval(from, to));
            else if (from < to)
                AddSeen(stroke, new Interval(from, to), intervals);
        }

        return intervals;
    }

    /// <summary>Cuts an interval wherever a shadow can begin or end, and looks at the middle of each piece.</summary>
    private void AddSeen(Stroke stroke, Interval under, List<Interval> seen)
    {
        var axis = new Edge(ToLine(stroke.Axis.From), ToLine(stroke.Axis.To));
        List<Edge> screens = [];
        List<double> cuts = [under.From, under.To];
        foreach (var screen in stroke.Screens!)
        {
            var wall = new Edge(ToLine(screen.From), ToLine(screen.To));
            if (Math.Min(wall.From.Y, wall.To.Y) > stroke.Radius || Math.Max(wall.From.Y, wall.To.Y) < -stroke.Radius)
                continue;
            screens.Add(wall);
            Edge[] limits = [wall, new(axis.Nearest(wall.From), wall.From), new(axis.Nearest(wall.To), wall.To)];
            foreach (var (a, b) in limits)
                if (a.X + (b.X - a.X) * (a.Y / (a.Y - b.Y)) is var cut && cut > under.From && cut < under.To)
                    cuts.Add(cut);
        }

        cuts.Sort();
        for (var i = 1; i < cuts.Count; i++)
        {
            var middle = new Vec((cuts[i - 1] + cuts[i]) / 2, 0);
            var sightLine = new Edge(axis.Nearest(middle), middle);
            if (!screens.Exists(wall => wall.Crosses(sightLine)))
                seen.Add(new Interval(cuts[i - 1], cuts[i]));
        }
    }

    private static double? Crossing(Vec a, Vec b) =>
        a.Y > 0 != b.Y > 0 ? a.X + (b.X - a.X) * (a.Y / (a.Y - b.Y)) : null;

    private Vec ToLine(Vec point) => new(Direction.Dot(point), Direction.Cross(point) - Offset);
}

/// <summary>The strokes that each of a rising series of parallel scan lines meets.</summary>
internal sealed class ActiveStrokes(IEnumerable<Stroke> strokes, Vec direction)
{
    private readonly Queue<Stroke> waiting = new(strokes.OrderBy(stroke => Lowest(stroke, direction)));
    private readonly List<Stroke> active = [];

    public List<Stroke> At(double offset)
    {
        while (waiting.TryPeek(out var next) && Lowest(next, direction) <= offset)
            active.Add(waiting.Dequeue());
        active.RemoveAll(stroke => -Lowest(stroke, -direction) < offset);
        return active;
    }

    private static double Lowest(Stroke stroke, Vec along) =>
        Math.Min(along.Cross(stroke.Axis.From), along.Cross(stroke.Axis.To)) - stroke.Radius;
}
