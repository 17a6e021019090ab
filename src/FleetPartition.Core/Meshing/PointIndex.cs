using System.Numerics;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Meshing;

/// <summary>Numbers distinct points in the order of their first appearance.</summary>
internal sealed class PointIndex(int capacity)
{
    private readonly int[] slots = new int[BitOperations.RoundUpToPowerOf2((uint)(2 * capacity + 2))];
    private readonly Vec[] points = new Vec[capacity];
    private int count;

    public ReadOnlySpan<Vec> Points => points.AsSpan(0, count);

    public int Add(Vec point)
    {
        ref var slot = ref Slot(point);
        if (slot == 0)
        {
            points[count] = point;
            count++;
            slot = count;
        }

        return slot - 1;
    }

    /// <summary>The point's number, or -1.</summary>
    public int IndexOf(Vec point) => Slot(point) - 1;

    private ref int Slot(Vec point)
    {
        // Adding zero turns -0 into +0.
        var hash = BitConverter.DoubleToUInt64Bits(point.X + 0.0) * 0x9E3779B97F4A7C15;
        hash = (hash ^ (hash >> 32) ^ BitConverter.DoubleToUInt64Bits(point.Y + 0.0)) * 0xBF58476D1CE4E5B9;
        for (
            var i = (int)(hash >> (BitOperations.LeadingZeroCount((ulong)slots.Length) + 1));
            ;
            i = (i + 1) & (slots.Length - 1)
        )
            if (slots[i] == 0 || (points[slots[i] - 1].X == point.X && points[slots[i] - 1].Y == point.Y))
                return ref slots[i];
    }
}
