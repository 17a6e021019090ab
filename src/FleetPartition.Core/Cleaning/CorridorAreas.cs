using FleetPartition.Core.Geometry;
using NetTopologySuite.Simplify;
using static FleetPartition.Core.Cleaning.Wording;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Cleaning;

/// <summary>
/// Makes the ground of corridors: a rectangle along each step of a line, and a sector outside each bend.
/// </summary>
/// <remarks>
/// The library's buffer with flat ends loses ground where a recorded line wavers near its end. It also has one scale,
/// where a degree of longitude changes along a corridor.
/// </remarks>
internal sealed class CorridorAreas(Surface surface, Overlay overlay, double width)
{
    /// <summary>
    /// A line is straightened by up to this part of the width, which drops points that add only rounding.
    /// </summary>
    private const double Straightening = 1e-4;

    /// <summary>Chords over this angle stay within 0.13% of the radius.</summary>
    private const double ChordAngle = Math.PI / 32;

    /// <summary>On the globe, a side lies at most this many degrees from its line.</summary>
    private const double MostDegrees = 10;

    /// <summary>Over this many degrees of latitude, a straight side keeps its distance to within 0.01%.</summary>
    private const double LongestStep = 0.5;

    private const int MostSteps = 100_000;

    /// <exception cref="InvalidProblemException">A corridor has no ground.</exception>
    public static Shape[] Of(Workspace workspace, CancellationToken cancellation)
    {
        if (workspace.Corridors.Count == 0)
            return [];
        FieldChecks.CheckCorridors(workspace);
        var chart = new Chart(
            workspace with
            {
                Areas = [.. workspace.Corridors.Select(corridor => new Shape { Shell = corridor.Line })],
            }
        );
        var surface = new Surface(workspace.Frame);
        var overlay = new Overlay(chart.Bounds.ExactOrigin, cancellation);
        Shapes[] pieces =
        [
            .. workspace
                .Corridors.GroupBy(corridor => corridor.Width, corridor => chart.ToRing(corridor.Line))
                .SelectMany(lines => new CorridorAreas(surface, overlay, lines.Key).Along(lines)),
        ];
        return chart.ToShapes(overlay.ToFigure(overlay.Union(pieces)));
    }

    private IEnumerable<Shapes> Along(IEnumerable<Vec[]> lines)
    {
        var whole = lines
            .Select(Straightened)
            .SelectMany(line => line.Zip(line.Skip(1), (from, to) => new Edge(from, to)));
        Edge[] steps = [.. whole.SelectMany(Split).Take(MostSteps + 1)];
        if (steps.Length > MostSteps)
            throw Refusal(
                "INVALID_CORRIDOR",
                "workspace.corridors",
                $"The corridors have more than the limit of {MostSteps} steps. Simplify their lines."
            );
        foreach (var (from, to) in steps)
        {
            var aside = Direction(from, to).Left;
            yield return Hull([Offset(from, aside), Offset(from, -aside), Offset(to, -aside), Offset(to, aside)]);
        }

        // Steps that meet at a point make a bend, whether they are of one line or of several.
        foreach (var meeting in steps.Concat(steps.Select(step => step.Reversed)).GroupBy(step => step.From))
            if (Bend(meeting.Key, [.. meeting]) is { } bend)
                yield return bend;
    }

    private IEnumerable<Edge> Split(Edge step)
    {
        var count = surface.Frame == Frame.Planar ? 1 : 1 + (int)(Math.Abs(step.To.Y - step.From.Y) / LongestStep);
        Vec At(int i) => i == count ? step.To : Vec.Lerp(step.From, step.To, (double)i / count);
        return Enumerable.Range(0, count).Select(i => new Edge(At(i), At(i + 1)));
    }

    private Vec[] Straightened(Vec[] line)
    {
        var tolerance = Straightening * width / surface.UnitsAt(0).X;
        var simple = DouglasPeuckerSimplifier.Simplify(overlay.ToLines([line]), tolerance).Coordinates;
        Vec[] points = [line[0], .. simple.Skip(1).SkipLast(1).Select(overlay.ToVec), line[^1]];
        return [.. points.Where((point, i) => i == 0 || point != points[i - 1])];
    }

    /// <summary>
    /// The sector that the rectangles leave open at a point, or null at an end or where they leave none.
    /// </summary>
    private Shapes? Bend(Vec point, Edge[] leaving)
    {
        var arms = leaving
            .Select(step => (step.To, Direction: Direction(point, step.To)))
            .OrderBy(arm => Math.Atan2(arm.Direction.Y, arm.Direction.X))
            .ToArray();
        for (var i = 0; i < arms.Length && arms.Length > 1; i++)
        {
            var (one, next) = (arms[i], arms[(i + 1) % arms.Length]);
            var first = Math.Atan2(one.Direction.Y, one.Direction.X);
            var last = Math.Atan2(next.Direction.Y, next.Direction.X) + (i + 1 == arms.Length ? 2 * Math.PI : 0);
            var open = last - first - Math.PI;
            if (open <= 0)
                continue;
            var chords = (int)Math.Ceiling(open / ChordAngle);
            var arc = Enumerable
                .Range(1, chords - 1)
                .Select(k => first + Math.PI / 2 + open * k / chords)
                .Select(angle => Offset(point, new Vec(Math.Cos(angle), Math.Sin(angle))));

            // The sector reaches into both rectangles, so that rounding leaves no crack between them.
            Vec[] corners = [Offset(point, one.Direction.Left), Offset(point, -next.Direction.Left), point];
            return Hull([.. corners, .. arc, Toward(point, one.To), Toward(point, next.To)]);
        }

        return null;
    }

    private Vec Toward(Vec from, Vec to) => Vec.Lerp(from, to, Math.Min(1, width / 2 / surface.Length(from, to)) / 2);

    /// <summary>The true direction of a step, as a unit vector.</summary>
    private Vec Direction(Vec from, Vec to)
    {
        var units = surface.UnitsAt((from.Y + to.Y) / 2);
        return new Vec((to.X - from.X) * units.X, (to.Y - from.Y) * units.Y).Unit;
    }

    /// <summary>The point half the width away, in a true direction.</summary>
    private Vec Offset(Vec point, Vec direction)
    {
        var units = surface.UnitsAt(point.Y);
        var reach = new Vec(width / 2 / units.X, width / 2 / units.Y);
        if (surface.Frame == Frame.Wgs84 && !(reach.X <= MostDegrees))
            throw Refusal(
                "INVALID_CORRIDOR",
                "workspace.corridors",
                $"A corridor of width {Length(width, surface.Frame)} at latitude {point.Y:G4} is too wide or too near "
                    + $"a pole to draw in degrees. Project it, and use the planar frame."
            );
        return point + new Vec(direction.X * reach.X, direction.Y * reach.Y);
    }

    private Shapes Hull(Vec[] points) => overlay.ToLines([points]).ConvexHull();
}
