using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Verification;

/// <summary>
/// How far a share may be off: the promised tolerance, and the work that rounding the outlines can move.
/// </summary>
internal static class ShareTolerance
{
    private const double Planar = 1e-9;
    private const double Ellipsoid = 1e-7;

    /// <summary>How far rounding to the caller's coordinates may move an outline.</summary>
    private const double RoundingInUlps = 4;

    /// <summary>A zone within this many tolerances of an edge is beside it.</summary>
    private const double BesideInTolerances = 100;

    /// <param name="problem">The problem.</param>
    /// <param name="regions">The regions.</param>
    /// <param name="worstError">If this passes with all ground taken as ordinary, the zones are not looked at.</param>
    public static double Of(CleanProblem problem, Figure[] regions, double worstError)
    {
        var plane = new Surface(Frame.Planar);
        var ground = problem.Ground;
        var sharePerLength =
            RoundingInUlps * ground.Bounds.Ulp / plane.Area(ground) * problem.TotalArea / problem.TotalWork;
        var promised = problem.Surface.Frame == Frame.Planar ? Planar : Ellipsoid;
        var ordinary = promised + sharePerLength * regions.Sum(plane.Perimeter);
        return worstError <= ordinary ? ordinary : ordinary + sharePerLength * ExtraLengthInZones(problem, regions);
    }

    /// <summary>The length of the edges that were rounded, times the effort above 1 beside them.</summary>
    private static double ExtraLengthInZones(CleanProblem problem, Figure[] regions)
    {
        var unchanged = Edge.OfRings(problem.Ground.Rings).ToHashSet();
        var halfWidth = BesideInTolerances * problem.Tolerance;
        var plane = new Surface(Frame.Planar);
        var extra = 0.0;
        foreach (
            var (from, to) in regions
                .SelectMany(region => Edge.OfRings(region.Rings))
                .Where(edge => !unchanged.Contains(edge))
        )
        {
            var aside = (to - from).Unit.Left * halfWidth;
            var band = new Figure([
                [
                    [from - aside, to - aside, to + aside, from + aside],
                ],
            ]);
            extra +=
                problem.Work.Within(band).Sum(zone => Math.Max(0, zone.Effort - 1) * plane.Area(zone.Ground))
                / (2 * halfWidth);
        }

        return extra;
    }
}
