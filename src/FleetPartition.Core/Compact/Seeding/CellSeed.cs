using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>
/// Layouts from multilevel graph partitioning: merge triangles into a few cells, share those out, and anneal on the way
/// back down.
/// </summary>
/// <remarks>
/// It finds doors, necks and rows of obstacles to cut at, but cannot lay many lanes side by side. Shares are only near.
/// </remarks>
internal sealed class CellSeed
{
    private const double CoarsestCellsPerRobot = 10;
    private const int CoarsestTries = 2;

    /// <summary>How much larger cells are on each level than on the one below.</summary>
    private const double LevelGrowth = 2.5;

    /// <summary>A cell's size limit over the squared distance to the second nearest start.</summary>
    private const double LimitOverDistanceSquared = 0.2;

    /// <summary>A layout in which a region is off by more than this part of its claim is not worth relaxing.</summary>
    private const double WorstImbalance = 0.35;

    /// <summary>
    /// A robot outside its previous region gets a lane back to it. The longest such lane is drawn for each seed, from
    /// this many region sides up.
    /// </summary>
    private const double ShortestLaneBack = 0.5;

    private const double LongestLaneBack = 3.5;

    // The coarsest graph is tiny and decides the layout, so it is searched hardest. The finest gets little, since the
    // relaxation does that job better.
    private static readonly (int Sweeps, double Heat) OnCoarsest = (50, 3);
    private static readonly (int Sweeps, double Heat) OnTheWayDown = (14, 1.5);
    private static readonly (int Sweeps, double Heat) OnTriangles = (4, 0.3);

    private readonly SeedMesh ground;
    private readonly Subproblem subproblem;
    private readonly CellGraph triangles;

    public CellSeed(SeedMesh ground, SearchBudget budget)
    {
        this.ground = ground;
        subproblem = ground.Subproblem;
        var mesh = ground.Mesh;
        var work = SeedMesh.WorkOfTriangles(mesh, subproblem);
        var cells = new Cell[work.Length];
        for (var t = 0; t < cells.Length; t++)
        {
            var load = Math.Max(0, work[t]) / subproblem.MeanDensity;
            cells[t] = new Cell
            {
                Load = load,
                Size = Math.Max(load, mesh.Area(t)),
                Limit = LimitAt(mesh.Centroid(t)),
                Owner = Cell.Nobody,
                PreviousOwner = ground.PreviousOwners[t],
            };
        }

        triangles = CellGraph.Of(mesh, cells, subproblem.NarrowestLane, subproblem.Anchors, subproblem.Cost);
        budget.Spend(0.15 * cells.Length);
    }

    /// <summary>The load that has an owner in the plan in force.</summary>
    public double HeldLoad => triangles.Cells.Sum(cell => cell.PreviousOwner >= 0 ? cell.Load : 0);

    /// <summary>A layout from nothing.</summary>
    /// <returns>
    /// It and its cost on the mesh, or null if the starts could not be kept apart or the shares came out far off.
    /// </returns>
    public (Layout Layout, double Cost)? Divide(SeededRandom random, SearchBudget budget)
    {
        var graph = triangles.Copy();
        return
            PinStarts(graph.Cells, random) && Anneal(graph, 1, random, budget) is { } result && IsBalanced(result.Cells)
            ? (Outlines(result.Cells), result.Cost)
            : null;
    }

    /// <summary>
    /// The plan in force, with each start in its region and the ground that has lost its owner shared out.
    /// </summary>
    /// <param name="temperatureFactor">
    /// 0 leaves the shares as they fall. Up to 1, cells change hands ever more freely to even them.
    /// </param>
    /// <param name="random">The choices.</param>
    /// <param name="budget">The search budget.</param>
    public Layout? FromPreviousPlan(double temperatureFactor, SeededRandom random, SearchBudget budget)
    {
        var graph = triangles.Copy();
        if (!PinStarts(graph.Cells, random))
            return null;
        PreviousOwners.Restore(
            graph,
            subproblem.Claims.Length,
            Math.Sqrt(subproblem.Area / subproblem.Claims.Length)
                * double.Lerp(ShortestLaneBack, LongestLaneBack, random.Fraction()),
            random
        );
        budget.Spend(0.2 * graph.Cells.Length);
        if (!RegionGrowing.Fill(graph, subproblem, random))
            return null;
        return temperatureFactor == 0 ? Outlines(graph.Cells)
            : Anneal(graph, temperatureFactor, random, budget) is { } result ? Outlines(result.Cells)
            : null;
    }

    /// <summary>The work, as a load, that a layout takes from its owners in the plan in force.</summary>
    public double Moved(Layout layout, SearchBudget budget)
    {
        var regions = Array.ConvertAll(layout.ToRings(), rings => new RegionLocator(rings, _ => true));
        var moved = 0.0;
        foreach (var (triangle, cell) in triangles.Cells.Index())
            moved +=
                cell.PreviousOwner >= 0 && !regions[cell.PreviousOwner].Contains(ground.Mesh.Centroid(triangle))
                    ? cell.Load
                    : 0;
        budget.Spend(0.3 * triangles.Cells.Length);
        return moved;
    }

    /// <summary>The load that any layout must take from its owners in the plan in force, or find without one.</summary>
    public double LeastMoved()
    {
        var held = new double[subproblem.Claims.Length];
        foreach (var cell in triangles.Cells.Where(cell => cell.PreviousOwner >= 0))
            held[cell.PreviousOwner] += cell.Load;
        return subproblem
            .Claims.Zip(held, (claim, load) => Math.Max(0, claim.Work / subproblem.MeanDensity - load))
            .Sum();
    }

    private (Cell[] Cells, double Cost)? Anneal(
        CellGraph graph,
        double temperatureFactor,
        SeededRandom random,
        SearchBudget budget
    )
    {
        var levels = new Stack<(CellGraph Graph, int[] Parents, double CellSize)>();
        double total = graph.Cells.Sum(cell => cell.Size);
        var size = total / graph.Cells.Length;
        var coarsest = total / (CoarsestCellsPerRobot * subproblem.Claims.Length);
        while (size < coarsest)
        {
            var next = Math.Min(coarsest, size * LevelGrowth);
            var coarser = graph.Coarsen(2 * next, random, out var parents);
            levels.Push((graph, parents, size));
            budget.Spend(0.1 * parents.Length);
            graph = coarser;
            size = next;
        }

        if (ShareOut(graph, size, temperatureFactor, random, budget) is not var (shared, cost))
            return null;
        for (graph = shared; levels.TryPop(out var finer); graph = finer.Graph)
        {
            for (var cell = 0; cell < finer.Parents.Length; cell++)
                finer.Graph.Cells[cell].Owner = graph.Cells[finer.Parents[cell]].Owner;
            var annealer = new Annealer(finer.Graph, subproblem, finer.CellSize);
            var cooling = levels.Count == 0 ? OnTriangles : OnTheWayDown;
            annealer.Run(cooling.Sweeps, temperatureFactor * cooling.Heat, random, budget);
            cost = annealer.Cost();
        }

        return (graph.Cells, cost);
    }

    private double LimitAt(Vec point)
    {
        var nearest = double.PositiveInfinity;
        var second = nearest;
        foreach (var anchor in subproblem.Anchors)
        {
            var distance = (anchor - point).LengthSquared;
            second = Math.Min(second, Math.Max(nearest, distance));
            nearest = Math.Min(nearest, distance);
        }

        return LimitOverDistanceSquared * second;
    }

    /// <summary>Gives each robot the triangles round its start, or an arc of them if it shares it.</summary>
    private bool PinStarts(Cell[] cells, SeededRandom random)
    {
        int[] order = [.. Enumerable.Range(0, subproblem.Claims.Length)];
        random.Shuffle(order);
        foreach (
            var sharers in order
                .GroupBy(claim => ground.AnchorVertex(claim, random))
                .Where(group => group.Key != Mesh.None)
        )
        {
            var fan = LongestFreeArc(cells, sharers.Key);
            int[] owners = [.. sharers.OrderBy(claim => subproblem.Claims[claim].Previous is null)];
            if (fan.Count < owners.Length)
                return false;
            for (var i = 0; i < owners.Length; i++)
            {
                var place = fan.FindIndex(triangle =>
                    cells[triangle].PreviousOwner == owners[i] && !cells[triangle].Pinned
                );
                for (
                    place = place < 0 ? (2 * i + 1) * fan.Count / (2 * owners.Length) : place;
                    cells[fan[place]].Pinned;

                )
                    place = (place + 1) % fan.Count;
                cells[fan[place]].Owner = owners[i];
                cells[fan[place]].Pinned = true;
            }

            if (owners.Length == 1)
                foreach (var triangle in fan)
                {
                    cells[triangle].Owner = owners[0];
                    cells[triangle].Pinned = true;
                }
        }

        return true;
    }

    /// <summary>
    /// Where starts are neighbours in the mesh, the triangles left free round one may form several arcs.
    /// </summary>
    private List<int> LongestFreeArc(Cell[] cells, int vertex)
    {
        List<int> longest = [];
        List<int> arc = [];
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

    private (CellGraph Graph, double Cost)? ShareOut(
        CellGraph coarsest,
        double cellSize,
        double temperatureFactor,
        SeededRandom random,
        SearchBudget budget
    )
    {
        (CellGraph Graph, double Cost)? best = null;
        for (var attempt = 0; attempt < CoarsestTries; attempt++)
        {
            var graph = coarsest.Copy();
            if (!RegionGrowing.Fill(graph, subproblem, random))
                return null;
            var annealer = new Annealer(graph, subproblem, cellSize);
            annealer.Run(OnCoarsest.Sweeps, temperatureFactor * OnCoarsest.Heat, random, budget);
            var cost = annealer.Cost();
            if (!(cost >= best?.Cost))
                best = (graph, cost);
        }

        return best;
    }

    private bool IsBalanced(Cell[] cells)
    {
        var loads = new double[subproblem.Claims.Length];
        foreach (var cell in cells)
            loads[cell.Owner] += cell.Load * subproblem.MeanDensity;
        for (var i = 0; i < loads.Length; i++)
            if (
                Math.Abs(loads[i] - subproblem.Claims[i].Work)
                > WorstImbalance * Math.Max(subproblem.Claims[i].Work, subproblem.Work / loads.Length / 4)
            )
                return false;
        return true;
    }

    private Layout Outlines(Cell[] cells)
    {
        var mesh = ground.Mesh;
        var outlines = Array.ConvertAll(subproblem.Claims, _ => new List<Edge>());
        for (var edge = 0; edge < mesh.HalfEdgeCount; edge++)
        {
            var owner = cells[Mesh.TriangleOf(edge)].Owner;
            if (mesh.IsWall(edge) || cells[mesh.TriangleBeyond(edge)].Owner != owner)
                outlines[owner].Add(new Edge(mesh.From(edge), mesh.To(edge)));
        }

        return Layout.Of(outlines);
    }
}
