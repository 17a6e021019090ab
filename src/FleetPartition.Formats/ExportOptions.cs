namespace FleetPartition.Formats;

/// <summary>How a plan is written for a robot. Lengths are in metres on the ground, whatever the map's unit.</summary>
public sealed record ExportOptions
{
    /// <summary>
    /// The height of missions above home, or 0 for ground vehicles and boats. Null asks for fences with no missions.
    /// </summary>
    public double? Altitude { get; init; }

    /// <summary>The difference between the transit heights of drones whose paths cross.</summary>
    public double HeightStep { get; init; } = 5;

    /// <summary>The most items in a mission. PX4 holds this many by default, and ArduPilot more.</summary>
    public int MissionItems { get; init; } = 500;

    /// <summary>The distance that a fence keeps from its region and its robot's paths.</summary>
    public double FenceClearance { get; init; } = 2;

    /// <summary>The most points in all polygons of a fence. PX4 holds this many, and ArduPilot a few more.</summary>
    public int FencePoints { get; init; } = 63;

    /// <summary>
    /// The strip along a region's edge that coverage goals leave out. Null means half the robot's width.
    /// </summary>
    public double? Headland { get; init; }
}
