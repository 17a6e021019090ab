using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Verification.Routes;

/// <summary>What walls hide from a robot with a width. A robot with none may fly, and sees all that is under it.</summary>
internal sealed class Sight(Course course)
{
    /// <summary>An obstacle of no more swaths across than this hides nothing. The excess is for rounding.</summary>
    private const double LargestPost = 0.2501;

    /// <summary>Ground that is hidden from the nearest point of a step is looked at from so many more on each side.</summary>
    private const int ViewpointsEachWay = 3;

    private readonly double[] sizeOfObstacle =
    [
        .. course.Ground.Figure.Polygons.SelectMany(rings =>
            rings.SelectMany(
                (ring, index) =>
                    Enumerable.Repeat(index == 0 ? double.PositiveInfinity : Box.Of(ring).Size, ring.Length)
            )
        ),
    ];

    /// <summary>The stroke of a disc along a step, with the walls that can hide some of it.</summary>
    public Stroke StrokeOf(Edge axis, double radius)
    {
        if (!CanHide(radius))
            return new Stroke(axis, radius);

        // A sight line comes back onto the ground through a wall that has the robot on its right.
        var screens = WallsNear(axis, radius, radius);
        screens.RemoveAll(wall => !IsBehind(wall, axis.Nearest(wall.From)) && !IsBehind(wall, axis.Nearest(wall.To)));
        return new Stroke(axis, radius) { Screens = screens.Count > 0 ? screens : null };
    }

    /// <summary>The discs at further points of a stroke, round the one nearest to some hidden ground.</summary>
    public IEnumerable<Stroke> OtherViews(Stroke stroke, Vec hidden)
    {
        var (axis, radius) = stroke;
        var step = (axis.To - axis.From).Unit * (radius / (ViewpointsEachWay + 1));
        return Enumerable
            .Range(-ViewpointsEachWay, 2 * ViewpointsEachWay + 1)
            .Select(count => axis.Nearest(hidden + step * count))
            .Distinct()
            .Select(eye => StrokeOf(new Edge(eye, eye), radius));
    }

    public bool CanHide(double radius) => course.Width > 0 && radius > Margins.LeastClearance * course.Width;

    /// <summary>Whether a wall stands between a disc's centre and a point.</summary>
    public bool Hides(Vec eye, Vec point, double radius) =>
        WallsNear(new Edge(eye, point), 0, radius).Exists(wall => wall.Crosses(new Edge(eye, point)));

    private static bool IsBehind(Edge wall, Vec eye) => (wall.To - wall.From).Cross(eye - wall.From) < 0;

    private List<Edge> WallsNear(Edge step, double distance, double radius)
    {
        List<Edge> walls = [];
        foreach (var index in course.Ground.EdgesNear(step.From, step.To, distance))
            if (sizeOfObstacle[index] > LargestPost * 2 * radius)
                walls.Add(course.Ground.Edges[index]);
        return walls;
    }
}
