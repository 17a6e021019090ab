namespace FleetPartition.Core.Balancing;

/// <summary>The first shares of a fleet in which some robots are not ready yet.</summary>
internal static class LateShares
{
    /// <summary>A robot that could work for under this part of the time is not worth sending out.</summary>
    private const double LeastWorkingTime = 0.05;

    /// <summary>Weights with which all robots finish together. That of a robot which is ready too late is 0.</summary>
    /// <param name="plan">A plan whose shares take no account of when robots are ready. It tells their rates of work.</param>
    public static double[] From(TimedPlan plan)
    {
        var ready = Array.ConvertAll(plan.Problem.Fleet, robot => robot.Vehicle!.ReadyIn);
        double[] rates =
        [
            .. plan.Times.Select(
                (time, robot) => time > 0 ? plan.Problem.Fleet[robot].Share / (time - ready[robot]) : 0
            ),
        ];
        var weights = new double[rates.Length];
        var (rate, work, finish) = (0.0, 1.0, double.PositiveInfinity);
        List<int> working = [];
        foreach (var robot in plan.Everyone.Where(robot => rates[robot] > 0).OrderBy(robot => ready[robot]))
        {
            if (working.Count > 0 && finish - ready[robot] < LeastWorkingTime * (finish - ready[working[0]]))
                break;
            working.Add(robot);
            rate += rates[robot];
            work += rates[robot] * ready[robot];
            finish = work / rate;
        }

        foreach (var robot in working)
            weights[robot] = rates[robot] * (finish - ready[robot]);
        return weights;
    }
}
