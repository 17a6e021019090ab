using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>Layouts from multilevel graph partitioning: merge triangles into a few cells, share those out, and anneal on the way back down.</summary>
/// <remarks>It finds doors, necks and rows of obstacles to cut at, but cannot lay many lanes side by side. Shares are only near.</remarks>
internal sealed class CellSeed
{
    private const double CoarsestCellsARobot = 10;
    private const int CoarsestTries = 2;

    /// <summary>How much larger cells are on each level than on the one below.</summary>
    private const double LevelGrowth = 2.5;

    /// <summary>A cell's size limit over the squared distance to the second nearest start.</summary>
    private const double LimitOverDistanceSquared = 0.2;

    /// <summary>A layout in which a region is off by more than this part of its claim is not worth relaxing.</summary>
    private const double WorstImbalance = 0.35;

/// <summary>A robot outside its previous region gets a lane back to it. The longest such lane is drawn for each seed, from this many region sides up.</summary>
private const double ShortestLaneHome = 0.5;

private const double LongestLaneHome = 3.5;

// The coarsest graph is tiny and decides the layout, so it is searched hardest. The finest gets little, since the relaxation does that job better.
private static readonly (int Sweeps, double Heat) OnCoarsest = (50, 3), OnTheWayDown = (14, 1.5), OnTriangles = (4, 0.3);

    private readonly GroundMesh ground;
    private readonly Patch patch;
    private readonly CellGraph triangles;

    public CellSeed(GroundMesh ground, Effort effort)
    {
        (this.ground, patch) = (ground, ground.Patch);
        var mesh = ground.Mesh;
        var work = GroundMesh.WorkOfTriangles(mesh, patch);
        var cells = new Cell[work.Length];
        for (var t = 0; t < cells.Length; t++)
        {
            var load = Math.Max(0, work[t]) / patch.MeanDensity;
            cells[t] = new Cell { Load = load, Size = Math.Max(load, mesh.Area(t)), Limit = LimitAt(mesh.Centroid(t)), Owner = Cell.Nobody, Home = ground.Homes[t] };
        }

triangles = CellGraph.Of(mesh, cells, patch.Narrowest, patch.Anchors, patch.Cost);
        effort.Spend(0.15 * cells.Length);
    }

    /// <summary>A layout from nothing.</summary>
    /// <returns>It and its cost on the mesh, or null if the starts could not be kept apart or the shares came out far off.</returns>
public (Layout Layout, double Cost)? Divide(Dice dice, Effort effort)
    {
        var graph = triangles.Copy();
        return PinStarts(graph.Cells, dice) && Anneal(graph, 1, dice, effort) is { } result && IsBalanced(result.Cells) ? (Outlines(result.Cells), result.Cost) : null;
    }

    /// <summary>The plan in force, with each start in its region and the ground that has lost its owner shared out.</summary>
    /// <param name="heat">0 leaves the shares as they fall. Up to 1, cells change hands ever more freely to even them.</param>
    /// <param name="dice">The choices.</param>
/// <param name="effort">The search budget.</param>
public Layout? Mend(double heat, Dice dice, Effort effort)
    {
        var graph = triangles.Copy();
        if (!PinStarts(graph.Cells, dice))
            return null;
        Homecoming.Restore(graph, patch.Claims.Length, Math.Sqrt(patch.Area / patch.Claims.Length) * double.Lerp(ShortestLaneHome, LongestLaneHome, dice.Fraction()), dice);
        effort.Spend(0.2 * graph.Cells.Length);
        if (!Growth.Fill(graph, patch, dice))
            return null;
        return heat == 0 ? Outlines(graph.Cells) : Anneal(graph, heat, dice, effort) is { } result ? Outlines(result.Cells) : null;
    }

    /// <summary>The work, as a load, that a layout takes from its owners in the plan in force.</summary>
public double Moved(Layout layout, Effort effort)
{
var regions = Array.ConvertAll(layout.ToRings(), rings => new Territory(rings, _ => true));
        var moved = 0.0;
        foreach (var (triangle, cell) in triangles.Cells.Index())
            moved += cell.Home >= 0 && !regions[cell.Home].Holds(ground.Mesh.Centroid(triangle)) ? cell.Load : 0;
        effort.Spend(0.3 * triangles.Cells.Length);
        return moved;
    }

    private (Cell[] Cells, double Cost)? Anneal(CellGraph graph, double heat, Dice dice, Effort effort)
    {
        var levels = new Stack<(CellGraph Graph, int[] Parents, double CellSize)>();
        double total = graph.Cells.Sum(cell => cell.Size), size = total / graph.Cells.Length, coarsest = total / (CoarsestCellsARobot * patch.Claims.Length);
        while (size < coarsest)
        {
            var next = Math.Min(coarsest, size * LevelGrowth);
            var coarser = graph.Coarsen(2 * next, dice, out var parents);
            levels.Push((graph, parents, size));
            effort.Spend(0.1 * parents.Length);
            (graph, size) = (coarser, next);
        }

        if (ShareOut(graph, size, heat, dice, effort) is not var (shared, cost))
            return null;
        for (graph = shared; levels.TryPop(out var finer); graph = finer.Graph)
        {
            for (var cell = 0; cell < finer.Parents.Length; cell++)
                finer.Graph.Cells[cell].Owner = graph.Cells[finer.Parents[cell]].Owner;
            var annealer = new Annealer(finer.Graph, patch, finer.CellSize);
            var cooling = levels.Count == 0 ? OnTriangles : OnTheWayDown;
            annealer.Run(cooling.Sweeps, heat * cooling.Heat, dice, effort);
            cost = annealer.Cost();
        }

        return (graph.Cells, cost);
    }

    private double LimitAt(Vec point)
    {
        double nearest = double.PositiveInfinity, second = nearest;
        foreach (var anchor in patch.Anchors)
        {
            var distance = (anchor - point).LengthSquared;
second = Math.Min(second, Math.Max(nearest, distance));
nearest = Math.Min(nearest, distance);
        }

        return LimitOverDistanceSquared * second;
    }

    /// <summary>Gives each robot the triangles round its start, or an arc of them if it shares it.</summary>
    private bool PinStarts(Cell[] cells, Dice dice)
    {
        int[] order = [.. Enumerable.Range(0, patch.Claims.Length)];
        dice.Shuffle(order);
        foreach (var sharers in order.GroupBy(claim => ground.AnchorVertex(claim, dice)).Where(group => group.Key != Mesh.None))
        {
            var fan = LongestFreeArc(cells, sharers.Key);
            int[] owners = [.. sharers.OrderBy(claim => patch.Claims[claim].Home is null)];
            if (fan.Count < owners.Length)
                return false;
            for (var i = 0; i < owners.Length; i++)
            {
                var place = fan.FindIndex(triangle => cells[triangle].Home == owners[i] && !cells[triangle].Pinned);
                for (place = place < 0 ? (2 * i + 1) * fan.Count / (2 * owners.Length) : place; cells[fan[place]].Pinned;)
                    place = (place + 1) % fan.Count;
                (cells[fan[place]].Owner, cells[fan[place]].Pinned) = (owners[i], true);
            }

            if (owners.Length == 1)
                foreach (var triangle in fan)
                    (cells[triangle].Owner, cells[triangle].Pinned) = (owners[0], true);
        }

        return true;
    }

/// <summary>Where starts are neighbours in the mesh, the triangles left free round one may form several arcs.</summary>
    private List<int> LongestFreeArc(Cell[] cells, int vertex)
    {
        List<int> longest = [], arc = [];
        foreach (var spoke in ground.Mesh.Spokes(vertex))
        {
            if (cells[Mesh.TriangleOf(spoke)].Pinned)
                arc = [];
            else
                arc.Add(Mesh.TriangleOf(spoke));
            longest = arc.Count > longest.Count ? arc : longest;
        }

        return longest;
    }

    private (CellGraph Graph, double Cost)? ShareOut(CellGraph coarsest, double cellSize, double heat, Dice dice, Effort effort)
    {
        (CellGraph Graph, double Cost)? best = null;
        for (var attempt = 0; attempt < CoarsestTries; attempt++)
        {
            var graph = coarsest.Copy();
            if (!Growth.Fill(graph, patch, dice))
                return null;
            var annealer = new Annealer(graph, patch, cellSize);
            annealer.Run(OnCoarsest.Sweeps, heat * OnCoarsest.Heat, dice, effort);
var cost = annealer.Cost();
if (!(cost >= best?.Cost))
                best = (graph, cost);
        }

        return best;
    }

    private bool IsBalanced(Cell[] cells)
    {
        var loads = new double[patch.Claims.Length];
        foreach (var cell in cells)
            loads[cell.Owner] += cell.Load * patch.MeanDensity;
        for (var i = 0; i < loads.Length; i++)
            if (Math.Abs(loads[i] - patch.Claims[i].Work) > WorstImbalance * Math.Max(patch.Claims[i].Work, patch.Work / loads.Length / 4))
                return false;
        return true;
    }

private Layout Outlines(Cell[] cells)
    {
        var mesh = ground.Mesh;
        var outlines = Array.ConvertAll(patch.Claims, _ => new List<Edge>());
        for (var edge = 0; edge < mesh.HalfEdgeCount; edge++)
{
var owner = cells[Mesh.TriangleOf(edge)].Owner;
if (mesh.IsWall(edge) || cells[mesh.TriangleBeyond(edge)].Owner != owner)
outlines[owner].Add(new Edge(mesh.From(edge), mesh.To(edge)));
}

return Layout.Of(outlines);
    }
}
