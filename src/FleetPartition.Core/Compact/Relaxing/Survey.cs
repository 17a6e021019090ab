using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>The borders, their necks and each region's work, as they were last measured.</summary>
/// <remarks>An edit of the mesh outdates them, and reading them then throws. A batch of edits that works from the values before it says so with <see cref="AllowEdits"/>.</remarks>
internal sealed class Survey
{
    private readonly BorderMesh borders;
    private readonly Mesh mesh;
    private readonly NeckFinder neckFinder;
    private readonly List<Stretch> stretches = [];
    private readonly List<Neck> necks = [];
    private readonly List<int> movers = [];
private readonly double[] shortfalls;
private readonly bool[] ringHasBorder;
private double[] scales = [];

/// <summary>For the later half-edge of each border edge, its index in <see cref="stretches"/>.</summary>
private int[] places = [];

private double borderCost;
private double worstShortfall;
private int measuredVersion = -1;
private bool allowsEdits;

public Survey(BorderMesh borders)
{
(this.borders, mesh, neckFinder) = (borders, borders.Mesh, new NeckFinder(borders, this));
shortfalls = new double[borders.Patch.Claims.Length];
ringHasBorder = new bool[borders.RingCount];
}

/// <summary>Each border edge, once.</summary>
public ReadOnlySpan<Stretch> Stretches => CollectionsMarshal.AsSpan(Current(stretches));

public ReadOnlySpan<Neck> Necks => CollectionsMarshal.AsSpan(Current(necks));

/// <summary>The vertices on borders, fixed ones too.</summary>
public ReadOnlySpan<int> Vertices => CollectionsMarshal.AsSpan(Current(movers));

/// <summary>The work that each region lacks.</summary>
public ReadOnlySpan<double> Shortfalls => Current(shortfalls);

/// <summary>For each ring of wall, whether a border ends on it.</summary>
public ReadOnlySpan<bool> Touched => Current(ringHasBorder);

/// <summary>The cost of all border edges.</summary>
public double Length => Current(borderCost);

public double WorstShortfall => Current(worstShortfall);

/// <summary>The side of the smallest region whose border passes a vertex, or 0 if none does.</summary>
public double ScaleAt(int vertex) => vertex < scales.Length ? Current(scales)[vertex] : 0;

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

/// <summary>Keeps <see cref="Touched"/> right within a batch of edits.</summary>
public void RecordRing(int ring, bool hasBorder) => ringHasBorder[ring] = hasBorder;

public void Take(Effort effort)
{
measuredVersion = borders.Version;
Measure();
neckFinder.FindAll(necks, effort.Cancellation);
        Tighten();
        effort.Spend((borders.Patch.IsReplan ? 2 : 0.9) * stretches.Count + 0.008 * mesh.HalfEdgeCount);
    }

[DoesNotReturn]
private static void ThrowStale() => throw new InvalidOperationException("The border mesh was edited after it was measured.");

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

    /// <summary>A narrow lane's energy grows with its length, which adds to its borders' tension. Without that, crowded lanes buckle.</summary>
    private void Tighten()
    {
        foreach (ref readonly var neck in Necks)
        {
            foreach (var (edge, part) in (ReadOnlySpan<(int, double)>)[neck.Before, neck.After])
            {
                if (part == 0 || mesh.IsWall(edge))
                    continue;
                ref var stretch = ref CollectionsMarshal.AsSpan(stretches)[places[Math.Max(edge, mesh.Twin(edge))]];
                stretch.Tension += neck.Energy * part / stretch.Length;
            }
        }
    }

    private void Measure()
    {
        var patch = borders.Patch;
        stretches.Clear();
        movers.Clear();
Array.Clear(ringHasBorder);
Buffers.Cleared(ref scales, mesh.VertexCount);
for (var i = 0; i < shortfalls.Length; i++)
shortfalls[i] = patch.Claims[i].Work;
borderCost = 0;
        Buffers.Reserve(ref places, mesh.HalfEdgeCount);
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
        ref var node = ref borders[mesh.Origin(edge)];
        var to = mesh.To(edge);
        if (node.Role == Role.Slider || !node.Wall.Known || node.Wall.To.X != to.X || node.Wall.To.Y != to.Y)
            node.Wall = (to, borders.Patch.Density.Edge(mesh.From(edge), to), true);
shortfalls[mesh.LeftLabel(edge)] -= node.Wall.Work;
    }

    private void MeasureBorder(int edge)
    {
        Vec from = mesh.From(edge), to = mesh.To(edge);
        var (work, atFrom, atTo) = borders.Patch.Density.Measure(from, to);
        double length = from.DistanceTo(to), scale = borders.ScaleOf(edge), mean = borders.Patch.MeanDensity;
var along = (to - from) / length;
var stretch = new Stretch
        {
            Edge = edge,
            From = mesh.Origin(edge),
            To = mesh.Target(edge),
            Left = mesh.LeftLabel(edge),
            Right = mesh.RightLabel(edge),
Along = along,
Cost = borders.Patch.Cost.OfDirection(along),
            Length = length,
            Scale = scale,
            Tension = 1,
            SweptAtFrom = length * Math.Max(atFrom / mean, Stretch.LeastEffort),
            SweptAtTo = length * Math.Max(atTo / mean, Stretch.LeastEffort),
        };
        if (borders.Patch.IsReplan)
            borders.Loyalty.Pull(ref stretch);
        places[edge] = stretches.Count;
        stretches.Add(stretch);
shortfalls[stretch.Left] -= work;
shortfalls[stretch.Right] += work;
borderCost += length * stretch.Cost.Value;
        foreach (var vertex in (ReadOnlySpan<int>)[stretch.From, stretch.To])
        {
            if (scales[vertex] == 0)
                movers.Add(vertex);
            scales[vertex] = scales[vertex] == 0 ? scale : Math.Min(scales[vertex], scale);
            if (borders[vertex].Ring >= 0)
ringHasBorder[borders[vertex].Ring] = true;
        }
    }

internal readonly struct EditScope(Survey survey) : IDisposable
{
public void Dispose() => survey.allowsEdits = false;
}
}
