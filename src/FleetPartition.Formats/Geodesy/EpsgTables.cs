using System.Globalization;
using System.Text;

namespace FleetPartition.Formats.Geodesy;

/// <summary>
/// Looks up the tables that <c>Tables/generate.py</c> makes. Only the row that is asked for is parsed.
/// </summary>
internal static class EpsgTables
{
    private const int WebMercator = 3857;
    private const int KrovakEastNorth = 5514;
    private const int FirstShiftColumn = 6;

    private static readonly Lazy<byte[]> Systems = new(() => Load("systems.tsv"));
    private static readonly Lazy<byte[]> Datums = new(() => Load("datums.tsv"));

    public static CoordinateSystem? System(int code)
    {
        // Web Mercator and the Czech grid had these codes before the EPSG gave them one.
        var official = code switch
        {
            900913 or 102100 or 102113 => WebMercator,
            102067 => KrovakEastNorth,
            _ => code,
        };
        if (
            Row(Systems.Value, $"\n{official}\t")
            is not [_, var name, var kind, var axes, var unit, var datum, .. var projection]
        )
            return null;
        return new(name, kind == "geographic", Number(unit), ToDatum(Row(Datums.Value, $"\n{datum}\t")!))
        {
            IsNorthFirst = axes == "ne",
            Projection = projection.Length == 0 ? null : ToProjection(projection),
        };
    }

    /// <summary>The datum that the EPSG or Esri knows by a name, or null.</summary>
    public static Datum? DatumNamed(string name)
    {
        var bare = name.StartsWith("D_", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        var plain = string.Concat(bare.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
        return Row(Datums.Value, $"|{plain.Replace("ensemble", "", StringComparison.Ordinal)}|") is { } row
            ? ToDatum(row)
            : null;
    }

    private static ProjectionParameters ToProjection(string[] cells)
    {
        return new(
            Enum.Parse<ProjectionMethod>(cells[0]),
            new(Cell(1) ?? 0, Cell(2) ?? 0),
            Cell(3) ?? 1,
            new(Cell(4) ?? 0, Cell(5) ?? 0)
        )
        {
            FirstParallel = Cell(6),
            SecondParallel = Cell(7),
            Azimuth = Cell(8),
            GridAngle = Cell(9),
        };

        double? Cell(int column) => column < cells.Length && cells[column] != "" ? Number(cells[column]) : null;
    }

    private static Datum ToDatum(string[] row) =>
        new(
            row[1],
            new(Number(row[3]), Number(row[4])),
            Number(row[5]),
            Array.ConvertAll(row[FirstShiftColumn..], ToShift)
        );

    private static DatumShift ToShift(string cell)
    {
        var numbers = Array.ConvertAll(cell.Split(' '), Number);
        var west = numbers[0];
        var east = numbers[2] < west ? numbers[2] + 360 : numbers[2];
        return new(numbers[^DatumShift.ParameterCount..], new(west, east, numbers[1], numbers[3]), numbers[4]);
    }

    /// <summary>The cells of the first row that holds a text.</summary>
    private static string[]? Row(ReadOnlySpan<byte> table, string text)
    {
        var at = table.IndexOf(Encoding.UTF8.GetBytes(text));
        if (at < 0)
            return null;
        var row = table[(table[..(at + 1)].LastIndexOf((byte)'\n') + 1)..];
        return Encoding.UTF8.GetString(row[..row.IndexOfAny("\r\n"u8)]).Split('\t');
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static byte[] Load(string name)
    {
        using var stream = typeof(EpsgTables).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
