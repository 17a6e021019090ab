namespace FleetPartition.Core.Routing.Traffic;

/// <summary>The earliest times of things that each robot does in a row, some of which wait for those of others.</summary>
internal static class Timing
{
    /// <summary>When each begins, and an order in which all can be done. It is null if some wait for each other in a circle.</summary>
    /// <param name="tasks">Robot after robot: the time that must pass before each, and the time that it takes.</param>
    /// <param name="precedences">What waits for what, by their indices.</param>
    /// <param name="headway">A time that is added to each such wait.</param>
    public static (double[] Begins, List<int> Order)? Of(
        (int Robot, double Gap, double Time)[] tasks,
        IReadOnlyList<Precedence> precedences,
        double headway = 0
    )
    {
        bool IsFirst(int task) => task == 0 || tasks[task - 1].Robot != tasks[task].Robot;
        var waiting = new int[tasks.Length];
        var waitedFor = new List<int>?[tasks.Length];
        foreach (var (earlier, later) in precedences)
        {
            waiting[later]++;
            (waitedFor[earlier] ??= []).Add(later);
        }

        var begins = new double[tasks.Length];
        List<int> order = new(tasks.Length);
        void Release(int task, double time)
        {
            begins[task] = Math.Max(begins[task], time);
            if (--waiting[task] < 0)
                order.Add(task);
        }

        for (var task = 0; task < tasks.Length; task++)
            if (IsFirst(task))
                Release(task, tasks[task].Gap);
        for (var done = 0; done < order.Count; done++)
        {
            var task = order[done];
            var end = begins[task] + tasks[task].Time;
            if (task + 1 < tasks.Length && !IsFirst(task + 1))
                Release(task + 1, end + tasks[task + 1].Gap);
            waitedFor[task]?.ForEach(later => Release(later, end + headway));
        }

        return order.Count == tasks.Length ? (begins, order) : null;
    }

    /// <summary>The routes with the waits that their conditions cause, or null if robots would wait in a circle.</summary>
    /// <param name="ids">The robots.</param>
    /// <param name="routes">Their routes, timed as if no robot waited.</param>
    public static Route[]? WithWaits(IEnumerable<string> ids, Route[] routes)
    {
        static double EndOf(Leg leg) => leg.StartTime + leg.Time;
        (int, double, double)[] tasks =
        [
            .. routes.SelectMany(
                (route, robot) =>
                    route.Legs.Select(
                        (leg, i) => (robot, leg.StartTime - (i == 0 ? 0 : EndOf(route.Legs[i - 1])), leg.Time)
                    )
            ),
        ];
        var firstLegs = new int[routes.Length];
        for (var robot = 1; robot < routes.Length; robot++)
            firstLegs[robot] = firstLegs[robot - 1] + routes[robot - 1].Legs.Count;
        var firstLegOf = ids.Zip(firstLegs).ToDictionary(StringComparer.Ordinal);
        Precedence[] precedences =
        [
            .. routes
                .SelectMany(route => route.Legs)
                .SelectMany(
                    (leg, i) =>
                        leg.After.Select(condition => new Precedence(
                            firstLegOf[condition.RobotId] + condition.Legs - 1,
                            i
                        ))
                ),
        ];
        if (Of(tasks, precedences) is not var (begins, _))
            return null;

        Route Delayed(Route route, int robot)
        {
            Leg[] legs = [.. route.Legs.Select((leg, i) => leg with { StartTime = begins[firstLegs[robot] + i] })];
            var sorties = route.Sorties.Select(sortie =>
                sortie with
                {
                    Time = EndOf(legs[sortie.FirstLeg + sortie.LegCount - 1]) - legs[sortie.FirstLeg].StartTime,
                }
            );
            return route with { Legs = legs, Sorties = [.. sorties], Time = legs.Length == 0 ? 0 : EndOf(legs[^1]) };
        }

        return [.. routes.Select(Delayed)];
    }
}
