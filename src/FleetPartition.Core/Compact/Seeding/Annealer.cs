using FleetPartition.Core.Compact.Model;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>
/// Passes cells between neighbouring regions, for short borders and even loads. Regions stay connected and keep their
/// starts.
/// </summary>
internal sealed class Annealer
{
    /// <summary>A region that is off by one cell pays half this times the cell's side.</summary>
    private const double Stiffness = 0.6;

    /// <summary>A move is refused if so many cells do not show that its region stays connected.</summary>
    private const int LongestDetour = 48;

    private readonly CellGraph graph;
    private readonly Cell[] cells;
    private readonly Subproblem subproblem;
    private readonly double[] excess;
    private readonly double[] stiffness;
    private readonly double cellSide;
    private readonly int[] marks;
    private readonly bool[] listed;
    private readonly List<int> frontier = [];
    private readonly int[] detour = new int[LongestDetour + 1];
    private int mark;

    public Annealer(CellGraph graph, Subproblem subproblem, double cellSize)
    {
        this.graph = graph;
        cells = graph.Cells;
        this.subproblem = subproblem;
        cellSide = Math.Sqrt(cellSize);
        marks = new int[cells.Length];
        listed = new bool[cells.Length];
        excess = Array.ConvertAll(subproblem.Claims, claim => -claim.Work / subproblem.MeanDensity);
        stiffness = Array.ConvertAll(subproblem.Claims, claim =>
        {
            var side = Math.Min(cellSide, claim.TargetSide / 2);
            return Stiffness / (side * side * side);
        });
        for (var cell = 0; cell < cells.Length; cell++)
        {
            excess[cells[cell].Owner] += cells[cell].Load;
            foreach (var link in graph.LinksOf(cell))
                if (cells[link.To].Owner != cells[cell].Owner)
                    List(cell);
        }
    }

    /// <summary>The cost of the borders, of uneven loads and of work that has changed hands.</summary>
    public double Cost()
    {
        var cost = 0.0;
        foreach (var cell in frontier)
        foreach (var link in graph.LinksOf(cell))
            cost += cells[link.To].Owner != cells[cell].Owner ? link.Length / 2 : 0;
        foreach (var cell in cells)
            cost +=
                cell.PreviousOwner >= 0 && cell.PreviousOwner != cell.Owner ? subproblem.Cost.OfMoved(cell.Load) : 0;
        for (var i = 0; i < excess.Length; i++)
            cost += stiffness[i] * excess[i] * excess[i] / 2;
        return cost;
    }

    /// <summary>Simulated annealing from a temperature, in cell sides, down to 0.</summary>
    public void Run(int sweeps, double temperatureFactor, SeededRandom random, SearchBudget budget)
    {
        for (var sweep = sweeps - 1; sweep >= 0; sweep--)
        {
            var temperature = temperatureFactor * cellSide * sweep / sweeps;
            for (var left = frontier.Count; left > 0 && frontier.Count > 0; left--)
            {
                var place = random.Below(frontier.Count);
                if (TryMove(frontier[place], temperature, random))
                    continue;
                listed[frontier[place]] = false;
                frontier[place] = frontier[^1];
                frontier.RemoveAt(frontier.Count - 1);
            }

            budget.Spend(0.07 * frontier.Count);
        }
    }

    /// <returns>False if the cell is no longer on a border.</returns>
    private bool TryMove(int index, double temperature, SeededRandom random)
    {
        ref var cell = ref cells[index];
        var links = graph.LinksOf(index);
        var from = cell.Owner;
        var to = Cell.Nobody;
        int choices = 0;
        int inside = 0;
        foreach (var link in links)
        {
            var owner = cells[link.To].Owner;
            if (owner == from)
            {
                inside++;
            }
            else if (link.Open)
            {
                // Reservoir sampling: each open link to another region is equally likely.
                choices++;
                if (choices == 1 || (owner != to && random.Below(choices) == 0))
                    to = owner;
            }
        }

        if (to == Cell.Nobody || cell.Pinned)
            return inside < links.Length;

        var change =
            cell.Load
            * (stiffness[to] * (excess[to] + cell.Load / 2) - stiffness[from] * (excess[from] - cell.Load / 2));
        change +=
            subproblem.Cost.OfMoved(cell.Load)
            * (
                cell.PreviousOwner == from ? 1
                : cell.PreviousOwner == to ? -1
                : 0
            );
        foreach (var link in links)
            change +=
                cells[link.To].Owner == from ? link.Length
                : cells[link.To].Owner == to ? -link.Length
                : 0;

        // The cube of a uniform number has a long enough tail, and costs no logarithm.
        var uniform = random.Fraction();
        if (change >= temperature * uniform * uniform * uniform || !StaysConnected(index))
            return true;
        cell.Owner = to;
        excess[from] -= cell.Load;
        excess[to] += cell.Load;
        foreach (var link in links)
            if (cells[link.To].Owner != to)
                List(link.To);
        return true;
    }

    private bool StaysConnected(int cell)
    {
        mark += 2;
        var sought = mark - 1;
        var visited = mark;
        var owner = cells[cell].Owner;
        var missing = -1;
        var count = 1;
        foreach (var link in graph.LinksOf(cell))
            if (link.Open && cells[link.To].Owner == owner)
            {
                marks[link.To] = sought;
                detour[0] = link.To;
                missing += 1;
            }
        if (missing <= 0)
            return missing == 0;

        marks[cell] = marks[detour[0]] = visited;
        for (var i = 0; i < count; i++)
        {
            foreach (var link in graph.LinksOf(detour[i]))
            {
                if (!link.Open || marks[link.To] == visited || cells[link.To].Owner != owner)
                    continue;
                if (marks[link.To] == sought)
                    missing--;
                if (missing == 0)
                    return true;
                if (count == LongestDetour)
                    return false;
                detour[count++] = link.To;
                marks[link.To] = visited;
            }
        }

        return false;
    }

    private void List(int cell)
    {
        if (!listed[cell])
            frontier.Add(cell);
        listed[cell] = true;
    }
}
