using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Space;
using NetTopologySuite.Operation.Buffer;

namespace FleetPartition.Core.Routing.Laying;

/// <summary>
/// Makes laps round the outline of a region, which suit curved ground better than straight passes do.
/// </summary>
internal static class Contours
{
    /// <summary>
    /// In swaths. A little under a half and a whole, since a disc does not fill the outside of a bend.
    /// </summary>
    private const double FirstOffset = 0.47;

    private const double Spacing = 0.97;
    private const double Deviation = 0.02;

    /// <summary>Ground that fills more of its convex hull is best swept in straight passes.</summary>
    private const double MostConvexity = 0.93;

    /// <summary>Every lap makes all turns of the outline, so laps do not pay beyond this many half turns.</summary>
    private const double MostTurns = 40;

    private static readonly BufferParameters Corners = new() { JoinStyle = JoinStyle.Mitre, MitreLimit = 1.5 };

    public static bool MaySuit(Assignment assignment)
    {
        static double Turns(Vec[] ring) =>
            ring.Index()
                .Sum(corner =>
                    Steering.HalfTurns(
                        corner.Item - ring[(corner.Index + ring.Length - 1) % ring.Length],
                        ring[(corner.Index + 1) % ring.Length] - corner.Item
                    )
                );
        return assignment.IsFine
            && assignment.Territory.Unfinished.Rings.Sum(Turns) <= MostTurns
            && assignment.Hatch.Convexity(assignment.Ground) < MostConvexity;
    }

    public static List<Vec[]> Laps(Assignment assignment, int count)
    {
        var overlay = new Overlay(default, assignment.Cancellation);
        var (room, swath) = (assignment.Room, assignment.Swath);
        var inner = overlay.ToShapes(assignment.Territory.Unfinished).Buffer(-FirstOffset * swath, Corners);
        if (assignment.Territory.Vehicle.Width > 0)
            inner = overlay.Intersection(inner, overlay.ToShapes(room.Figure));
        List<Vec[]> tracks = [];
        for (var lap = 0; lap < count && !inner.IsEmpty; lap++)
        {
            if (lap > 0)
                inner = inner.Buffer(-Spacing * swath, Corners);
            foreach (var ring in overlay.ToFigure(inner).Rings)
            {
                var path = Polyline.MergeBends(
                    Polyline.Simplify([.. ring, ring[0]], Deviation * swath, room),
                    room,
                    Transit.MergedBendShift * swath
                );
                var pieces = WallFollower.CutAtCorners(path, assignment);
                tracks.AddRange(pieces.Where(piece => piece.Zip(piece.Skip(1), room.Holds).All(isInside => isInside)));
            }
        }

        return tracks;
    }
}
