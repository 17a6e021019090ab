using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>
/// Gives cells back to their owners in the plan in force, as far as each region stays connected and holds its start.
/// </summary>
internal static class PreviousOwners
{
    /// <summary>Leaves the cells that nobody can keep with no owner.</summary>
    /// <param name="graph">Cells with the starts pinned.</param>
    /// <param name="claims">The number of robots.</param>
    /// <param name="longestLane">
    /// A robot that stands outside its region gets a lane back to it, if one this short will do.
    /// </param>
    /// <param name="random">Places robots that have neither a start nor a region.</param>
    public static void Restore(CellGraph graph, int claims, double longestLane, SeededRandom random)
    {
        var cells = graph.Cells;
        var starts = Enumerable.Repeat(-1, claims).ToArray();
        var taken = new bool[cells.Length];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            if (cells[cell].Pinned)
            {
                starts[cells[cell].Owner] = cell;
                taken[cell] = true;
            }
            else
                cells[cell].Owner = cells[cell].PreviousOwner;
        }

        var (pieces, largest) = Pieces(graph, claims);
        for (var claim = 0; claim < claims; claim++)
        {
            if (starts[claim] >= 0 && pieces.Root(starts[claim]) != largest[claim])
            {
                LayLane(graph, starts[claim], cell => pieces.Root(cell) == largest[claim], longestLane, taken);
            }
            else if (largest[claim] < 0 && !cells.Any(cell => cell.Owner == Cell.Nobody))
            {
                var seed = random.Below(cells.Length);
                if (!taken[seed])
                {
                    cells[seed].Owner = claim;
                    taken[seed] = true;
                }
            }
        }

        (pieces, largest) = Pieces(graph, claims);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var owner = cells[cell].Owner;
            if (owner < 0)
                continue;
            var keptPiece = starts[owner] >= 0 ? pieces.Root(starts[owner]) : largest[owner];
            if (pieces.Root(cell) != keptPiece)
                cells[cell].Owner = Cell.Nobody;
        }
    }

    /// <summary>The connected pieces, and the root of each robot's largest, or -1.</summary>
    private static (DisjointSets Pieces, int[] Largest) Pieces(CellGraph graph, int claims)
    {
        var cells = graph.Cells;
        var pieces = new DisjointSets(cells.Length);
        var sizes = new double[cells.Length];
        var largest = Enumerable.Repeat(-1, claims).ToArray();
        for (var cell = 0; cell < cells.Length; cell++)
            foreach (var link in graph.LinksOf(cell))
                if (link.Open && cells[link.To].Owner == cells[cell].Owner)
                    pieces.Join(cell, link.To);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var root = pieces.Root(cell);
            var owner = cells[cell].Owner;
            sizes[root] += cells[cell].Size;
            if (owner >= 0 && (largest[owner] < 0 || sizes[root] > sizes[largest[owner]]))
                largest[owner] = root;
        }

        return (pieces, largest);
    }

    private static void LayLane(CellGraph graph, int start, Func<int, bool> isGoal, double longest, bool[] taken)
    {
        var cells = graph.Cells;
        var owner = graph.Cells[start].Owner;
        var cameFrom = new Dictionary<int, int>();
        var waiting = new PriorityQueue<(int Cell, int From), double>([((start, -1), 0)]);
        while (waiting.TryDequeue(out var step, out var distance) && distance <= longest)
        {
            if (!cameFrom.TryAdd(step.Cell, step.From))
                continue;
            if (isGoal(step.Cell) && cells[step.Cell].Owner == owner)
            {
                for (var cell = step.Cell; cell >= 0; cell = cameFrom[cell])
                {
                    cells[cell].Owner = owner;
                    taken[cell] = true;
                }
                return;
            }

            foreach (var link in graph.LinksOf(step.Cell))
                if (link.Open && (!taken[link.To] || cells[link.To].Owner == owner))
                    waiting.Enqueue((link.To, step.Cell), distance + Math.Sqrt(cells[link.To].Size));
        }
    }
}
