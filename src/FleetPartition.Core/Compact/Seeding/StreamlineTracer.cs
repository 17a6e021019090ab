using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>
/// Traces streamlines from high potential to low, and carries each edge's ordered list of owners across the triangles.
/// </summary>
/// <remarks>
/// In a triangle with outward fluxes F, each streamline of the lowest-order Raviart-Thomas field runs straight towards
/// the point with barycentric coordinates F / ΣF. Every lane touches its own lane upstream, so regions are connected.
/// </remarks>
internal sealed class StreamlineTracer(Mesh mesh, Subproblem subproblem, double[] flux, FlowCutoffs cutoffs)
{
    /// <summary>
    /// Rounding can reverse a tiny flux. It is then taken as this part of the triangle's inflow, the right way round.
    /// </summary>
    private const double LeastFlux = 1e-12;

    private readonly List<Edge>[] outlines = [.. subproblem.Claims.Select(_ => new List<Edge>())];

    /// <summary>
    /// Each half-edge's owners in its own direction, as a run of <see cref="intervals"/>. Only edges with inflow have
    /// any.
    /// </summary>
    private readonly (int First, int Count)[] runs = new (int, int)[mesh.HalfEdgeCount];
    private readonly List<OwnerInterval> intervals = [];
    private readonly List<Border> borders = [];
    private readonly List<OwnerInterval> leaving = [];

    /// <summary>The least part of an edge between two borders, or between a border and a corner.</summary>
    private readonly double spacing = cutoffs.ThinnestLane / 10;

    private int borderEdges;

    public Layout? Trace(List<SourceFan> fans, double[] potential, SearchBudget budget)
    {
        var frontier = new PriorityQueue<int, double>();
        var done = new bool[mesh.TriangleCount];
        foreach (var fan in fans)
        {
            FanOut(fan);
            foreach (var (rim, _) in fan.Rim)
                frontier.Enqueue(mesh.TriangleBeyond(rim), -potential[mesh.TriangleBeyond(rim)]);
        }

        while (frontier.TryDequeue(out var triangle, out _))
        {
            if (done[triangle])
                continue;
            budget.Cancellation.ThrowIfCancellationRequested();
            if (borderEdges > cutoffs.MostBorderEdges)
            {
                budget.Spend(0.2 * borderEdges);
                return null;
            }

            done[triangle] = true;
            Cross(triangle);
            foreach (var edge in Mesh.EdgesOf(triangle))
                if (IsOutflow(edge))
                    frontier.Enqueue(mesh.TriangleBeyond(edge), -potential[mesh.TriangleBeyond(edge)]);
        }

        return Layout.Of(outlines);
    }

    private bool IsInflow(int edge) => runs[edge].Count > 0;

    private bool IsOutflow(int edge) => !IsInflow(edge) && !mesh.IsWall(edge);

    private void FanOut(SourceFan fan)
    {
        var centre = mesh.Point(fan.Centre);
        var total = fan.Owners.Sum(owner => subproblem.Claims[owner].Work);
        double passed = 0;
        var claimed = subproblem.Claims[fan.Owners[0]].Work / total;
        var current = 0;
        foreach (var (rim, part) in fan.Rim)
        {
            leaving.Clear();
            passed += part;
            var isLastEdge = rim == fan.Rim[^1].Edge;
            while (current + 1 < fan.Owners.Count && (claimed < passed || isLastEdge))
            {
                leaving.Add(new OwnerInterval(fan.Owners[current], 1 - (passed - claimed) / part, default));
                current++;
                claimed += subproblem.Claims[fan.Owners[current]].Work / total;
            }

            leaving.Add(new OwnerInterval(fan.Owners[current], 1, default));
            Leave(rim);
            for (var i = 0; i + 1 < leaving.Count; i++)
                AddBorder(leaving[i].EndPoint, centre, leaving[i].Owner, leaving[i + 1].Owner);
        }

        var first = mesh.From(fan.Rim[0].Edge);
        var last = mesh.To(fan.Rim[^1].Edge);
        if (mesh.IsOnWall(fan.Centre) || fan.Owners.Count > 1)
        {
            outlines[fan.Owners[0]].Add(new Edge(centre, first));
            outlines[fan.Owners[^1]].Add(new Edge(last, centre));
        }
    }

    private void Cross(int triangle)
    {
        var first = Mesh.FirstEdgeOf(triangle);
        foreach (var edge in Mesh.EdgesOf(triangle))
            if (IsInflow(edge) && !IsInflow(Mesh.Previous(edge)))
                first = edge;
        ReadOnlySpan<int> edges = [first, Mesh.Next(first), Mesh.Previous(first)];
        var inflows = IsInflow(edges[1])
            ? IsInflow(edges[2])
                ? 3
                : 2
            : 1;
        var owner = ListBorders(edges, inflows);

        // Index i is the edge from corner i, so it lies opposite corner i + 2.
        Span<double> outward = stackalloc double[3];
        var leastFlux =
            LeastFlux
            * (Math.Abs(flux[edges[0]]) + Math.Abs(flux[edges[1]]) + Math.Abs(flux[edges[2]]) + subproblem.Tolerance);
        var endsHere = !IsOutflow(edges[1]) && !IsOutflow(edges[2]);
        for (var i = 0; i < 3; i++)
        {
            if (i < inflows)
                outward[i] = Math.Min(flux[edges[i]], -leastFlux);
            else if (endsHere || IsOutflow(edges[i]))
                outward[i] = Math.Max(flux[edges[i]], leastFlux);
            else
                outward[i] = 0;
        }

        if (inflows == 3)
        {
            Sink(edges, outward);
            return;
        }

        // Seen from the far side, the borders come in the opposite order.
        var next = borders.Count - 1;
        for (var i = inflows; i < 3; i++)
        {
            leaving.Clear();
            var from = next;
            for (; next >= 0; next--)
            {
                var (edge, along) = Exit(borders[next], outward);
                if (edge > i)
                    break;
                leaving.Add(new OwnerInterval(owner, edge < i ? 0 : along, default));
                owner = borders[next].Before;
            }

            leaving.Add(new OwnerInterval(owner, 1, default));
            Leave(edges[i]);
            for (var j = 0; j + 1 < leaving.Count; j++)
                AddBorder(
                    borders[from - j].Point,
                    leaving[j].EndPoint,
                    borders[from - j].Before,
                    borders[from - j].After
                );
        }
    }

    /// <summary>Lists the borders that come in, counter-clockwise, and returns the last owner.</summary>
    private int ListBorders(ReadOnlySpan<int> edges, int inflows)
    {
        borders.Clear();
        var owner =
            inflows == 3
                ? intervals[runs[edges[2]].First + runs[edges[2]].Count - 1].Owner
                : intervals[runs[edges[0]].First].Owner;
        for (var i = 0; i < inflows; i++)
        {
            var along = 0.0;
            var point = mesh.From(edges[i]);
            for (var j = 0; j < runs[edges[i]].Count; j++)
            {
                var interval = intervals[runs[edges[i]].First + j];
                if (interval.Owner != owner)
                    borders.Add(new Border(i, along, point, owner, interval.Owner));
                (owner, along, point) = interval;
            }
        }

        return owner;
    }

    private static (int Edge, double Along) Exit(Border border, ReadOnlySpan<double> outward)
    {
        Span<double> place = [0, 0, 0];
        Span<double> heading = [0, 0, 0];
        place[border.Edge] = 1 - border.Along;
        place[(border.Edge + 1) % 3] = border.Along;
        var absorbed = -(outward[0] + outward[1] + outward[2]);
        var exit = outward[2] > 0 ? 2 : 1;
        var time = double.PositiveInfinity;
        for (var i = 0; i < 3; i++)
        {
            var corner = (i + 2) % 3;
            heading[corner] = -outward[i] - absorbed * place[corner];
            if (outward[i] > 0 && heading[corner] < 0 && place[corner] / -heading[corner] < time)
            {
                exit = i;
                time = place[corner] / -heading[corner];
            }
        }

        return (exit, double.IsFinite(time) ? place[(exit + 1) % 3] + time * heading[(exit + 1) % 3] : 0.5);
    }

    private void Sink(ReadOnlySpan<int> edges, ReadOnlySpan<double> outward)
    {
        var sink = default(Vec);
        for (var i = 0; i < 3; i++)
            sink +=
                mesh.From(edges[(i + 2) % 3])
                * (outward[i] / (outward[0] + outward[1] + outward[2]) * (1 - 3 * spacing) + spacing);
        foreach (var border in borders)
            AddBorder(border.Point, sink, border.Before, border.After);
    }

    /// <summary>Spaces the leaving lanes along an edge, and hands them to the wall or to the next triangle.</summary>
    private void Leave(int edge)
    {
        double gap = Math.Min(spacing, 0.1 / leaving.Count);
        double reached = 0;
        for (var i = 0; i < leaving.Count; i++)
        {
            reached = Math.Clamp(leaving[i].End, reached, 1);
            var end = reached * (1 - leaving.Count * gap) + (i + 1) * gap;
            leaving[i] =
                i + 1 < leaving.Count
                    ? new OwnerInterval(leaving[i].Owner, end, Vec.Lerp(mesh.From(edge), mesh.To(edge), end))
                    : new OwnerInterval(leaving[i].Owner, 1, mesh.To(edge));
        }

        if (!mesh.IsWall(edge))
        {
            PassToTwin(edge);
            return;
        }

        for (var i = 0; i < leaving.Count; i++)
            outlines[leaving[i].Owner]
                .Add(new Edge(i == 0 ? mesh.From(edge) : leaving[i - 1].EndPoint, leaving[i].EndPoint));
    }

    /// <summary>
    /// Copies the lanes onto the twin. One that carries too little ends here, and its neighbour goes on in its place.
    /// </summary>
    private void PassToTwin(int edge)
    {
        double WidthOf(int i) => leaving[i].End - (i == 0 ? 0 : leaving[i - 1].End);
        var widest = 0;
        for (var i = 1; i < leaving.Count; i++)
            if (WidthOf(i) > WidthOf(widest))
                widest = i;
        var isRim = mesh.LeftLabel(edge) == SourceFan.Label;
        bool Continues(int i)
        {
            if (i == widest)
                return true;
            var claim = subproblem.Claims[leaving[i].Owner];
            return !cutoffs.IsLeftOutOfFlow(claim)
                && (isRim || WidthOf(i) * flux[edge] >= cutoffs.ThinnestLane * claim.Work);
        }

        var first = intervals.Count;
        var successor = leaving.Count - 1;
        while (!Continues(successor))
            successor--;
        for (var i = leaving.Count - 1; i >= 0; i--)
        {
            successor = Continues(i) ? i : successor;
            var interval =
                i == 0
                    ? new OwnerInterval(leaving[successor].Owner, 1, mesh.From(edge))
                    : new OwnerInterval(leaving[successor].Owner, 1 - leaving[i - 1].End, leaving[i - 1].EndPoint);
            if (interval.Owner != leaving[i].Owner)
                AddBorder(interval.EndPoint, leaving[i].EndPoint, leaving[i].Owner, interval.Owner);
            intervals.Add(interval);
        }

        runs[mesh.Twin(edge)] = (first, leaving.Count);
    }

    private void AddBorder(Vec from, Vec to, int left, int right)
    {
        borderEdges++;
        outlines[left].Add(new Edge(from, to));
        outlines[right].Add(new Edge(to, from));
    }

    /// <summary>An interval of an edge with one owner. It ends at a part of the edge's length.</summary>
    private readonly record struct OwnerInterval(int Owner, double End, Vec EndPoint);

    /// <summary>Where the owner changes on a triangle's inflow.</summary>
    private readonly record struct Border(int Edge, double Along, Vec Point, int Before, int After);
}
