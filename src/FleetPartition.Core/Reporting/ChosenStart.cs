using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Reporting;

/// <summary>
/// Chooses a start for a free robot: well inside its region and, with a width, where it can reach the most.
/// </summary>
internal static class ChosenStart
{
    /// <summary>The same, but in one of some rooms of the free space, if the region has ground in any.</summary>
    public static Vec In(CleanProblem problem, Figure region, int[] rooms)
    {
        var (space, usual) = (problem.Space, Of(problem, region));
        if (space.RoomFrom(space.Frame.FromChart(usual)) is { } home && rooms.Contains(home))
            return usual;
        var shapes = space.Overlay.ToShapes(region.Map(space.Frame.FromChart));
        var largest = rooms
            .SelectMany(room => Overlay.PolygonsOf(space.Overlay.Intersection(shapes, space.Polygons[room])))
            .MaxBy(piece => piece.Area);
        return largest is null
            ? usual
            : space.Frame.ToChart(InnerPoint.Of(space.Overlay.ToFigure(largest).Rings, new Vec(1, 1)));
    }

    public static Vec Of(CleanProblem problem, Figure region)
    {
        var inner = InnerPoint.Of(region.Rings, problem.Surface.UnitsAt(region.Rings[0][0].Y));
        if (problem.Space.Width == 0)
            return inner;

        var space = problem.Space;
        var (frame, overlay) = (space.Frame, space.Overlay);
        var room = space.RoomsOf(overlay.ToShapes(region.Map(frame.FromChart))).MaxBy(each => each.Area);
        if (room is null || room.Covers(overlay.ToPoint(frame.FromChart(inner))))
            return inner;
        return frame.ToChart(InnerPoint.Of(overlay.ToFigure(room).Rings, new Vec(1, 1)));
    }
}
