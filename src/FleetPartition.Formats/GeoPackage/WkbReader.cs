using System.Buffers.Binary;
using FleetPartition.Formats.Features;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.GeoPackage;

/// <summary>Reads a GeoPackage geometry: a header, then well-known binary.</summary>
/// <remarks>
/// NetTopologySuite's reader does not bound nesting, and refuses the curve types in which QGIS keeps straight edges
/// too.
/// </remarks>
internal sealed class WkbReader(MapContents map, Feature feature, byte[] bytes)
{
    private const int HeaderBytes = 8;
    private const int EmptyFlag = 0x10;

    private static readonly int[] EnvelopeBytes = [0, 32, 48, 48, 64];

    private int at;
    private bool isLittleEndian;
    private int ordinates;

    private enum Kind
    {
        Point = 1,
        LineString,
        Polygon,
        MultiPoint,
        MultiLineString,
        MultiPolygon,
        Collection,
        CircularString,
        CompoundCurve,
        CurvePolygon,
        MultiCurve,
        MultiSurface,
    }

    public void Read()
    {
        if (bytes is not [(byte)'G', (byte)'P', _, var flags, ..] || (flags >> 1 & 7) >= EnvelopeBytes.Length)
            throw Damaged();
        Take(HeaderBytes + EnvelopeBytes[flags >> 1 & 7]);
        if ((flags & EmptyFlag) == 0)
            ReadGeometry(depth: 0);
    }

    private void ReadGeometry(int depth)
    {
        if (depth == Limits.Depth)
            throw map.File.TooLarge("levels of nesting", Limits.Depth);
        switch (ReadKind())
        {
            case Kind.Point:
                feature.Points.AddRange(ReadPoints(1));
                break;
            case Kind.Polygon:
                AddPolygon(ReadItems(ReadLine));
                break;
            case Kind.CurvePolygon:
                AddPolygon(ReadItems(() => ReadCurve(ReadKind())));
                break;
            case Kind.MultiPoint
            or Kind.MultiLineString
            or Kind.MultiPolygon
            or Kind.Collection
            or Kind.MultiCurve
            or Kind.MultiSurface:
                for (var left = ReadCount(); left > 0; left--)
                    ReadGeometry(depth + 1);
                break;
            case var kind:
                feature.Lines.Add(ReadCurve(kind));
                break;
        }
    }

    private Position[] ReadCurve(Kind kind) =>
        kind == Kind.CompoundCurve
            ? [.. ReadItems(() => ReadStraight(ReadKind())).SelectMany(part => part)]
            : ReadStraight(kind);

    private Position[] ReadStraight(Kind kind) =>
        kind switch
        {
            Kind.LineString => ReadLine(),
            Kind.CircularString => throw Fault(
                "has a curved edge. Export it with straight segments, as ogr2ogr -nlt CONVERT_TO_LINEAR does."
            ),
            _ => throw Fault($"has the geometry type {(int)kind}, which is not a point, a line or a polygon."),
        };

    private void AddPolygon(List<Position[]> rings)
    {
        if (rings.Count > 0)
            feature.Polygons.Add(Rings.ToShape(rings));
    }

    /// <summary>
    /// ISO adds 1000 for heights, 2000 for measures and 3000 for both. Older writers set the top bits.
    /// </summary>
    private Kind ReadKind()
    {
        isLittleEndian = Take(1)[0] != 0;
        var code = ReadWord();
        var type = code & 0x3FFFFFFF;
        ordinates = 2 + (int)uint.PopCount(code >> 30) + (int)uint.PopCount(type / 1000 & 3);
        return type < 4000 ? (Kind)(type % 1000) : throw Damaged();
    }

    private List<Position[]> ReadItems(Func<Position[]> read)
    {
        List<Position[]> items = [];
        for (var left = ReadCount(); left > 0; left--)
            items.Add(read());
        return items;
    }

    private Position[] ReadLine() => ReadPoints(ReadWord());

    private Position[] ReadPoints(uint count)
    {
        var stride = ordinates * sizeof(double);
        var block = Take((long)count * stride);
        map.CountVertices(count);
        var points = new Position[count];
        for (var i = 0; i < count; i++)
            points[i] = new(Number(block[(i * stride)..]), Number(block[(i * stride + sizeof(double))..]));
        return points;
    }

    private double Number(ReadOnlySpan<byte> block)
    {
        var value = isLittleEndian
            ? BinaryPrimitives.ReadDoubleLittleEndian(block)
            : BinaryPrimitives.ReadDoubleBigEndian(block);
        return double.IsFinite(value) ? value : throw Fault("has a coordinate that is not a finite number.");
    }

    /// <summary>A part costs memory even if it is empty, so it counts as a vertex.</summary>
    private uint ReadCount()
    {
        var count = ReadWord();
        if (count > bytes.Length - at)
            throw Damaged();
        map.CountVertices(count);
        return count;
    }

    private uint ReadWord() =>
        isLittleEndian
            ? BinaryPrimitives.ReadUInt32LittleEndian(Take(4))
            : BinaryPrimitives.ReadUInt32BigEndian(Take(4));

    private ReadOnlySpan<byte> Take(long count)
    {
        if (count > bytes.Length - at)
            throw Damaged();
        at += (int)count;
        return bytes.AsSpan(at - (int)count, (int)count);
    }

    private InvalidProblemException Damaged() => Fault("has a damaged geometry.");

    private InvalidProblemException Fault(string cause) => map.File.Malformed($"{feature.Where} {cause}");
}
