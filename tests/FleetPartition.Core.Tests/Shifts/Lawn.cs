namespace FleetPartition.Core.Tests.Shifts;

/// <summary>Three mowers on a lawn, and short ways to run their shift.</summary>
internal static class Lawn
{
    public static PartitionOptions Mowers { get; } =
        new()
        {
            Routes = true,
            Balance = Balance.Time,
            Search = SearchLevel.Fast,
            Swath = 2,
            Speed = 1,
            TurnTime = 2,
            RobotWidth = 1,
        };

    public static Problem Job { get; } = On(Field, At("a", 5, 5), At("b", 50, 5), At("c", 95, 55)).With(Mowers);

    /// <summary>A shift that has run for a part of its planned time.</summary>
    public static Controller After(this Problem problem, double part, Func<string, double>? paceOf = null)
    {
        var shift = new Controller(problem, problem.Solve());
        shift.Drive(part * shift.TimeLeft, paceOf);
        return shift;
    }

    /// <summary>Has a request answered and judged, and makes the answer the plan in force.</summary>
    public static Partition Replan(this Controller shift, Problem request)
    {
        var answer = request.Solve();
        Assert.Empty(new ShiftOracle(request, answer).Faults(shift.Worked));
        shift.Accept(request, answer);
        return answer;
    }

    /// <summary>Drives to the end, and checks that all is then covered.</summary>
    public static void Finish(this Controller shift)
    {
        shift.Drive(shift.TimeLeft);
        var last = shift.Replan(
            shift.Next(shift.Request.Robots.Select(robot => robot with { ReadyIn = null, EnduranceLeft = null }))
        );
        Assert.All(last.Regions, region => Assert.Empty(region.Route!.Legs));
        Assert.Equal((0, 1), (last.RouteSummary!.FinishTime, last.RouteSummary.DoneShare));
        Assert.Empty(new ShiftOracle(shift.Request, last).CoverageFaults(shift.Worked));
    }

    public static Problem WithRobot(this Problem problem, int index, Func<Robot, Robot> change) =>
        problem with
        {
            Robots = [.. problem.Robots.Select((robot, i) => i == index ? change(robot) : robot)],
        };

    public static string[] Changed(this Partition answer) =>
        [.. answer.Regions.Where(region => region.Route!.Changed == true).Select(region => region.RobotId)];
}
