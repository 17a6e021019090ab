using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>The borders, their necks and each region's work, as they were last measured.</summary>
/// <remarks>
/// An edit of the mesh outdates them, and reading them then throws. A batch of edits that works from the values before
/// it says so with <see cref="AllowEdits"/>.
/// </remarks>
internal sealed class BorderMeasurements
{
    private const int UsualNecksPerEdge = 4;

    private readonly BorderMesh borders;
    private readonly Mesh mesh;
    private readonly NeckFinder neckFinder;
    private readonly List<BorderEdge> edges = [];
    private readonly List<Neck> necks = [];
    private readonly List<int> vertices = [];
    private readonly double[] shortfalls;
    private readonly bool[] ringHasBorder;
    private double[] scales = [];

    /// <summary>For the later half-edge of each border edge, its index in <see cref="edges"/>.</summary>
    private int[] indexOfEdge = [];

    private double borderCost;
    private double worstShortfall;
    private int measuredVersion = -1;
    private bool allowsEdits;

    public BorderMeasurements(BorderMesh borders)
    {
        this.borders = borders;
        mesh = borders.Mesh;
        neckFinder = new NeckFinder(borders, this);
        shortfalls = new double[borders.Subproblem.Claims.Length];
        ringHasBorder = new bool[borders.RingCount];
    }

    /// <summary>Each border edge, once.</summary>
    public ReadOnlySpan<BorderEdge> Edges => CollectionsMarshal.AsSpan(Current(edges));

    public ReadOnlySpan<Neck> Necks => CollectionsMarshal.AsSpan(Current(necks));

    /// <summary>The vertices on borders, fixed ones too.</summary>
    public ReadOnlySpan<int> Vertices => CollectionsMarshal.AsSpan(Current(vertices));

    /// <summary>The work that each region lacks.</summary>
    public ReadOnlySpan<double> Shortfalls => Current(shortfalls);

    /// <summary>For each ring of wall, whether a border ends on it.</summary>
    public ReadOnlySpan<bool> RingHasBorder => Current(ringHasBorder);

    /// <summary>The cost of all border edges.</summary>
    public double BorderCost => Current(borderCost);

    public double WorstShortfall => Current(worstShortfall);

    /// <summary>The side of the smallest region whose border passes a vertex, or 0 if none does.</summary>
    public double LengthScaleAt(int vertex) => vertex < scales.Length ? Current(scales)[vertex] : 0;

    /// <summary>Until the result is disposed of, the values may be read though the mesh changes.</summary>
    public EditScope AllowEdits()
    {
        RequireCurrent();
        allowsEdits = true;
        return new EditScope(this);
    }

    /// <summary>Keeps the shortfalls right within a batch of edits.</summary>
    public void RecordTransfer(int giver, int taker, double work)
    {
        shortfalls[giver] += work;
        shortfalls[taker] -= work;
    }

    /// <summary>Keeps <see cref="RingHasBorder"/> right within a batch of edits.</summary>
    public void RecordRing(int ring, bool hasBorder) => ringHasBorder[ring] = hasBorder;

    public void Update(SearchBudget budget)
    {
        measuredVersion = borders.Version;
        Measure();
        necks.Clear();
        if (edges.Count <= borders.Subproblem.MostShapedEdges)
            neckFinder.FindAll(necks, budget.Cancellation);
        AddLaneTension();
        var perEdge = (borders.Subproblem.IsReplan ? 2 : 0.9) + borders.Subproblem.Density.CostOfEdge;

        // The weight of an edge covers its usual necks. Lanes side by side have many more.
        var extraNecks = Math.Max(0, necks.Count - UsualNecksPerEdge * edges.Count);
        budget.Spend(extraNecks + perEdge * edges.Count + 0.008 * mesh.HalfEdgeCount);
    }

    [DoesNotReturn]
    private static void ThrowStale() =>
        throw new InvalidOperationException("The border mesh was edited after it was measured.");

    private void RequireCurrent()
    {
        if (measuredVersion != borders.Version && !allowsEdits)
            ThrowStale();
    }

    private T Current<T>(T value)
    {
        RequireCurrent();
        return value;
    }

    /// <summary>
    /// A narrow lane's energy grows with its length, which adds to its borders' tension. Without that, crowded lanes
    /// buckle.
    /// </summary>
    private void AddLaneTension()
    {
        foreach (ref readonly var neck in Necks)
        {
            foreach (var (edge, part) in (ReadOnlySpan<(int, double)>)[neck.Before, neck.After])
            {
                if (part == 0 || mesh.IsWall(edge))
                    continue;
                ref var border = ref CollectionsMarshal.AsSpan(edges)[indexOfEdge[Math.Max(edge, mesh.Twin(edge))]];
                border.Tension += neck.Energy * part / border.Length;
            }
        }
    }

    private void Measure()
    {
        var subproblem = borders.Subproblem;
        edges.Clear();
        vertices.Clear();
        Array.Clear(ringHasBorder);
        Buffers.Cleared(ref scales, mesh.VertexCount);
        for (var i = 0; i < shortfalls.Length; i++)
            shortfalls[i] = subproblem.Claims[i].Work;
        borderCost = 0;
        Buffers.Reserve(ref indexOfEdge, mesh.HalfEdgeCount);
        for (var edge = 0; edge < mesh.HalfEdgeCount; edge++)
        {
            var twin = mesh.Twin(edge);
            if (twin > edge || mesh.Origin(edge) < 0)
                continue;
            if (twin < 0)
                MeasureWall(edge);
            else if (mesh.LeftLabel(twin) != mesh.LeftLabel(edge))
                MeasureBorder(edge);
        }

        // A subproblem inherits the rounding of its regions' shares, and no cut inside it can correct that.
        var inherited = shortfalls.Sum() / shortfalls.Length;
        worstShortfall = 0;
        foreach (ref var shortfall in shortfalls.AsSpan())
        {
            shortfall -= inherited;
            worstShortfall = Math.Max(worstShortfall, Math.Abs(shortfall));
        }
    }

    private void MeasureWall(int edge)
    {
        ref var state = ref borders[mesh.Origin(edge)];
        var to = mesh.To(edge);
        if (
            state.Kind == VertexKind.Slider
            || !state.CachedWallWork.Known
            || state.CachedWallWork.To.X != to.X
            || state.CachedWallWork.To.Y != to.Y
        )
            state.CachedWallWork = (to, borders.Subproblem.Density.Edge(mesh.From(edge), to), true);
        shortfalls[mesh.LeftLabel(edge)] -= state.CachedWallWork.Work;
    }

    private void MeasureBorder(int edge)
    {
        var from = mesh.From(edge);
        var to = mesh.To(edge);
        var (work, atFrom, atTo) = borders.Subproblem.Density.Measure(from, to);
        var length = from.DistanceTo(to);
        var scale = borders.LengthScaleOf(edge);
        var mean = borders.Subproblem.MeanDensity;
        var along = (to - from) / length;
        var border = new BorderEdge
        {
            HalfEdge = edge,
            From = mesh.Origin(edge),
            To = mesh.Target(edge),
            Left = mesh.LeftLabel(edge),
            Right = mesh.RightLabel(edge),
            Direction = along,
            Cost = borders.Subproblem.Cost.OfDirection(along),
            Length = length,
            LengthScale = scale,
            Tension = 1,
            SweptAtFrom = length * Math.Max(atFrom / mean, BorderEdge.LeastEffort),
            SweptAtTo = length * Math.Max(atTo / mean, BorderEdge.LeastEffort),
        };
        if (borders.Subproblem.IsReplan)
            borders.MovedWork.AddForces(ref border);
        indexOfEdge[edge] = edges.Count;
        edges.Add(border);
        shortfalls[border.Left] -= work;
        shortfalls[border.Right] += work;
        borderCost += length * border.Cost.Value;
        foreach (var vertex in (ReadOnlySpan<int>)[border.From, border.To])
        {
            if (scales[vertex] == 0)
                vertices.Add(vertex);
            scales[vertex] = scales[vertex] == 0 ? scale : Math.Min(scales[vertex], scale);
            if (borders[vertex].Ring >= 0)
                ringHasBorder[borders[vertex].Ring] = true;
        }
    }

    internal readonly struct EditScope(BorderMeasurements measurements) : IDisposable
    {
        public void Dispose() => measurements.allowsEdits = false;
    }
}
