using System.Collections;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Ros;

/// <summary>Whether a pixel is free, from its shade (0 is black, 1 is white) and whether it is fully opaque.</summary>
internal delegate bool PixelRule(double shade, bool opaque);

/// <summary>One bit a cell, with row 0 at the bottom. Cells off the grid read as unset.</summary>
internal sealed class Cells(int width, int height)
{
    private readonly BitArray bits = new(width * height);

    public int Width { get; } = width;

    public int Height { get; } = height;

    public bool this[int x, int y]
    {
        get => (uint)x < (uint)Width && (uint)y < (uint)Height && bits[y * Width + x];
        set => bits[y * Width + x] = value;
    }

    /// <summary>A grid for an image, once its stated size has passed the limits.</summary>
    public static Cells For(NamedFile image, long width, long height)
    {
        // A row is held in memory at up to eight bytes a pixel.
        const int LongestSide = 1 << 17;
        if (width < 1 || height < 1)
            throw image.Malformed("the image has no pixels.");
        if (Math.Max(width, height) > LongestSide)
            throw image.TooLarge("pixels a side", LongestSide);
        return width * height <= Limits.Pixels
            ? new((int)width, (int)height)
            : throw image.TooLarge("pixels", Limits.Pixels);
    }
}
