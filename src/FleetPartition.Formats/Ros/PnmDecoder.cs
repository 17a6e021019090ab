using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Ros;

/// <summary>Decodes PGM and PPM images, binary or plain.</summary>
internal ref struct PnmDecoder(NamedFile file)
{
    private readonly ReadOnlySpan<byte> bytes = file.Content.Span;
    private int at = 2;

    public static Cells Decode(NamedFile file, PixelRule isFree, CancellationToken cancellation) =>
        new PnmDecoder(file).Decode(isFree, cancellation);

    private Cells Decode(PixelRule isFree, CancellationToken cancellation)
    {
        var (binary, channels) = bytes switch
        {
            [_, (byte)'2', ..] => (false, 1),
            [_, (byte)'3', ..] => (false, 3),
            [_, (byte)'5', ..] => (true, 1),
            [_, (byte)'6', ..] => (true, 3),
            _ => throw file.Malformed("it is not a PGM or PNG image."),
        };
        var cells = Cells.For(file, Decimal(), Decimal());
        var white = Decimal();
        if (white is < 1 or > ushort.MaxValue)
            throw file.Malformed($"its brightest value is {white}, outside 1 to {ushort.MaxValue}.");
        var sampleBytes =
            !binary ? 0
            : white > byte.MaxValue ? 2
            : 1;

        // One blank ends the header. A Windows program may have made it two, which only the length gives away.
        var rasterBytes = (long)cells.Width * cells.Height * channels * sampleBytes;
        at += binary && bytes[at..].StartsWith("\r\n"u8) && bytes.Length - at - 2 >= rasterBytes ? 2 : 1;
        if (bytes.Length - at < rasterBytes)
            throw CutShort();

        for (var y = cells.Height - 1; y >= 0; y--)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var x = 0; x < cells.Width; x++)
            {
                var sum = 0L;
                for (var channel = 0; channel < channels; channel++)
                    sum +=
                        sampleBytes == 0 ? Decimal()
                        : sampleBytes == 1 ? bytes[at++]
                        : (bytes[at++] << 8) | bytes[at++];
                if (sum > white * channels)
                    throw file.Malformed($"a pixel is brighter than {white}, the brightest that its header allows.");
                cells[x, y] = isFree((double)sum / (white * channels), opaque: true);
            }
        }
        return cells;
    }

    private long Decimal()
    {
        for (
            var inComment = false;
            at < bytes.Length && (inComment || bytes[at] is (>= 9 and <= 13) or (byte)' ' or (byte)'#');
            at++
        )
            inComment = bytes[at] == '#' || (inComment && bytes[at] is not (10 or 13));
        if (at >= bytes.Length)
            throw CutShort();
        if (!char.IsAsciiDigit((char)bytes[at]))
            throw file.Malformed($"the image has something other than a number at byte {at}.");
        var value = 0L;
        for (; at < bytes.Length && char.IsAsciiDigit((char)bytes[at]); at++)
            value = Math.Min(value * 10 + (bytes[at] - '0'), int.MaxValue);
        return value;
    }

    private readonly InvalidProblemException CutShort() => file.Malformed("the image is cut short.");
}
