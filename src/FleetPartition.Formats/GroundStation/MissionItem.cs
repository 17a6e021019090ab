namespace FleetPartition.Formats.GroundStation;

/// <summary>The commands of MAVLink's common set that are written.</summary>
internal enum MavCommand
{
    Waypoint = 16,
    ReturnToLaunch = 20,
    Land = 21,
    TakeOff = 22,
    ChangeSpeed = 178,
    InclusionVertex = 5001,
    ExclusionVertex = 5002,
}

/// <summary>What the place and height of an item are measured from.</summary>
internal enum MavFrame
{
    Global = 0,
    NoPlace = 2,
    AboveHome = 3,
}

/// <summary>A MAVLink mission item. Of its seven parameters, a null leaves the choice to the autopilot.</summary>
internal sealed record MissionItem(MavCommand Command, MavFrame Frame, double?[] Parameters)
{
    private const double GroundSpeed = 1;
    private const double SameThrottle = -1;

    public static MissionItem ReturnToLaunch { get; } =
        new(MavCommand.ReturnToLaunch, MavFrame.NoPlace, [0, 0, 0, 0, 0, 0, 0]);

    /// <summary>The fourth parameter is the heading.</summary>
    public static MissionItem At(MavCommand command, Position degrees, double height) =>
        new(command, MavFrame.AboveHome, [0, 0, 0, null, degrees.Y, degrees.X, height]);

    public static MissionItem Speed(double metresASecond) =>
        new(MavCommand.ChangeSpeed, MavFrame.NoPlace, [GroundSpeed, metresASecond, SameThrottle, 0, 0, 0, 0]);
}
