using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Distance;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Reporting;

/// <summary>How much of its region a round robot sweeps from its start without leaving it, found by erosion.</summary>
/// <param name="Share">The part of the region's area.</param>
/// <param name="NarrowPlace">Where the robot is held back, if more than corners is out of its reach.</param>
internal sealed record ReachableGround(double Share, Vec? NarrowPlace)
{
    /// <summary>A lane of just the robot's width must not erode to nothing.</summary>
    private const double Clearance = 0.999;

    /// <summary>A robot may start against a wall or in a corner, this many widths from where it fits.</summary>
    private const double WidthsToRoom = 1.5;

    /// <summary>Ground out of reach is worth a notice when it is more than this part of the region.</summary>
    private const double LostWorthNotice = 0.05;

    public static ReachableGround Of(CleanProblem problem, Figure region, Vec start, CancellationToken cancellation)
    {
        var frame = new LocalFrame(region.Bounds, problem.Surface);
        var overlay = new Overlay(default, cancellation);
        var width = problem.Options.RobotWidth / frame.Unit;
        var from = overlay.ToPoint(frame.ToLocal(start));
        var pieces = Overlay.PolygonsOf(overlay.ToShapes(region.Map(frame.ToLocal)));
        var startPiece = pieces.MinBy(from.Distance);
        var area = pieces.Sum(piece => piece.Area);
        var reached = 0.0;
        var worstLoss = 0.0;
        Coordinate? narrowPlace = null;
        foreach (var piece in pieces)
        {
            // A robot is brought to its pieces in other parts of the workspace, and set down where it has most room.
            var rooms = Overlay.PolygonsOf(piece.Buffer(-Clearance * width / 2));
            var room = rooms
                .Where(each => piece != startPiece || each.Distance(from) <= WidthsToRoom * width)
                .MaxBy(each => each.Area);
            var swept = room?.Buffer(Clearance * width / 2);
            reached += swept?.Area ?? 0;
            var loss = piece.Area - (swept?.Area ?? 0);
            if (
                loss > Math.Max(worstLoss, LostWorthNotice * area)
                && FindNarrowPlace(piece, room, swept, piece == startPiece ? from : piece.InteriorPoint, width, overlay)
                    is { } place
            )
            {
                narrowPlace = place;
                worstLoss = loss;
            }
        }

        return new ReachableGround(
            Math.Min(1, reached / area),
            narrowPlace is null ? null : frame.ToWorld(overlay.ToVec(narrowPlace))
        );
    }

    /// <summary>
    /// Where the largest lost ground meets the ground swept. The nearest point of the room beyond could lie through a
    /// wall.
    /// </summary>
    private static Coordinate? FindNarrowPlace(
        Polygon piece,
        Polygon? room,
        Shapes? swept,
        Point from,
        double width,
        Overlay overlay
    )
    {
        if (room is null || swept is null)
            return from.Coordinate;
        var lost = Overlay.PolygonsOf(overlay.Difference(piece, swept)).MaxBy(each => each.Area);
        return lost is null || lost.Area < width * width ? null : DistanceOp.NearestPoints(lost, room)[0];
    }
}
