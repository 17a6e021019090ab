using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Cleaning;

/// <summary>Refuses routes whose swath is far too small for the map, before any ground is divided.</summary>
internal static class PassLimit
{
    public const int MostPasses = 20_000;

    /// <summary>A swath must be this many times the rounding of the coordinates.</summary>
    private const double LeastSwathInTolerances = 1e4;

    public static void Check(CleanProblem problem, IReadOnlyList<Robot> robots)
    {
        if (!Vehicles.AreNeeded(problem.Options))
            return;

        // Averaged over directions, passes meet π swaths of outline each. A region's borders add about its side.
        var walls = problem.Surface.Perimeter(problem.Ground) / Math.PI;
        var area = problem.TotalArea;
        var passes = Array.ConvertAll(problem.Fleet, robot =>
            (robot.Share * walls + Math.Sqrt(robot.Share * area)) / robot.Vehicle!.Swath
        );
        var worst = Array.IndexOf(passes, passes.Max());
        if (passes.Sum() > MostPasses)
            throw TooSmall(
                worst,
                $"needs about {passes.Sum():G2} passes in all, which is more than the limit of {MostPasses}"
            );

        var least = LeastSwathInTolerances * problem.Tolerance * problem.Surface.UnitsAt(0).Y;
        if (Array.FindIndex(problem.Fleet, robot => robot.Vehicle!.Swath < least) is var tiny and >= 0)
            throw TooSmall(tiny, $"is too coarse: at the size of its coordinates, a swath must be at least {least:G2}");

        InvalidProblemException TooSmall(int robot, InvariantText cause) =>
            Refusal(
                "SWATH_TOO_SMALL",
                robots[robot].Swath is null ? "options.swath" : $"robots[{robot}].swath",
                $"With a swath of {problem.Fleet[robot].Vehicle!.Swath} for robot {Quoted(robots[robot].Id)}, "
                    + $"the map {cause.ToString()}. Is the swath in the map's unit?",
                robots[robot].Id
            );
    }
}
