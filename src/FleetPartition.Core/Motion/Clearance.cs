namespace FleetPartition.Core.Motion;

/// <summary>Every distance that follows from a robot's width, in widths, from the least to the greatest.</summary>
/// <remarks>The verifier has its own figures, in <c>Verification/Margins.cs</c>.</remarks>
internal static class Clearance
{
    /// <summary>An approach ends this far inside a room, so that the edges of its goal never meet the room's.</summary>
    public const double GoalInset = 0.01;

    /// <summary>
    /// What is kept from obstacles off the workspace. It is under <see cref="Radius"/>, so that every point of a room
    /// can begin such a way.
    /// </summary>
    public const double OffGround = 0.495;

    /// <summary>A step of an earlier plan stays if it keeps this from the walls. The chords of its arcs keep more.</summary>
    public const double Kept = 0.4955;

    /// <summary>
    /// What is kept from walls. It is just under a half, so that a door of exactly the robot's width is open. Arcs are
    /// drawn as chords, which come up to 0.6% nearer.
    /// </summary>
    public const double Radius = 0.4995;

    /// <summary>How far a robot may drive near a wall, to get from its start to where it fits.</summary>
    public const double LongestExit = 0.99;

    /// <summary>A room smaller than the square of this is a pocket, which holds the robot but leads nowhere.</summary>
    public const double PocketSide = 1;
}
