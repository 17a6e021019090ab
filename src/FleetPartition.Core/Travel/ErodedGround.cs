using FleetPartition.Core.Geometry;
using NetTopologySuite.Geometries;

namespace FleetPartition.Core.Travel;

/// <summary>Where the centre of a robot with a width can be, in a local frame.</summary>
/// <remarks>Eroding is the costly step on a detailed map, so one instance should serve many plans.</remarks>
internal sealed class ErodedGround
{
    /// <summary>A door of just the robot's width must not erode to nothing.</summary>
    private const double RadiusOverWidth = 0.4995;

    /// <summary>Goals lie this much inside the rooms, so that their edges never meet those of a room.</summary>
    private const double GoalInsetOverWidth = 0.01;

    /// <param name="parts">The rings of each part of the ground.</param>
    /// <param name="width">The robots' width.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ErodedGround(Vec[][][] parts, double width, CancellationToken cancellation)
    {
        Overlay = new Overlay(default, cancellation);
        Width = width;
        Parts = Array.ConvertAll(parts, rings => Offsets.ToPolygon(rings, Overlay));
        Rooms = [.. Parts.SelectMany(part => Overlay.Erode(part, Radius, Offsets.Fine))];
        GoalRooms = [.. Rooms.SelectMany(room => Overlay.Erode(room, GoalInsetOverWidth * width))];
    }

    public Overlay Overlay { get; }

    public double Width { get; }

    public double Radius => RadiusOverWidth * Width;

    /// <summary>The ground before it is eroded.</summary>
    public Polygon[] Parts { get; }

    public Polygon[] Rooms { get; }

    /// <summary>The part of the rooms in which a path may end.</summary>
    public Polygon[] GoalRooms { get; }
}
