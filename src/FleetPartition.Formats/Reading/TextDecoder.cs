using System.Buffers;
using System.Text;

namespace FleetPartition.Formats.Reading;

/// <summary>The one place where bytes become text, however the file was saved.</summary>
internal static class TextDecoder
{
    private const int SniffedBytes = 256;

    public static string Text(this NamedFile file) => Encoding.UTF8.GetString(file.Utf8().Span);

    /// <summary>
    /// The file as UTF-8 with no byte-order mark. Bytes that are not Unicode are taken as Windows-1252.
    /// </summary>
    public static ReadOnlyMemory<byte> Utf8(this NamedFile file)
    {
        var content = file.Content;
        if (WideEncoding(content.Span) is { } wide)
            content = Encoding.UTF8.GetBytes(wide.GetString(content.Span));
        else if (file.IsInCodePage())
            content = FromWindows1252(content.Span);
        while (content.Span.StartsWith(Encoding.UTF8.Preamble))
            content = content[Encoding.UTF8.Preamble.Length..];

        // DOS tools end a text file with Ctrl-Z, and some loggers pad it with zeros.
        return content[..content.Span.TrimEnd("\x1a\0"u8).Length];
    }

    /// <summary>Whether the file is not Unicode, so that its letters beyond ASCII are a guess.</summary>
    public static bool IsInCodePage(this NamedFile file) =>
        WideEncoding(file.Content.Span) is null && !System.Text.Unicode.Utf8.IsValid(file.Content.Span);

    public static Encoding? CodePage(string name) =>
        name.Equals("iso-8859-1", StringComparison.OrdinalIgnoreCase)
            ? Encoding.Latin1
            : CodePagesEncodingProvider.Instance.GetEncoding(name);

    /// <summary>The lines that are not blank, and their numbers, whichever system ended them.</summary>
    public static IEnumerable<(int Number, string Text)> Lines(this NamedFile file)
    {
        using var reader = new StringReader(file.Text());
        for (var number = 1; reader.ReadLine() is { } line; number++)
            if (!string.IsNullOrWhiteSpace(line))
                yield return (number, line);
    }

    /// <summary>A UTF-8 file with a few stray bytes pasted in keeps its sound letters.</summary>
    private static ReadOnlyMemory<byte> FromWindows1252(ReadOnlySpan<byte> bytes)
    {
        var letters = CodePage("windows-1252")!.GetChars([.. Enumerable.Range(0, 256).Select(value => (byte)value)]);
        var balance = 0;
        for (int at = 0, length; at < bytes.Length; at += length)
            balance +=
                Rune.DecodeFromUtf8(bytes[at..], out _, out length) != OperationStatus.Done ? -1
                : length > 1 ? 1
                : 0;

        var utf8 = new ArrayBufferWriter<byte>(bytes.Length);
        for (int at = 0, length; at < bytes.Length; at += length)
        {
            if (Rune.DecodeFromUtf8(bytes[at..], out var rune, out length) != OperationStatus.Done || balance < 0)
            {
                rune = new(letters[bytes[at]]);
                length = 1;
            }
            utf8.Advance(rune.EncodeToUtf8(utf8.GetSpan(4)));
        }
        return utf8.WrittenMemory;
    }

    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when MostlyZero(bytes, 1) && !MostlyZero(bytes, 0) => Encoding.Unicode,
            _ when MostlyZero(bytes, 0) && !MostlyZero(bytes, 1) => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static bool MostlyZero(ReadOnlySpan<byte> bytes, int first)
    {
        var zeros = 0;
        var length = Math.Min(bytes.Length, SniffedBytes);
        for (var i = first; i < length; i += 2)
            zeros += bytes[i] == 0 ? 1 : 0;
        return zeros * 4 > length;
    }
}
