namespace FleetPartition.Core.Motion;

/// <summary>A robot's body and the figures of its motion, with the fleet's filled in. It is data only.</summary>
/// <param name="Width">The diameter of its body, or 0 if that is not known.</param>
/// <param name="Swath">The width that it works.</param>
/// <param name="Speed">The length that it drives in a second.</param>
/// <param name="TurnTime">The seconds that it loses in turning by 180 degrees.</param>
/// <param name="Endurance">The seconds that it can be away from its home. Without a limit it is infinite.</param>
/// <param name="ServiceTime">The seconds that it spends at its home between sorties.</param>
internal sealed record Vehicle(
    double Width,
    double Swath,
    double Speed,
    double TurnTime,
    double Endurance,
    double ServiceTime
)
{
    /// <summary>The seconds that it can be away before its first service. It is at most the endurance.</summary>
    public double EnduranceLeft { get; init; } = Endurance;

    /// <summary>The seconds until it can set out.</summary>
    public double ReadyIn { get; init; }
}
