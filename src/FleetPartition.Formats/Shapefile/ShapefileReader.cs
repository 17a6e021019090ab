using System.Buffers.Binary;
using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Shapefile;

/// <summary>
/// Reads a shapefile, with its .prj and .dbf if they are there. Every count is held against the bytes present.
/// </summary>
internal static class ShapefileReader
{
    private const int HeaderBytes = 100;
    private const int LengthOffset = 24;
    private const int RecordHeaderBytes = 8;
    private const int PointBytes = 16;

    /// <summary>A record's type and bounding box come before its counts.</summary>
    private const int CountsOffset = 36;

    public static void Read(MapContents map, FileSet files, CancellationToken cancellation)
    {
        var file = map.File;
        var bytes = file.Content.Span;
        if (bytes.Length < HeaderBytes || BinaryPrimitives.ReadInt32BigEndian(bytes) != 9994)
            throw file.Malformed("it does not start as a shapefile does.");
        var length = 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes[LengthOffset..]);
        if (length > bytes.Length)
            throw file.Malformed($"it is cut short: it has {bytes.Length:N0} of its {length:N0} bytes.");

        map.HasNoDefaultFrame = true;
        if (Beside(".prj")?.Text().Trim() is { Length: > 0 } crs)
            map.NameCrs(crs);
        var table = Beside(".dbf") is { } dbf ? new DbaseTable(dbf, Beside(".cpg")) : null;
        bytes = bytes[HeaderBytes..];
        for (var record = 0; !bytes.IsEmpty && bytes.ContainsAnyExcept((byte)0); record++)
        {
            var size = bytes.Length < RecordHeaderBytes ? 0 : 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes[4..]);
            var row = record;
            var feature = new Feature($"record {record + 1}", table?.Names ?? [], name => table?.Value(row, name));
            if (size < sizeof(int) || size > bytes.Length - RecordHeaderBytes)
                throw Damaged(map, feature);
            ReadShape(map, bytes.Slice(RecordHeaderBytes, (int)size), feature, cancellation);
            if (table?.IsDeleted(row) != true)
                map.Add(feature);
            bytes = bytes[(RecordHeaderBytes + (int)size)..];
        }
        if (table is null && map.Features.Count > 1)
            map.Note(
                "ATTRIBUTES_MISSING",
                $"{Refusal.Printable(file.BaseName)} came without its .dbf file, so no record has a name or a role."
            );

        // The parts of a namesake in another folder belong to other records.
        NamedFile? Beside(string extension) =>
            (
                files.Companion(file, Path.ChangeExtension(file.BaseName, extension))
                ?? files.Companion(file, Path.ChangeExtension(file.BaseName, extension.ToUpperInvariant()))
            )
                is { } part
            && part.Folders.SequenceEqual(file.Folders)
                ? part
                : null;
    }

    // Heights and measures (the types 10 and 20 higher) follow the same bytes, and are skipped.
    private static void ReadShape(
        MapContents map,
        ReadOnlySpan<byte> record,
        Feature feature,
        CancellationToken cancellation
    )
    {
        switch (Int(record, 0))
        {
            case 0:
                break;
            case 1 or 11 or 21:
                feature.Points.AddRange(Points(map, record, sizeof(int), 1, feature));
                break;
            case 8 or 18 or 28 when record.Length >= CountsOffset + sizeof(int):
                feature.Points.AddRange(
                    Points(map, record, CountsOffset + sizeof(int), Int(record, CountsOffset), feature)
                );
                break;
            case 3 or 13 or 23:
                feature.Lines.AddRange(Parts(map, record, feature));
                break;
            case 5 or 15 or 25:
                // Shells run clockwise, and holes the other way.
                var rings = Parts(map, record, feature).Select(Rings.Open).ToLookup(ring => ring.SignedArea() > 0);
                feature.Polygons.AddRange(Nesting.Assemble([.. rings[false]], [.. rings[true]], cancellation));
                break;
            case var type:
                throw map.File.Malformed(
                    $"{feature.Where} has the shape type {type}, which is not a point, a line or a polygon."
                );
        }
    }

    private static List<IReadOnlyList<Position>> Parts(MapContents map, ReadOnlySpan<byte> record, Feature feature)
    {
        const int StartsOffset = CountsOffset + 2 * sizeof(int);
        var count = record.Length < StartsOffset ? -1 : Int(record, CountsOffset);
        if (count < 0 || count > (record.Length - StartsOffset) / sizeof(int))
            throw Damaged(map, feature);
        var points = Points(
            map,
            record,
            StartsOffset + count * sizeof(int),
            Int(record, CountsOffset + sizeof(int)),
            feature
        );
        var parts = new List<IReadOnlyList<Position>>();
        for (var part = 0; part < count; part++)
        {
            var start = Int(record, StartsOffset + part * sizeof(int));
            var end = part + 1 < count ? Int(record, StartsOffset + (part + 1) * sizeof(int)) : points.Length;
            parts.Add(
                start >= 0 && start < end && end <= points.Length ? points[start..end] : throw Damaged(map, feature)
            );
        }
        return parts;
    }

    private static Position[] Points(MapContents map, ReadOnlySpan<byte> record, int offset, int count, Feature feature)
    {
        if (count < 0 || count > (record.Length - offset) / PointBytes)
            throw Damaged(map, feature);
        map.CountVertices(count);
        var points = new Position[count];
        for (var i = 0; i < count; i++, offset += PointBytes)
        {
            points[i] = new(
                BinaryPrimitives.ReadDoubleLittleEndian(record[offset..]),
                BinaryPrimitives.ReadDoubleLittleEndian(record[(offset + sizeof(double))..])
            );
            if (!double.IsFinite(points[i].X) || !double.IsFinite(points[i].Y))
                throw map.File.Malformed($"{feature.Where} has a coordinate that is not a finite number.");
        }
        return points;
    }

    private static int Int(ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadInt32LittleEndian(bytes[offset..]);

    private static InvalidProblemException Damaged(MapContents map, Feature feature) =>
        map.File.Malformed($"{feature.Where} is damaged: its counts do not fit its length.");
}
