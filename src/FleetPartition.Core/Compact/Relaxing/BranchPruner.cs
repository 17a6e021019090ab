using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>
/// Gives whole branches of a region to a neighbour: long thin ones, loops round obstacles, and ground behind a gap too
/// narrow to drive.
/// </summary>
/// <remarks>
/// A region's triangles form a tree from its start, with each loop opened at its narrowest. Without a subtree the rest
/// is still connected.
/// </remarks>
internal sealed class BranchPruner(BorderMesh borders, BorderMeasurements measurements)
{
    /// <summary>A branch is given away if its mean width is less than the region's side divided by this.</summary>
    private const double Slenderness = 4;

    /// <summary>Pruning leaves no region short of more than this part of its claim.</summary>
    private const double MostShortfall = 0.15;

    /// <summary>Even a small region keeps the rest of its claim.</summary>
    private const double MostGiven = 0.95;

    private readonly Mesh mesh = borders.Mesh;
    private readonly double typicalWork = borders.Subproblem.Work / borders.Subproblem.Claims.Length;
    private readonly List<int> order = [];
    private readonly Stack<int> waiting = new();
    private readonly PriorityQueue<int, double> narrow = new();
    private readonly List<int> touched = [];
    private Branch[] branches = [];

    private Claim[] Claims => borders.Subproblem.Claims;

    /// <returns>The number of branches given away.</returns>
    public int Pass(SearchBudget budget)
    {
        Buffers.Cleared(ref branches, mesh.TriangleCount);
        touched.Clear();
        var roots = borders.RootTriangles();
        var pruned = 0;
        for (var region = 0; region < Claims.Length; region++)
        {
            budget.Cancellation.ThrowIfCancellationRequested();
            GrowTree(roots[region], region);
            for (var i = order.Count - 1; i >= 0; i--)
                SumUp(order[i], region);
            pruned += PruneBest(region);
            foreach (var triangle in order)
                branches[triangle] = default;
        }

        foreach (var vertex in touched)
            if (mesh.HasVertex(vertex))
                borders.RemoveIfUnused(vertex);
        budget.Spend(0.06 * mesh.TriangleCount + 0.3 * touched.Count);
        borders.DebugValidate();
        return pruned;
    }

    private void GrowTree(int root, int region)
    {
        order.Clear();
        Visit(root, Mesh.None, region);
        while (waiting.TryPop(out var entry) || narrow.TryDequeue(out entry, out _))
            if (!branches[Mesh.TriangleOf(entry)].Seen)
                Visit(Mesh.TriangleOf(entry), entry, region);
    }

    private void Visit(int triangle, int entry, int region)
    {
        branches[triangle] = new Branch
        {
            Seen = true,
            Entry = entry,
            Kept = entry < 0,
        };
        order.Add(triangle);
        var preferredGap = Neck.PreferredGapOverSide * Claims[region].TargetSide;
        foreach (var edge in Mesh.EdgesOf(triangle))
        {
            branches[triangle].Kept |= mesh.Origin(edge) == borders.Anchors[region];
            if (edge == entry || mesh.IsOutline(edge))
                continue;
            var squared = (mesh.To(edge) - mesh.From(edge)).LengthSquared;
            var third = entry >= 0 ? Mesh.ThirdEdge(edge, entry) : Mesh.None;
            if (third >= 0 && mesh.IsBorder(third))
                squared = Math.Min(
                    squared,
                    mesh.Point(mesh.Apex(third)).SquaredDistanceToSegment(mesh.From(third), mesh.To(third))
                );
            if (squared < preferredGap * preferredGap)
                narrow.Enqueue(mesh.Twin(edge), -squared);
            else
                waiting.Push(mesh.Twin(edge));
        }
    }

    /// <summary>Sums up the branch from a triangle outwards, once its own branches have been.</summary>
    private void SumUp(int triangle, int region)
    {
        ref var branch = ref branches[triangle];
        branch.Area += mesh.Area(triangle);
        foreach (var edge in Mesh.EdgesOf(triangle))
        {
            if (mesh.IsBorder(edge))
                branch.AddBorderWith(mesh.RightLabel(edge), borders.CostOf(edge));
            else if (
                edge != branch.Entry
                && !mesh.IsWall(edge)
                && branches[mesh.TriangleBeyond(edge)].Entry != mesh.Twin(edge)
            )
                branch.Openings += borders.CostOf(edge);
        }

        if (branch.Entry < 0)
            return;
        branch.Gain = branch.Kept || branch.First.Length == 0 ? 0 : GainOf(branch, region);
        ref var parent = ref branches[mesh.TriangleBeyond(branch.Entry)];
        parent.Kept |= branch.Kept;
        parent.Area += branch.Area;
        parent.Openings += branch.Openings;
        parent.GainWithin += Math.Max(branch.Gain, branch.GainWithin);
        if (branch.First.Length > 0)
            parent.AddBorderWith(branch.First.Region, branch.First.Length);
        if (branch.Second.Length > 0)
            parent.AddBorderWith(branch.Second.Region, branch.Second.Length);
    }

    /// <summary>
    /// The work that a region may still give away. A small region may give nearly all, since the next steps grow it
    /// again round its start.
    /// </summary>
    private double MostToGive(int region) =>
        Math.Min(MostGiven * Claims[region].Work, MostShortfall * Math.Max(Claims[region].Work, typicalWork))
        - measurements.Shortfalls[region];

    private double GainOf(in Branch branch, int region)
    {
        var claim = Claims[region];
        var cutCost = borders.CostOf(branch.Entry);
        var part = branch.Area / (claim.TargetSide * claim.TargetSide);
        if (branch.Area * borders.Subproblem.MeanDensity > MostToGive(region))
            return 0;
        var isStranded =
            mesh.SpansGap(branch.Entry, Reachability.PassablePartOfLane * claim.LaneWidth)
            && branch.First.Length > claim.LaneWidth;
        var freed = isStranded ? LayoutCost.OfStranded(part) : 0;
        return branch.First.Length
            - cutCost
            - branch.Openings
            + claim.TargetSide * (freed - Slenderness * part - LayoutCost.VertexPrice);
    }

    private int PruneBest(int region)
    {
        var chosen = new List<int>();
        foreach (var triangle in order)
        {
            ref var branch = ref branches[triangle];
            if (branch.Entry < 0)
                continue;
            branch.Chosen = branches[mesh.TriangleBeyond(branch.Entry)].Chosen;
            if (branch.Chosen)
                continue;
            branch.Chosen = branch.Gain > 0 && branch.Gain >= branch.GainWithin;
            if (branch.Chosen)
                chosen.Add(triangle);
        }

        chosen.Sort(
            (a, b) => (branches[b].Gain / branches[b].Area, a).CompareTo((branches[a].Gain / branches[a].Area, b))
        );
        var pruned = 0;
        foreach (var triangle in chosen)
            pruned += TryGive(triangle, region) ? 1 : 0;
        return pruned;
    }

    private bool TryGive(int first, int region)
    {
        var taker = branches[first].First.Region;
        var members = new List<int> { first };
        var work = 0.0;
        for (var i = 0; i < members.Count; i++)
        {
            foreach (var edge in Mesh.EdgesOf(members[i]))
            {
                if (!mesh.IsOutline(edge) && branches[mesh.TriangleBeyond(edge)].Entry == mesh.Twin(edge))
                    members.Add(mesh.TriangleBeyond(edge));
                else if (i == 0 || edge != branches[members[i]].Entry)
                    work += borders.Subproblem.Density.Edge(mesh.From(edge), mesh.To(edge));
            }
        }

        if (
            work > MostToGive(region)
            || work - measurements.Shortfalls[taker] > 2 * MostShortfall * Math.Max(Claims[taker].Work, typicalWork)
        )
            return false;
        if (
            borders.Subproblem.IsReplan
            && members.Sum(triangle => borders.MovedWork.Price(triangle, region, taker) * mesh.Area(triangle))
                > branches[first].Gain / 2
        )
            return false;
        measurements.RecordTransfer(region, taker, work);
        foreach (var triangle in members)
        {
            foreach (var edge in Mesh.EdgesOf(triangle))
            {
                if (mesh.IsBorder(edge) || borders[mesh.Origin(edge)].Kind != VertexKind.Fixed)
                    touched.Add(mesh.Origin(edge));

                // The new border may end on any of the branch's walls.
                var ring = borders[mesh.Origin(edge)].Ring;
                if (ring >= 0)
                    measurements.RecordRing(ring, hasBorder: true);
            }
        }

        foreach (var triangle in members)
            borders.Relabel(triangle, taker);
        return true;
    }

    /// <summary>A triangle and all that the tree reaches through it.</summary>
    private struct Branch
    {
        public bool Seen;
        public bool Kept;
        public bool Chosen;

        /// <summary>The triangle's edge towards the root.</summary>
        public int Entry;

        public double Area;

        /// <summary>
        /// The cost of the edges at which loops were opened. They become borders if the branch is given away.
        /// </summary>
        public double Openings;

        /// <summary>The cost saved by giving the whole branch away.</summary>
        public double Gain;

        /// <summary>The cost saved by giving away only the best branches within it.</summary>
        public double GainWithin;

        /// <summary>The neighbour with which it shares the most border.</summary>
        public (int Region, double Length) First;

        /// <summary>The neighbour with which it shares the next most.</summary>
        public (int Region, double Length) Second;

        public void AddBorderWith(int region, double length)
        {
            if (First.Length == 0 || First.Region == region)
                First = (region, First.Length + length);
            else if (Second.Region == region)
                Second.Length += length;
            else if (length > Second.Length)
                Second = (region, length);
            if (Second.Length > First.Length)
                (First, Second) = (Second, First);
        }
    }
}
