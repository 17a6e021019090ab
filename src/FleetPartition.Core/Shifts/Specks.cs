using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Covering;

namespace FleetPartition.Core.Shifts;

/// <summary>A connected piece of ground that no route covers.</summary>
/// <param name="Ground">The piece, in the frame of routes.</param>
/// <param name="Area">Its area.</param>
/// <param name="InReach">The area of what some robot could cover of it.</param>
internal sealed record Speck(Figure Ground, double Area, double InReach);

/// <summary>Measures the ground that routes leave, against what a whole shift may leave.</summary>
internal sealed class Specks(CleanProblem problem, FleetRooms rooms)
{
    /// <summary>The part of the job that a shift may leave. The promise is 0.2%, and the rest is for measuring.</summary>
    public const double MostLeft = 0.0019;

    /// <summary>As in the verifier, ground that a disc could only graze is not in reach.</summary>
    private const double Reach = 0.997;

    private const double RowsPerSwath = 16;
    private const double MostRows = 20_000;

    /// <summary>No side of an ordinary map runs in this direction, so the rows cross thin specks.</summary>
    private static readonly Vec AlongRows = new Vec(0.83, 0.37).Unit;

    private static readonly Surface Plane = new(Frame.Planar);

    public static double AreaOf(Figure ground) => Plane.Area(ground);

    public Speck[] Measure(Figure[] pieces)
    {
        var space = problem.Space;
        if (space.Width == 0 || pieces.Length == 0)
            return Array.ConvertAll(pieces, piece => new Speck(piece, AreaOf(piece), AreaOf(piece)));

        var all = new Figure([.. pieces.Select(piece => piece.Rings)]);
        var swath = problem.Fleet.Min(robot => robot.Vehicle!.Swath);
        var size = space.Ground.Figure.Bounds.Size;
        var spacing = Math.Max(Math.Min(swath, size / 10) / RowsPerSwath, size / MostRows);
        var hatch = new Hatch(all, 0, AlongRows, spacing, space.Overlay.Cancellation);
        var ground = hatch.Fill(all);
        var outOfReach = new Tool(hatch, Reach * swath / 2, space.ScreensFor(swath)).OutOfReach(
            ground,
            rooms.Working(rooms.All)
        );

        var index = space.RoomOf(all);
        var inReach = new double[pieces.Length];
        foreach (var dash in hatch.Difference(ground, outOfReach))
            if (index.PolygonAt(hatch.Middle(dash)) is var piece and >= 0)
                inReach[piece] += dash.Length * spacing;
        return [.. pieces.Select((piece, i) => new Speck(piece, AreaOf(piece), inReach[i]))];
    }
}
