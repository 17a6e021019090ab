using FleetPartition.Core;

namespace FleetPartition.Jobs.Messages;

/// <summary>Routes, between the library's model and the API's messages.</summary>
internal static class RouteMessages
{
    public static V1.Route ToMessage(this Route route) =>
        new()
        {
            Legs = { route.Legs.Select(ToMessage) },
            Sorties = { route.Sorties.Select(ToMessage) },
            Length = route.Length,
            Time = route.Time,
            Turns = route.Turns,
            CoveredShare = route.CoveredShare,
        };

    public static Route ToModel(this V1.Route route) =>
        new()
        {
            Legs = [.. route.Legs.Select(ToModel)],
            Sorties = [.. route.Sorties.Select(ToModel)],
            Length = route.Length,
            Time = route.Time,
            Turns = route.Turns,
            CoveredShare = route.CoveredShare,
        };

    public static V1.RouteSummary ToMessage(this RouteSummary summary) =>
        new()
        {
            FinishTime = summary.FinishTime,
            FloorTime = summary.FloorTime,
            UncoveredArea = summary.UncoveredArea,
            OutOfReach = { summary.OutOfReach.ToMessage() },
        };

    public static RouteSummary ToModel(this V1.RouteSummary summary) =>
        new()
        {
            FinishTime = summary.FinishTime,
            FloorTime = summary.FloorTime,
            UncoveredArea = summary.UncoveredArea,
            OutOfReach = summary.OutOfReach.ToModel(),
        };

    private static V1.Leg ToMessage(Leg leg) =>
        new()
        {
            Working = leg.Working,
            Path = { leg.Path.ToMessage() },
            StartTime = leg.StartTime,
            Time = leg.Time,
        };

    private static Leg ToModel(V1.Leg leg) =>
        new()
        {
            Working = leg.Working,
            Path = leg.Path.ToModel(),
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
