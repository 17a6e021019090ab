using System.Text;
using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Ros;

/// <summary>A PGM image of a grid, black but for the cells that are freed.</summary>
internal sealed class Mask
{
    private const byte White = 254;

    /// <summary>In cells. A path along the side of a cell frees both cells, however the robot rounds.</summary>
    private const double Rounding = 0.01;

    private readonly MapGrid grid;
    private readonly CancellationToken cancellation;
    private readonly int headerLength;

    public Mask(MapGrid grid, CancellationToken cancellation)
    {
        this.grid = grid;
        this.cancellation = cancellation;
        var header = Encoding.ASCII.GetBytes($"P5\n{grid.Width} {grid.Height}\n255\n");
        headerLength = header.Length;
        Image = new byte[header.Length + grid.Width * grid.Height];
        header.CopyTo(Image, 0);
    }

    public byte[] Image { get; }

    /// <summary>Frees the cells whose centres lie in the shapes, which do not overlap.</summary>
    public void Free(IEnumerable<Shape> shapes)
    {
        var crossings = Crossings(shapes);
        crossings.Sort();
        for (var i = 0; i + 1 < crossings.Count; i += 2)
            Free(crossings[i].Row, crossings[i].Column, crossings[i + 1].Column);
    }

    /// <summary>Frees every cell that a path touches.</summary>
    public void Free(IReadOnlyList<Position> path)
    {
        Position[] points = [.. path.Select(grid.ToCells)];
        foreach (var (from, to) in points.Zip(points.Skip(1)))
        {
            cancellation.ThrowIfCancellationRequested();
            var (low, high) = from.Y < to.Y ? (from, to) : (to, from);
            var (firstRow, endRow) = Touched(low.Y, high.Y, grid.Height);
            for (var row = firstRow; row < endRow; row++)
            {
                var enters = row - Rounding <= low.Y ? low.X : XAt(low, high, row - Rounding);
                var leaves = row + 1 + Rounding >= high.Y ? high.X : XAt(low, high, row + 1 + Rounding);
                var (left, end) = Touched(Math.Min(enters, leaves), Math.Max(enters, leaves), grid.Width);
                Free(row, left, end);
            }
        }
    }

    private void Free(int row, int left, int end) =>
        Image.AsSpan(headerLength + (grid.Height - 1 - row) * grid.Width + left, end - left).Fill(White);

    /// <summary>
    /// Where the rings cross each row's centre line. Both neighbours reckon a shared edge from its lower end, so each
    /// cell goes to one of them.
    /// </summary>
    private List<(int Row, int Column)> Crossings(IEnumerable<Shape> shapes)
    {
        var crossings = new List<(int, int)>();
        foreach (var ring in shapes.SelectMany(shape => shape.Map(grid.ToCells).AllRings()))
        {
            foreach (var (from, to) in ring.Zip(ring.Closed().Skip(1)))
            {
                cancellation.ThrowIfCancellationRequested();
                var (low, high) = from.Y < to.Y ? (from, to) : (to, from);
                for (var row = FirstCentreFrom(low.Y, grid.Height); row < FirstCentreFrom(high.Y, grid.Height); row++)
                    crossings.Add((row, FirstCentreFrom(XAt(low, high, row + 0.5), grid.Width)));
            }
        }
        return crossings;
    }

    private static double XAt(Position low, Position high, double y) =>
        low.X + (high.X - low.X) * (y - low.Y) / (high.Y - low.Y);

    private static (int First, int End) Touched(double from, double to, int cells) =>
        (
            (int)Math.Clamp(Math.Floor(from - Rounding), 0, cells),
            (int)Math.Clamp(Math.Floor(to + Rounding) + 1, 0, cells)
        );

    private static int FirstCentreFrom(double coordinate, int cells) =>
        (int)Math.Clamp(Math.Ceiling(coordinate - 0.5), 0, cells);
}
