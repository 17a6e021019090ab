using FleetPartition.Core.Cells;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Reporting;

/// <summary>What a coverage planner works out first.</summary>
internal static class CoverageReport
{
    public static Coverage Of(CleanProblem problem, Figure region, CancellationToken cancellation)
    {
        // Convexity is the same in any affine frame, so the cells are cut in coordinates that need no rounding.
        var frame = new LocalFrame(region.Bounds, new Surface(Frame.Planar));
        var cells = ConvexDecomposition.Of(region.Map(frame.ToLocal).Rings, [], 0, frame.Resolution, cancellation);
        return new Coverage
        {
            Cells = Array.ConvertAll(cells, cell => new ConvexCell
            {
                Corners = problem.Chart.ToPositions(Array.ConvertAll(cell.Corners, frame.ToWorld)),
                Neighbours = [.. cell.Neighbours.Where(other => other != ConvexPiece.Wall).Distinct().Order()],
            }),
            SweepAngle = SweepAngle(region, problem.Surface.UnitsAt(region.Bounds.Centre.Y)),
        };
    }

    /// <summary>
    /// A pass ends wherever it meets an edge, so turns are in proportion to the edges' summed extent across the passes.
    /// That sum is concave between the edges' own directions, so one of those is best.</summary>
    private static double SweepAngle(Figure region, Vec units)
    {
        Vec[] edges =
        [
            .. Edge.OfRings(region.Rings)
                .Select(edge => new Vec((edge.To.X - edge.From.X) * units.X, (edge.To.Y - edge.From.Y) * units.Y))
                .Select(edge => edge.Y < 0 || (edge.Y == 0 && edge.X < 0) ? -edge : edge),
        ];
        var angles = Array.ConvertAll(edges, edge => Math.Atan2(Math.Abs(edge.Y), edge.X));
        Array.Sort(angles, edges);

        // The edges to the left of the direction, less those to its right.
        var balance = edges.Aggregate((sum, edge) => sum + edge);
        var best = 0;
        var least = double.PositiveInfinity;
        for (var i = 0; i < edges.Length; i++)
        {
            var extent = edges[i].Unit.Cross(balance);
            if (extent < least)
            {
                best = i;
                least = extent;
            }
            balance -= edges[i] * 2;
        }

        return double.RadiansToDegrees(angles[best]) % 180;
    }
}
