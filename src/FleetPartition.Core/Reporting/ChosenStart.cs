using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Reporting;

/// <summary>
/// Chooses a start for a free robot: well inside its region and, with a width, where it can reach the most.
/// </summary>
internal static class ChosenStart
{
    public static Vec Of(CleanProblem problem, Figure region, CancellationToken cancellation)
    {
        var inner = InnerPoint.Of(region.Rings, problem.Surface.UnitsAt(region.Rings[0][0].Y));
        if (problem.Options.RobotWidth == 0)
            return inner;

        var frame = new LocalFrame(region.Bounds, problem.Surface);
        var overlay = new Overlay(default, cancellation);
        var radius = problem.Options.RobotWidth / frame.Unit / 2;
        var room = overlay.Erode(overlay.ToShapes(region.Map(frame.ToLocal)), radius).MaxBy(each => each.Area);
        if (room is null || room.Covers(overlay.ToPoint(frame.ToLocal(inner))))
            return inner;
        return frame.ToWorld(InnerPoint.Of(overlay.ToFigure(room).Rings, new Vec(1, 1)));
    }
}
