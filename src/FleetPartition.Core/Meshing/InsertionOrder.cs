using System.Numerics;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Meshing;

/// <summary>
/// Orders points in rounds of growing size, each along a Hilbert curve: the rounds keep flips few, and the curve keeps
/// walks short.
/// </summary>
internal static class InsertionOrder
{
    private const int GridBits = 14;
    private const int LastRound = 7;

    public static int[] Of(ReadOnlySpan<Vec> points, Vec low, double size)
    {
        var keys = new long[points.Length];
        var scale = ((1 << GridBits) - 1) / size;
        for (var i = 0; i < points.Length; i++)
        {
            // Knuth's multiplicative hash stands in for a random number. Each round is 8 times as large as the one
            // before.
            var hash = (uint)(i + 1) * 2654435769u;
            var round = LastRound - Math.Min(LastRound, BitOperations.LeadingZeroCount(hash) / 3);
            var place = Hilbert((int)((points[i].X - low.X) * scale), (int)((points[i].Y - low.Y) * scale));
            var rank = (round << (2 * GridBits)) | place;
            keys[i] = ((long)rank << 32) | (uint)i;
        }

        Array.Sort(keys);
        var order = new int[keys.Length];
        for (var i = 0; i < order.Length; i++)
            order[i] = (int)keys[i];
        return order;
    }

    private static int Hilbert(int x, int y)
    {
        var place = 0;
        for (var bit = GridBits - 1; bit >= 0; bit--)
        {
            var right = (x >> bit) & 1;
            var up = (y >> bit) & 1;
            place = (place << 2) | ((3 * right) ^ up);
            var turn = up - 1;
            var mirror = -right & turn;
            var swap = (x ^ y) & turn;
            x ^= swap ^ mirror;
            y ^= swap ^ mirror;
        }

        return place;
    }
}
