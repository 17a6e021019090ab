using System.Buffers.Binary;
using System.Text;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Shapefile;

/// <summary>The attributes of a shapefile: a dBASE table with one row a record.</summary>
internal sealed class DbaseTable
{
    private const int LongestCodePageName = 256;
    private const int BlockBytes = 32;
    private const int NameBytes = 11;
    private const int WidthOffset = 16;
    private const byte EndOfFields = 0x0D;

    private readonly Dictionary<string, Range> fields = new(StringComparer.OrdinalIgnoreCase);
    private readonly NamedFile file;
    private readonly Encoding? encoding;
    private readonly int firstRow;
    private readonly int rowBytes;

    public DbaseTable(NamedFile file, NamedFile? codePage)
    {
        this.file = file;
        var bytes = file.Content.Span;
        if (bytes.Length < BlockBytes)
            throw Damaged();
        firstRow = BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]);
        rowBytes = BinaryPrimitives.ReadUInt16LittleEndian(bytes[10..]);
        if (firstRow > bytes.Length)
            throw Damaged();

        // The first byte of a row marks it as deleted.
        var column = 1;
        for (var at = BlockBytes; at + BlockBytes <= firstRow && bytes[at] != EndOfFields; at += BlockBytes)
        {
            var field = Encoding.ASCII.GetString(bytes.Slice(at, NameBytes)).Split('\0')[0].Trim();
            var end = column + bytes[at + WidthOffset];
            fields[field] = column..end;
            column = end;
        }

        if (column > rowBytes)
            throw Damaged();
        if (codePage is { Content.Length: <= LongestCodePageName } && codePage.Text().Trim() is var name)
            encoding = TextDecoder.CodePage(name) ?? TextDecoder.CodePage("windows-" + name.Split(' ')[^1]);
    }

    public IReadOnlyCollection<string> Names => fields.Keys;

    public bool IsDeleted(int row) => Row(row).Span[0] == '*';

    public string? Value(int row, string name)
    {
        if (!fields.TryGetValue(name, out var range))
            return null;
        var cell = Row(row)[range].TrimEnd((byte)0);

        // An empty number is written as a row of stars.
        var text = (encoding?.GetString(cell.Span) ?? (file with { Content = cell }).Text()).Trim();
        return text.AsSpan().ContainsAnyExcept('*') ? text : null;
    }

    private ReadOnlyMemory<byte> Row(int row) =>
        firstRow + (row + 1L) * rowBytes <= file.Content.Length
            ? file.Content.Slice(firstRow + row * rowBytes, rowBytes)
            : throw file.Malformed("it has fewer rows than the .shp file has records.");

    private InvalidProblemException Damaged() => file.Malformed("its header is damaged.");
}
