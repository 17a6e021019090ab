using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>How much of its region a robot sweeps. The three are areas in one unit.</summary>
/// <param name="Area">The region.</param>
/// <param name="Reached">What the robot sweeps without leaving the region.</param>
/// <param name="Possible">What it would sweep of the region if there were no borders.</param>
/// <param name="FindNarrowPlace">
/// Finds where the robot is held back. That is null if only corners are out of its reach.
/// </param>
internal sealed record Reach(double Area, double Reached, double Possible, Func<Vec?> FindNarrowPlace)
{
    /// <summary>
    /// A disc misses the corners that borders make. A robot is stranded if it misses more than this part.
    /// </summary>
    public const double MostLost = 0.045;

    public double Share => Reached / Area;

    /// <summary>The part of what the workspace lets the robot reach that the borders keep it from.</summary>
    public double LostToBorders => Possible > 0 ? 1 - Reached / Possible : 0;

    /// <summary>The part of the region that the robot could not reach in any plan.</summary>
    public double LostToWalls => 1 - Possible / Area;

    public bool IsStranded => LostToBorders > MostLost;
}
