using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>One straight piece of a border.</summary>
internal struct BorderEdge
{
    /// <summary>
    /// Finished ground is taken to hold this much work when a step is planned, so that a border in it knows which way
    /// to go.
    /// </summary>
    public const double LeastEffort = 1e-3;

    public int HalfEdge;
    public int From;
    public int To;
    public int Left;
    public int Right;

    /// <summary>Its direction, of length 1.</summary>
    public Vec Direction;

    public double Length;
    public double LengthScale;

    /// <summary>The cost of a unit of its length.</summary>
    public UnitCost Cost;

    /// <summary>A factor on its cost in the Newton step: 1, and more along a narrow lane.</summary>
    public double Tension;

    /// <summary>The load that passes to the left region when the first end moves one unit to the right.</summary>
    public double SweptAtFrom;

    public double SweptAtTo;

    /// <summary>The force to the right on the first end, towards the plan in force.</summary>
    public double PenaltyForceAtFrom;

    public double PenaltyForceAtTo;

    /// <summary>The stiffness of those two forces together.</summary>
    public double PenaltyStiffness;
}
