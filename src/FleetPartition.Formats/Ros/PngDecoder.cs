using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Ros;

/// <summary>Decodes any PNG image a row at a time, so that memory follows the cells and not the colours.</summary>
internal sealed class PngDecoder(NamedFile file)
{
    private const int Grey = 0;
    private const int Colour = 2;
    private const int Indexed = 3;
    private const int GreyAlpha = 4;
    private const int ColourAlpha = 6;

    /// <summary>A chunk's length, type and checksum.</summary>
    private const int ChunkFrameBytes = 12;

    private static readonly (int X, int Y, int StepX, int StepY)[] Adam7 =
    [
        (0, 0, 8, 8),
        (4, 0, 8, 8),
        (0, 4, 4, 8),
        (2, 0, 4, 4),
        (0, 2, 2, 4),
        (1, 0, 2, 2),
        (0, 1, 1, 2),
    ];

    private byte[] header = [];
    private byte[] palette = [];
    private byte[] transparency = [];
    private int depth;
    private int kind;
    private int channels;

    public static Cells Decode(NamedFile file, PixelRule isFree, CancellationToken cancellation)
    {
        try
        {
            return new PngDecoder(file).Decode(isFree, cancellation);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw file.Malformed("the image's pixels are damaged or cut short.");
        }
    }

    private Cells Decode(PixelRule isFree, CancellationToken cancellation)
    {
        using var pixels = new ZLibStream(ReadChunks(), CompressionMode.Decompress);
        if (header is not [_, _, _, _, _, _, _, _, var bits, var colours, 0, 0, (0 or 1) and var interlaced])
            throw file.Malformed("the image's header is damaged.");
        depth = bits;
        kind = colours;
        channels = (kind, depth) switch
        {
            (Grey, 1 or 2 or 4 or 8 or 16) or (Indexed, 1 or 2 or 4 or 8) => 1,
            (GreyAlpha, 8 or 16) => 2,
            (Colour, 8 or 16) => 3,
            (ColourAlpha, 8 or 16) => 4,
            _ => throw file.Malformed("the image's header names a kind of pixel that PNG does not have."),
        };

        var cells = Cells.For(
            file,
            BinaryPrimitives.ReadUInt32BigEndian(header),
            BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(4))
        );
        foreach (var pass in interlaced == 1 ? Adam7 : [(0, 0, 1, 1)])
        {
            var count = (cells.Width - pass.X + pass.StepX - 1) / pass.StepX;
            var row = new byte[(count * channels * depth + 7) / 8];
            var above = new byte[row.Length];
            for (var y = pass.Y; y < cells.Height && count > 0; y += pass.StepY)
            {
                cancellation.ThrowIfCancellationRequested();
                var filter = pixels.ReadByte();
                pixels.ReadExactly(row);
                Unfilter(filter, row, above);
                for (var i = 0; i < count; i++)
                    cells[pass.X + i * pass.StepX, cells.Height - 1 - y] = IsFree(row, i * channels, isFree);
                (row, above) = (above, row);
            }
        }
        return cells;
    }

    /// <summary>Keeps the chunks that describe the pixels, and returns the compressed pixels themselves.</summary>
    private MemoryStream ReadChunks()
    {
        var compressed = new MemoryStream();
        var rest = file.Content.Span.StartsWith((ReadOnlySpan<byte>)[0x89, 0x50, 0x4E, 0x47, 13, 10, 0x1A, 10])
            ? file.Content.Span[8..]
            : throw file.Malformed("it is not a PGM or PNG image.");
        while (true)
        {
            var length = rest.Length < ChunkFrameBytes ? uint.MaxValue : BinaryPrimitives.ReadUInt32BigEndian(rest);
            if (length > rest.Length - ChunkFrameBytes)
                throw file.Malformed("the image is cut short.");
            var chunk = rest.Slice(4, 4 + (int)length);
            if (Crc32.Of(chunk) != BinaryPrimitives.ReadUInt32BigEndian(rest[(4 + chunk.Length)..]))
                throw file.Malformed("the image is damaged: a part of it fails its checksum.");
            switch (Encoding.ASCII.GetString(chunk[..4]))
            {
                case "IHDR":
                    header = chunk[4..].ToArray();
                    break;
                case "PLTE":
                    palette = chunk[4..].ToArray();
                    break;
                case "tRNS":
                    transparency = chunk[4..].ToArray();
                    break;
                case "IDAT":
                    compressed.Write(chunk[4..]);
                    break;
                case "IEND":
                    compressed.Position = 0;
                    return compressed;
            }
            rest = rest[(ChunkFrameBytes + (int)length)..];
        }
    }

    private void Unfilter(int filter, byte[] row, byte[] above)
    {
        var back = Math.Max(1, channels * depth / 8);
        for (var i = 0; i < row.Length && filter != 0; i++)
        {
            var (left, up, corner) =
                i < back ? (0, above[i], 0) : ((int)row[i - back], (int)above[i], (int)above[i - back]);
            row[i] += (byte)(
                filter switch
                {
                    1 => left,
                    2 => up,
                    3 => (left + up) / 2,
                    4 => Paeth(left, up, corner),
                    _ => throw new InvalidDataException(),
                }
            );
        }
    }

    private static int Paeth(int left, int up, int corner)
    {
        var fromLeft = Math.Abs(up - corner);
        var fromUp = Math.Abs(left - corner);
        var fromCorner = Math.Abs(left + up - 2 * corner);
        return fromLeft <= fromUp && fromLeft <= fromCorner ? left
            : fromUp <= fromCorner ? up
            : corner;
    }

    private bool IsFree(byte[] row, int first, PixelRule isFree)
    {
        if (kind == Indexed)
        {
            var entry = Sample(row, first);
            if (3 * entry + 2 >= palette.Length)
                throw new InvalidDataException();
            var brightness = palette[3 * entry] + palette[3 * entry + 1] + palette[3 * entry + 2];
            return isFree(
                brightness / (3.0 * byte.MaxValue),
                entry >= transparency.Length || transparency[entry] == byte.MaxValue
            );
        }

        // Without an alpha channel, one colour may be named as see-through.
        var colours = channels >= 3 ? 3 : 1;
        var white = (1 << depth) - 1;
        var sum = 0;
        var keyed = transparency.Length == 2 * channels;
        for (var channel = 0; channel < colours; channel++)
        {
            var sample = Sample(row, first + channel);
            sum += sample;
            keyed = keyed && sample == BinaryPrimitives.ReadUInt16BigEndian(transparency.AsSpan(2 * channel));
        }
        return isFree(
            (double)sum / (colours * white),
            channels > colours ? Sample(row, first + colours) == white : !keyed
        );
    }

    private int Sample(byte[] row, int index) =>
        depth switch
        {
            8 => row[index],
            16 => (row[2 * index] << 8) | row[2 * index + 1],
            _ => (row[index * depth / 8] >> (8 - depth - index * depth % 8)) & ((1 << depth) - 1),
        };
}
