using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Routing.Space;

/// <summary>Where and how one robot drives. All costs are lengths: a second counts as the length driven in it.</summary>
/// <param name="Territory">Where it may drive and work.</param>
/// <param name="Steering">What driving costs.</param>
/// <param name="Cancellation">Stops the work.</param>
internal record DrivingRules(Territory Territory, Steering Steering, CancellationToken Cancellation)
{
    /// <summary>The least length of a step, in swaths. The excess over a tenth is for rounding.</summary>
    private const double LeastStepInSwaths = 0.1001;

    public double Swath => Territory.Swath;

    /// <summary>The cost of turning by 180 degrees.</summary>
    public double TurnCost => Steering.TurnCost;

    /// <summary>A robot stops at each corner, so a step should be no shorter than this.</summary>
    public required double LeastStep { get; init; }

    public Room Room => Territory.Working;

    /// <summary>A step no longer than this is rounding, and has no heading.</summary>
    public double ShortestStep => Room.Tolerance;

    public static double LeastStepOf(double swath, RouteFrame frame) => LeastStepInSwaths * swath * frame.Distortion;
}
