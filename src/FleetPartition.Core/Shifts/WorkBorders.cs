using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing;

namespace FleetPartition.Core.Shifts;

/// <summary>Borders that part the work of several robots, about half way between them. All is in the frame of routes.</summary>
/// <remarks>
/// The plane between the work is triangulated, and a border crosses each edge that joins two robots' work at its middle.
/// So no border meets any work, however the work winds.
/// </remarks>
internal sealed class WorkBorders
{
    private const int Nobody = -1;

    /// <summary>Each border twice, once for the robot on either side, with that robot on its left.</summary>
    private readonly List<(Edge Edge, int Robot)> sides = [];

    /// <param name="work">Work of which that of two robots is nowhere nearer than the distance given.</param>
    /// <param name="apart">That distance.</param>
    /// <param name="grid">The grid of the workspace.</param>
    /// <param name="space">The workspace.</param>
    public WorkBorders(IEnumerable<PlacedWork> work, double apart, GridOverlay grid, FreeSpace space)
    {
        // Thin polygons stand for the runs, since a robot's runs may cross each other.
        var bounds = space.Ground.Figure.Bounds;
        List<Vec[]> rings = [bounds.Grown(bounds.Size / 2).Corners];
        var robotAt = rings[0].ToDictionary(corner => corner, _ => Nobody);
        foreach (var ofRobot in work.GroupBy(each => each.Robot, each => each.Edge))
        foreach (var ring in grid.ToValidFigure(grid.Squared(Runs.Joined(ofRobot), apart / 4)).Rings)
        {
            rings.Add([.. Enumerable.Reverse(ring)]);
            foreach (var point in ring)
                robotAt[point] = ofRobot.Key;
        }

        var mesh = Triangulator.Triangulate([.. rings], cancellation: space.Overlay.Cancellation);
        for (var triangle = 0; triangle < mesh.TriangleCount; triangle++)
        {
            Vec[] corners = [mesh.Corner(triangle, 0), mesh.Corner(triangle, 1), mesh.Corner(triangle, 2)];
            AddBorders(corners, Array.ConvertAll(corners, corner => robotAt[corner]));
        }
    }

    public IEnumerable<Edge> Edges => sides.Select(side => side.Edge);

    /// <summary>The robot on whose side of the borders a point lies, or null if it is far from all work.</summary>
    public int? RobotAt(Vec point) =>
        sides
            .Where(side => RingMath.RayCrossing(side.Edge.From, side.Edge.To, point) != 0)
            .GroupBy(side => side.Robot)
            .FirstOrDefault(ofRobot =>
                ofRobot.Sum(side => RingMath.RayCrossing(side.Edge.From, side.Edge.To, point)) > 0
            )
            ?.Key;

    private void AddBorders(Vec[] corners, int[] robots)
    {
        Vec MiddleAfter(int corner) => (corners[corner % 3] + corners[(corner + 1) % 3]) / 2;
        var meetInside = robots.Distinct().Count() == 3;
        var centre = (corners[0] + corners[1] + corners[2]) / 3;
        for (var corner = 0; corner < 3; corner++)
        {
            var (own, next, last) = (robots[corner], robots[(corner + 1) % 3], robots[(corner + 2) % 3]);
            if (meetInside)
                Add(new Edge(MiddleAfter(corner), centre), own, next);
            else if (own != next && own != last)
                Add(new Edge(MiddleAfter(corner), MiddleAfter(corner + 2)), own, next);
        }
    }

    private void Add(Edge border, int left, int right)
    {
        if (left != Nobody)
            sides.Add((border, left));
        if (right != Nobody)
            sides.Add((border.Reversed, right));
    }
}
