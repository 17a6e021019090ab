using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Covering;

/// <summary>What one robot must cover.</summary>
/// <param name="Territory">Where it may drive and work.</param>
/// <param name="Hatch">The rows on which ground is measured.</param>
/// <param name="Ground">The ground in its reach.</param>
/// <param name="Steering">What driving costs.</param>
/// <param name="Allowance">The area that may stay uncovered.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record Assignment(
    Territory Territory,
    Hatch Hatch,
    List<Dash> Ground,
    Steering Steering,
    double Allowance,
    CancellationToken Cancellation
) : DrivingRules(Territory, Steering, Cancellation)
{
    public double Radius => Territory.Swath / 2;

    public Tool Tool { get; } = new(Hatch, Territory.Swath / 2, Territory.Screens);

    /// <summary>Whether the rows lie so close that they show the shape of what a pass leaves at its end.</summary>
    public bool IsFine => Hatch.Spacing <= Swath / 4;
}
