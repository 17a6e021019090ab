using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Dividing;

/// <summary>What a method divides: one polygon with a connected interior, in the local frame.</summary>
/// <remarks>
/// The local frame has equal units on both axes, and the workspace lies within about 1 of its origin.
/// </remarks>
internal sealed record Plot
{
    /// <summary>
    /// The shell counter-clockwise, then the holes clockwise, none closed. Rings touch only at vertices that both have.
    /// </summary>
    public required Vec[][] Rings { get; init; }

    public required Site[] Sites { get; init; }

    public required Density Density { get; init; }

    /// <summary>How far a new vertex can move when it is rounded to the caller's coordinates.</summary>
    public required double Resolution { get; init; }

    public SearchLevel Search { get; init; }

    /// <summary>The direction that borders should run along, of length 1, or null.</summary>
    public Vec? BorderDirection { get; init; }

    /// <summary>The robots' width, or 0 if it is not known.</summary>
    public double RobotWidth { get; init; }

    /// <summary>
    /// Set with a width. It takes a region's rings and its start, and gives the part that its robot is kept from, or 0
    /// if that is only corners.
    /// </summary>
    public Func<Vec[][], Vec?, double>? StrandedPart { get; init; }
}

/// <summary>What one robot must get of a plot.</summary>
/// <param name="Start">A point inside, or on the boundary to within the resolution. Null for a free robot.</param>
/// <param name="Share">Its part of the plot's work. The shares of a plot add up to 1.</param>
/// <param name="Previous">The rings of its region in the plan in force, with the ground on their left, or null.</param>
internal readonly record struct Site(Vec? Start, double Share, Vec[][]? Previous = null);
