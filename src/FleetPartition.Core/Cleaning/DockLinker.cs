using FleetPartition.Core.Geometry;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.Distance;
using NetTopologySuite.Simplify;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Cleaning;

/// <summary>Finds the way onto the ground for a robot that stands off the workspace.</summary>
/// <remarks>The map says nothing of the land round it but its obstacles, so the way is kept short.</remarks>
internal sealed class DockLinker
{
    /// <summary>The way ends this many widths from the walls, where paths and routes have room for the robot.</summary>
    private const double InsetInWidths = 0.55;

    /// <summary>The part of a clearance that counts as kept, since the margin and the inset are not exact.</summary>
    private const double KeptClearance = 0.99;

    /// <summary>In the local frame, a line this far from an obstacle does not touch it.</summary>
    private const double LeastClearance = 1e-7;

    /// <summary>In the local frame, a detour goes round obstacles that are simplified by this much.</summary>
    private const double Coarseness = 1e-3;

    /// <summary>A detour turns only at the corners nearest to its dock, since each pair of them is tested.</summary>
    private const int MostCorners = 400;

    private readonly LocalFrame frame;
    private readonly Overlay overlay;
    private readonly Outline walls;
    private readonly Outline obstacleRings;
    private readonly IndexedFacetDistance? obstacles;
    private readonly Lazy<(Vec[] Corners, Outline? Walls)> detours;
    private readonly double clearance;
    private readonly CancellationToken cancellation;

    public DockLinker(
        Surface surface,
        Figure ground,
        Figure obstacles,
        PartitionOptions options,
        CancellationToken cancellation
    )
    {
        this.cancellation = cancellation;
        frame = new LocalFrame(ground.Bounds, surface);
        overlay = new Overlay(default, cancellation);
        clearance = (options.SafetyMargin + options.RobotWidth / 2) / frame.Unit;
        var room = WithRoom(ground.Map(frame.Keep), options.RobotWidth / frame.Unit);
        var local = overlay.ToShapes(obstacles.Map(frame.ToLocal));
        walls = new Outline(room.Rings);
        obstacleRings = new Outline(obstacles.Rings);
        this.obstacles = obstacles.IsEmpty ? null : new(local);
        detours = new(() => Detours(local, room));
    }

    public bool IsInObstacle(Vec dock) => obstacles is not null && obstacleRings.Winding(dock) != 0;

    /// <summary>The way from a dock to the nearest ground, round the obstacles, or null if none is found.</summary>
    public Vec[]? WayFrom(Vec dock)
    {
        var from = frame.ToLocal(dock);
        var nearest = walls.NearestPoint(from);

        // A dock that is nearer to an obstacle comes no nearer on its way.
        var atDock = obstacles?.Distance(overlay.ToPoint(from)) ?? 0;
        var kept = Math.Max(LeastClearance, KeptClearance * Math.Min(clearance, atDock));
        bool IsClear(Vec one, Vec other) =>
            obstacles?.IsWithinDistance(
                overlay.ToLines([
                    [one, other],
                ]),
                kept
            ) != true;
        var way = IsClear(from, nearest) ? [from, nearest] : Detour(from, IsClear);
        return way is null ? null : [dock, .. way.Skip(1).Select(frame.ToWorld)];
    }

    private Figure WithRoom(Figure ground, double width)
    {
        if (width == 0)
            return ground;

        // A pocket that only just holds the robot leads nowhere.
        var rooms = overlay.Erode(overlay.ToShapes(ground), InsetInWidths * width, Offsets.Fine);
        var open = Array.FindAll(rooms, room => room.Area >= width * width);
        return rooms.Length == 0 ? ground : overlay.ToFigure(overlay.Collect(open.Length > 0 ? open : rooms));
    }

    /// <summary>The corners at which a detour may turn, and the walls of the ground that it may end on.</summary>
    private (Vec[] Corners, Outline? Walls) Detours(Shapes local, Figure room)
    {
        var grown = local.Buffer(
            clearance + 2 * Coarseness,
            new BufferParameters { JoinStyle = JoinStyle.Mitre, MitreLimit = 2 }
        );
        var coarse = TopologyPreservingSimplifier.Simplify(grown, Coarseness);
        var clear = overlay.ToFigure(overlay.Difference(overlay.ToShapes(room), grown));
        var corners = overlay
            .ToFigure(coarse)
            .Rings.SelectMany(ring => ring)
            .Where(corner => walls.Winding(corner) == 0);
        return ([.. corners], clear.IsEmpty ? null : new Outline(clear.Rings));
    }

    /// <summary>A* over the corners, with the straight distance to the ground as its estimate.</summary>
    private Vec[]? Detour(Vec from, Func<Vec, Vec, bool> isClear)
    {
        if (detours.Value is not (var corners, { } ends))
            return null;
        Vec[] points = [from, .. corners.OrderBy(from.DistanceTo).Take(MostCorners)];
        var gates = Array.ConvertAll(points, point => ends.NearestPoint(point));
        var lengths = Array.ConvertAll(points, _ => double.PositiveInfinity);
        var ways = new Vec[points.Length][];
        lengths[0] = 0;
        ways[0] = [from];
        List<int> open = [.. Enumerable.Range(0, points.Length)];
        while (open.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var at = open.MinBy(i => lengths[i] + points[i].DistanceTo(gates[i]));
            if (double.IsInfinity(lengths[at]))
                break;
            if (isClear(points[at], gates[at]))
                return [.. ways[at], gates[at]];
            open.Remove(at);
            foreach (var next in open)
            {
                var length = lengths[at] + points[at].DistanceTo(points[next]);
                if (length >= lengths[next] || !isClear(points[at], points[next]))
                    continue;
                lengths[next] = length;
                ways[next] = [.. ways[at], points[next]];
            }
        }

        return null;
    }
}
