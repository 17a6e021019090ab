namespace FleetPartition.Core.Routing;

/// <summary>One robot's route, or why it has none.</summary>
/// <param name="Route">The route, without its covered share. It has no legs if nothing is in reach.</param>
/// <param name="Refusal">Set if the robot's endurance is too short for the region.</param>
internal sealed record RegionRoute(Route Route, InvalidProblemException? Refusal = null)
{
    /// <summary>Whether a step stayed that is shorter than a robot should have to drive.</summary>
    public bool HasShortStep { get; init; }

    /// <summary>The route's time, which is infinite if there is a refusal.</summary>
    public double Time => Refusal is null ? Route.Time : double.PositiveInfinity;

    public static void ThrowIfRefused(RegionRoute[] routes)
    {
        foreach (var route in routes)
            if (route.Refusal is { } refusal)
                throw refusal;
    }
}
