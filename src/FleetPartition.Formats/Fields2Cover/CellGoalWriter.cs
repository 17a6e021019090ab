using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Ros;
using FleetPartition.Formats.Writing;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Fields2Cover;

/// <summary>
/// Writes a coverage goal for each convex cell of each region. The server joins passes by straight lines, which stay
/// in a field only if it is convex.
/// </summary>
/// <remarks>
/// The headland is taken off the region before it is cut. The server would take it off each cell, and leave strips
/// between them.
/// </remarks>
internal static class CellGoalWriter
{
    /// <summary>In metres. A cell under this width is a line to the server's 32-bit floats.</summary>
    private const double ThinnestCell = 0.01;

    /// <summary>A loss under this part of a region is not worth a notice.</summary>
    private const double LeastLostShare = 0.01;

    public static IEnumerable<NamedFile> Write(Plan plan)
    {
        var frame = LocalFrame.ForFloats(plan);
        var metres = plan.Metres;
        var headland = CoverageGoal.HeadlandOf(plan) * metres;
        var names = new FileNames();
        List<NamedFile> files = [.. frame.Files];
        List<(string RobotId, double Share)> losses = [];
        foreach (var (region, robot) in plan.Fleet)
        {
            var ground = Figures.Union(region.Ground, frame.FromMap);
            var inner = CoarseOffset.Of(ground, -headland, plan.Cancellation);
            var entry = frame.FromMap(region.Approach?.Entry ?? region.Start);

            // The server lays its first pass half a swath from the edge, and fails on a field with no pass.
            var thinnest = Math.Max(ThinnestCell, SwathOf(plan, robot) * metres / 2);
            var cells = CellsOf(inner, entry, plan).FindAll(cell => cell.Width > thinnest);
            losses.Add((region.RobotId, inner.IsEmpty ? 1 : 1 - cells.Sum(cell => cell.Polygon.Area) / inner.Area));
            foreach (var (i, cell) in cells.Index())
                files.Add(
                    new(
                        names.For(region.RobotId, FileNames.Ordinal("cell", i, cells.Count)) + ".yaml",
                        CoverageGoal.Of(Rings.ToShape(cell.Polygon), frame.Id, headland: 0, cell.Degrees)
                    )
                );
        }

        plan.Note(
            "CELLS_LEFT_OUT",
            losses.Where(loss => loss.Share > LeastLostShare).Select(loss => loss.RobotId),
            ids =>
                $"Up to {100 * losses.Max(loss => loss.Share):0.#}% of the ground of {ids} is too narrow for "
                + "the headland or for a pass, and has no goal. Lower --headland, or drive the plan's own routes "
                + "with nav2-waypoints."
        );
        return files;
    }

    /// <summary>0 if it is not known. A plan without routes has not had it checked.</summary>
    private static double SwathOf(Plan plan, Robot robot) =>
        (robot.Swath ?? plan.Problem.Options.Swath) is > 0 and < double.PositiveInfinity and var swath ? swath : 0;

    private static List<Cell> CellsOf(Geometry ground, Position entry, Plan plan)
    {
        Shape[] shapes =
        [
            .. ground.Polygons().Where(piece => new MinimumDiameter(piece).Length > ThinnestCell).Select(Rings.ToShape),
        ];
        if (shapes.Length == 0)
            return [];
        var cells = CoverageGoal.CoverageOf(shapes, Frame.Planar, plan.Cancellation).Cells;
        return
        [
            .. CellOrder
                .Of(cells, entry, plan.Cancellation)
                .Select(cell => Cell.Of(cell, plan.Problem.Options.SweepAngle)),
        ];
    }

    /// <summary>A cell, the direction of its passes, and its width across them.</summary>
    private sealed record Cell(Polygon Polygon, double Degrees, double Width)
    {
        /// <summary>Unless an angle is given, passes follow the edge across which the cell is narrowest.</summary>
        public static Cell Of(ConvexCell cell, double? angle)
        {
            var polygon = new Shape { Shell = cell.Corners }.ToPolygon();
            var edge = new MinimumDiameter(polygon).SupportingSegment;
            var degrees = angle ?? (double.RadiansToDegrees(AngleUtility.Angle(edge[0], edge[1])) + 180) % 180;
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
            double[] across = [.. cell.Corners.Select(corner => corner.Y * cos - corner.X * sin)];
            return new(polygon, degrees, across.Max() - across.Min());
        }
    }
}
