using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Covering;

/// <summary>What one robot must cover. All costs are lengths: a second counts as the length driven in it.</summary>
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
)
{
    public double Swath => Territory.Swath;

    public double Radius => Territory.Swath / 2;

    /// <summary>The cost of turning by 180 degrees.</summary>
    public double TurnCost => Steering.TurnCost;

    /// <summary>A robot stops at each corner, so a step should be no shorter than this.</summary>
    public required double LeastStep { get; init; }

    public Tool Tool { get; } = new(Hatch, Territory.Swath / 2, Territory.Screens);

    public Room Room => Territory.Working;

    /// <summary>Whether the rows lie so close that they show the shape of what a pass leaves at its end.</summary>
    public bool IsFine => Hatch.Spacing <= Swath / 4;

    /// <summary>A step no longer than this is rounding, and has no heading.</summary>
    public double ShortestStep => Room.Tolerance;
}
