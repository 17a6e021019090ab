using FleetPartition.Core.Compact.Model;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>Gives every cell an owner: the region that is least full takes the next cell beside it.</summary>
internal static class RegionGrowing
{
    /// <returns>False if there are too few cells for the robots.</returns>
    public static bool Fill(CellGraph graph, Subproblem subproblem, SeededRandom random)
    {
        var cells = graph.Cells;
        var loads = new double[subproblem.Claims.Length];
        var frontiers = new Queue<int>?[loads.Length];
        void Take(int cell, int owner)
        {
            cells[cell].Owner = owner;
            loads[owner] += cells[cell].Load;
            frontiers[owner] ??= [];
            var frontier = frontiers[owner]!;
            var links = graph.LinksOf(cell);
            for (int i = 0, first = random.Below(links.Length); i < links.Length; i++)
                if (links[(first + i) % links.Length] is { Open: true } link && cells[link.To].Owner == Cell.Nobody)
                    frontier.Enqueue(link.To);
        }

        for (var cell = 0; cell < cells.Length; cell++)
            if (cells[cell].Owner != Cell.Nobody)
                Take(cell, cells[cell].Owner);

        var leastFull = new PriorityQueue<int, double>();
        int[]? hops = null;
        for (var owner = 0; owner < loads.Length; owner++)
        {
            if (frontiers[owner] is null)
            {
                var seed = Remote(graph, ref hops, random);
                if (seed < 0)
                    return false;
                Take(seed, owner);
            }

            leastFull.Enqueue(owner, loads[owner] / subproblem.Claims[owner].Work);
        }

        while (leastFull.TryDequeue(out var owner, out _))
        {
            if (!frontiers[owner]!.TryDequeue(out var cell))
                continue;
            if (cells[cell].Owner == Cell.Nobody)
                Take(cell, owner);
            leastFull.Enqueue(owner, loads[owner] / subproblem.Claims[owner].Work);
        }

        return true;
    }

    /// <summary>A cell with no owner, far from the owned ones: the best of a few drawn at random.</summary>
    private static int Remote(CellGraph graph, ref int[]? hops, SeededRandom random)
    {
        const int Draws = 6;
        var cells = graph.Cells;
        if (hops is null)
        {
            hops = new int[cells.Length];
            Array.Fill(hops, int.MaxValue);
            Spread(graph, hops, Enumerable.Range(0, cells.Length).Where(cell => cells[cell].Owner != Cell.Nobody));
        }

        var best = Array.FindIndex(cells, cell => cell.Owner == Cell.Nobody);
        if (best < 0)
            return best;
        var farthest = 0.0;
        for (var draw = 0; draw < Draws; draw++)
        {
            var cell = random.Below(cells.Length);
            var remoteness = (double)hops[cell] * hops[cell] * cells[cell].Load;
            if (remoteness > farthest)
            {
                best = cell;
                farthest = remoteness;
            }
        }

        Spread(graph, hops, [best]);
        return best;
    }

    private static void Spread(CellGraph graph, int[] hops, IEnumerable<int> sources)
    {
        var waiting = new Queue<int>(sources);
        foreach (var source in waiting)
            hops[source] = 0;
        while (waiting.TryDequeue(out var cell))
        {
            foreach (var link in graph.LinksOf(cell))
            {
                if (hops[link.To] <= hops[cell] + 1)
                    continue;
                hops[link.To] = hops[cell] + 1;
                waiting.Enqueue(link.To);
            }
        }
    }
}
