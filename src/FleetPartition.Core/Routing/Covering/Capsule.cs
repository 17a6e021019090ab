using System.Runtime.CompilerServices;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Routing.Covering;

/// <summary>What a disc covers on its way along a segment, in a hatch's coordinates.</summary>
internal readonly struct Capsule
{
    private readonly Vec low;
    private readonly Vec high;
    private readonly Vec toRightSide;
    private readonly double slope;
    private readonly double radiusSquared;

    public Capsule(Vec a, Vec b, double radius)
    {
        // The same bits whichever way the segment is driven, so that what was added can be taken away.
        (low, high) = a.Y < b.Y || (a.Y == b.Y && a.X < b.X) ? (a, b) : (b, a);
        var along = high - low;
        var length = along.Length;
        toRightSide = length > 0 ? -along.Left * (radius / length) : new Vec(radius, 0);
        slope = along.Y > 0 ? along.X / along.Y : 0;
        radiusSquared = radius * radius;
        Bottom = low.Y - radius;
        Top = high.Y + radius;
    }

    public double Bottom { get; }

    public double Top { get; }

    /// <summary>Where a level between the bottom and the top enters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Left(double level) => Side(level, -1);

    /// <summary>Where it leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Right(double level) => Side(level, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Side(double level, double sign)
    {
        var onAxis = level - sign * toRightSide.Y;
        if (onAxis > low.Y && onAxis < high.Y)
            return low.X + (onAxis - low.Y) * slope + sign * toRightSide.X;
        var centre = onAxis <= low.Y ? low : high;
        var squared = radiusSquared - (level - centre.Y) * (level - centre.Y);
        return squared > 0 ? centre.X + sign * Math.Sqrt(squared) : centre.X;
    }
}
