using FleetPartition.Jobs.Delivery;
using FleetPartition.V1;

namespace FleetPartition.Jobs.Intake;

/// <summary>Estimates the seconds that a problem takes from its counts and options, and chooses its lane by them.</summary>
/// <remarks>
/// The rates are rounded from the benchmarks. A job that turns out slower is dealt with by
/// <see cref="Working.LightLane"/>.
/// </remarks>
internal static class ExpectedCost
{
    private const double MostLightSeconds = 1;
    private const double SecondsPerRobot = 0.015;
    private const double SecondsPerVertex = 2e-4;
    private const double SecondsPerSwathAcross = 3e-4;
    private const double SecondsPerRoutePoint = 2e-5;

    /// <summary>A balance of time makes several plans, each with its routes.</summary>
    private const double PlansPerBalance = 4;

    private const double MetresPerDegree = 111_000;

    /// <param name="problem">The problem, which may be invalid.</param>
    /// <param name="vertices">Those of its workspace and its plan in force.</param>
    /// <param name="routePoints">Those of the routes and the finished ground in its plan in force.</param>
    public static Lane LaneOf(Problem problem, int vertices, int routePoints)
    {
        var options = problem.Options ?? new();

        // This level spends a large budget on any map.
        if (options.Search == SearchLevel.Best)
            return Lane.Heavy;

        var isByTime = options.Balance == Balance.Time;
        var seconds = SecondsPerRobot * problem.Robots.Count + SecondsPerVertex * vertices;
        if (options.Routes || isByTime)
            seconds += SecondsPerSwathAcross * SwathsAcross(problem, options);

        // A re-plan from progress goes on from the routes in force, and makes one plan.
        var plans = isByTime && problem.Progress.Count == 0 ? PlansPerBalance : 1;
        return seconds * plans + SecondsPerRoutePoint * routePoints > MostLightSeconds ? Lane.Heavy : Lane.Light;
    }

    /// <summary>How many of the narrowest swaths fit across the workspace. It is 0 where figures are missing.</summary>
    private static double SwathsAcross(Problem problem, Options options)
    {
        var workspace = problem.Workspace ?? new();
        Point[] points =
        [
            .. workspace.Areas.SelectMany(area => area.Shell?.Points ?? []),
            .. workspace.Corridors.SelectMany(corridor => corridor.Line),
        ];
        var swath = problem
            .Robots.Select(robot => robot.HasSwath ? robot.Swath : options.Swath)
            .DefaultIfEmpty(options.Swath)
            .Min();
        if (points.Length == 0 || !(swath > 0))
            return 0;

        var width = points.Max(point => point.X) - points.Min(point => point.X);
        var height = points.Max(point => point.Y) - points.Min(point => point.Y);
        var unit = workspace.Frame == Frame.Wgs84 ? MetresPerDegree : 1;
        return unit * Math.Sqrt(width * height) / swath;
    }
}
