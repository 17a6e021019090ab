namespace FleetPartition.Formats.GroundStation;

/// <summary>What a ground station loads for one vehicle, in longitude and latitude.</summary>
/// <param name="RobotId">The vehicle.</param>
/// <param name="Suffix">What sets this plan's files apart from the vehicle's others, if it has any.</param>
/// <param name="Home">Where it sets off.</param>
/// <param name="Fence">The polygon to stay inside, and then those to stay outside. All run clockwise.</param>
internal sealed record VehiclePlan(string RobotId, string Suffix, Position Home, Position[][] Fence)
{
    /// <summary>The items of each mission, in the order of flying. None if only the fence was asked for.</summary>
    public IReadOnlyList<MissionItem[]> Missions { get; init; } = [];

    /// <summary>In metres a second, if one was given.</summary>
    public double? Speed { get; init; }
}
