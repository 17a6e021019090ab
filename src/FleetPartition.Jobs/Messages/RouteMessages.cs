using FleetPartition.Core;

namespace FleetPartition.Jobs.Messages;

/// <summary>Routes, between the library's model and the API's messages.</summary>
internal static class RouteMessages
{
    public static V1.Route ToMessage(this Route route)
    {
        var message = new V1.Route
        {
            Legs = { route.Legs.Select(ToMessage) },
            Sorties = { route.Sorties.Select(ToMessage) },
            Length = route.Length,
            Time = route.Time,
            Turns = route.Turns,
            CoveredShare = route.CoveredShare,
            Swath = route.Swath,
        };
        if (route.EnduranceLeft is { } left)
            message.EnduranceLeft = left;
        if (route.Changed is { } changed)
            message.Changed = changed;
        return message;
    }

    public static Route ToModel(this V1.Route route) =>
        new()
        {
            Legs = [.. route.Legs.Select(ToModel)],
            Sorties = [.. route.Sorties.Select(ToModel)],
            Length = route.Length,
            Time = route.Time,
            Turns = route.Turns,
            CoveredShare = route.CoveredShare,
            Swath = route.Swath,
            EnduranceLeft = route.HasEnduranceLeft ? route.EnduranceLeft : null,
            Changed = route.HasChanged ? route.Changed : null,
        };

    public static V1.RouteSummary ToMessage(this RouteSummary summary) =>
        new()
        {
            FinishTime = summary.FinishTime,
            FloorTime = summary.FloorTime,
            UncoveredArea = summary.UncoveredArea,
            OutOfReach = { summary.OutOfReach.ToMessage() },
            Finished = { summary.Finished.ToMessage() },
            StoppedRobots =
            {
                summary.StoppedRobots.Select(each => new V1.StoppedRobot
                {
                    RobotId = each.RobotId,
                    Place = each.Place.ToMessage(),
                }),
            },
            DoneShare = summary.DoneShare,
            ForgivenArea = summary.ForgivenArea,
            SkippedArea = summary.SkippedArea,
        };

    public static RouteSummary ToModel(this V1.RouteSummary summary) =>
        new()
        {
            FinishTime = summary.FinishTime,
            FloorTime = summary.FloorTime,
            UncoveredArea = summary.UncoveredArea,
            OutOfReach = summary.OutOfReach.ToModel(),
            Finished = summary.Finished.ToModel(),
            StoppedRobots =
            [
                .. summary.StoppedRobots.Select(each => new StoppedRobot
                {
                    RobotId = each.RobotId,
                    Place = each.Place?.ToModel() ?? default,
                }),
            ],
            DoneShare = summary.DoneShare,
            ForgivenArea = summary.ForgivenArea,
            SkippedArea = summary.SkippedArea,
        };

    private static V1.Leg ToMessage(Leg leg) =>
        new()
        {
            Working = leg.Working,
            Path = { leg.Path.ToMessage() },
            After = { leg.After.Select(each => new V1.Condition { RobotId = each.RobotId, Legs = each.Legs }) },
            StartTime = leg.StartTime,
            Time = leg.Time,
        };

    private static Leg ToModel(V1.Leg leg) =>
        new()
        {
            Working = leg.Working,
            Path = leg.Path.ToModel(),
            After = [.. leg.After.Select(each => new Condition { RobotId = each.RobotId, Legs = each.Legs })],
            StartTime = leg.StartTime,
            Time = leg.Time,
        };

    private static V1.Sortie ToMessage(Sortie sortie) =>
        new()
        {
            FirstLeg = sortie.FirstLeg,
            LegCount = sortie.LegCount,
            Length = sortie.Length,
            Time = sortie.Time,
        };

    private static Sortie ToModel(V1.Sortie sortie) =>
        new()
        {
            FirstLeg = sortie.FirstLeg,
            LegCount = sortie.LegCount,
            Length = sortie.Length,
            Time = sortie.Time,
        };
}
