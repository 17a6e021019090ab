using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;
using NetTopologySuite.Geometries;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Fields2Cover;

/// <summary>Puts cells in an order for driving: from the start, always on to the nearest one that is left.</summary>
internal static class CellOrder
{
    public static IEnumerable<ConvexCell> Of(
        IReadOnlyList<ConvexCell> cells,
        Position start,
        CancellationToken cancellation
    )
    {
        Polygon[] polygons = [.. cells.Select(cell => new Shape { Shell = cell.Corners }.ToPolygon())];
        var centres = Array.ConvertAll(polygons, polygon => polygon.Centroid);
        var left = new SortedSet<int>(Enumerable.Range(0, cells.Count));
        var here = new Point(start.ToCoordinate());
        int? last = null;
        while (left.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var next = NearestOverEdges(last) ?? left.MinBy(cell => polygons[cell].Distance(here));
            left.Remove(next);
            last = next;
            here = centres[next];
            yield return cells[next];
        }

        // A neighbour with few others left comes first, or the robot would have to come back for it.
        int? NearestOverEdges(int? from)
        {
            if (from is not { } origin)
                return null;
            HashSet<int> seen = [origin];
            for (List<int> front = [origin]; front.Count > 0; )
            {
                front = [.. front.SelectMany(cell => cells[cell].Neighbours).Where(seen.Add)];
                if (front.FindAll(left.Contains) is [_, ..] found)
                    return found.MinBy(cell =>
                        (cells[cell].Neighbours.Count(left.Contains), centres[cell].Distance(here))
                    );
            }
            return null;
        }
    }
}
