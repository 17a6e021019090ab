using FleetPartition.Formats.Reading;

namespace FleetPartition.Formats.Ros;

/// <summary>Traces the outlines of free cells, with the free side on the left.</summary>
/// <remarks>
/// No robot passes between two obstacles that meet at a corner, so such a gap is closed by cutting
/// the corners off the two free cells beside it. No ring then touches itself or another.
/// </remarks>
internal static class CellTracer
{
    /// <summary>In cells. Under a half, so that two cuts on one side of a cell stay apart.</summary>
    private const double Chamfer = 0.25;

    public static List<List<Position>> Trace(Cells free, MapContents map, CancellationToken cancellation)
    {
        var rings = new List<List<Position>>();
        var bottomTraced = new Cells(free.Width, free.Height);
        for (var y = 0; y < free.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var x = 0; x < free.Width; x++)
            {
                if (free[x, y] && !free[x, y - 1] && !bottomTraced[x, y])
                    rings.Add(Follow(free, bottomTraced, x, y, map));
            }
        }
        return rings;
    }

    /// <summary>Walks from corner to corner of the cells, starting east along the bottom of one.</summary>
    private static List<Position> Follow(Cells free, Cells bottomTraced, int startX, int startY, MapContents map)
    {
        var ring = new List<Position>();
        var x = startX;
        var y = startY;
        var dx = 1;
        var dy = 0;
        do
        {
            if (dx == 1)
                bottomTraced[x, y] = true;
            x = x + dx;
            y = y + dy;
            var aheadLeft = free[x + (dx - dy - 1) / 2, y + (dy + dx - 1) / 2];
            var aheadRight = free[x + (dx + dy - 1) / 2, y + (dy - dx - 1) / 2];
            if (aheadLeft && !aheadRight)
                continue;

            var (nextX, nextY) = aheadLeft ? (dy, -dx) : (-dy, dx);
            map.CountVertices(1);
            if (aheadRight && !aheadLeft)
                ring.AddRange(new(x - Chamfer * dx, y - Chamfer * dy), new(x + Chamfer * nextX, y + Chamfer * nextY));
            else
                ring.Add(new(x, y));
            dx = nextX;
            dy = nextY;
        } while ((x, y, dx) != (startX, startY, 1));
        return ring;
    }
}
