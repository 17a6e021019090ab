using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>Plans one move of all border vertices. It lowers the cost, and corrects every region's work to first order.</summary>
/// <remarks>This is a step of sequential quadratic programming: it solves the KKT system of the cost's quadratic model under the linearised work constraints. A region's Lagrange multiplier is called its pressure.</remarks>
internal sealed class NewtonStep(BorderMesh borders, Survey survey)
{
    /// <summary>The longest move of a vertex, over its scale.</summary>
    private const double Reach = 0.3;

/// <summary>The damping of a unit of border, times its length scale squared. It bounds the step of a border that nothing else resists.</summary>
    private const double Drag = 0.7;

/// <summary>Length does not resist a vertex that slides along its border, so this much stiffness is added in that direction.</summary>
    private const double Lengthwise = 0.05;

    /// <summary>A neck resists sliding by this times its force over its gap, since its direction holds only for a short way.</summary>
    private const double Friction = 0.15;

/// <summary>The diagonal of the constraint block. It keeps the system regular when a region has no vertex to move.</summary>
    private const double Give = 1e-8;

/// <summary>A step under this part of the trust radius is too small to count as oscillation.</summary>
    private const double Tremor = 0.01;

/// <summary>One vertex in so many may pass its trust radius and be clamped alone, so that one place cannot shorten the step of a large map.</summary>
    private const int VerticesAnOutlier = 20;

/// <summary>For its sideways stiffness an edge counts as at least this long, in length scales. New edges have almost no length.</summary>
private const double ShortestBent = 1e-3;

/// <summary>The same for its damping and its lengthwise stiffness.</summary>
private const double ShortestDragged = 0.1;

    private readonly SparseSystem system = SparseSystem.Borrow(borders.Mesh.VertexCount);
    private readonly int regions = borders.Patch.Claims.Length;


/// <summary>For each region, the cost of one more unit of load.</summary>
private readonly double[] pressures = new double[borders.Patch.Claims.Length];

/// <summary>The shares add up, so the largest region needs no constraint, and its pressure is 0.</summary>
private int largest;

private int[] columns = [];
private double[] forces = [], shaping = [], mending = [], strides = [];


    /// <summary>The fall in cost that a whole step would bring. Putting the work right can make it negative.</summary>
    public double Gain { get; private set; }

/// <summary>The cost of moving one unit of load from the second region to the first, as of the last step planned.</summary>
public double PressureAcross(int region, int other) => pressures[region] - pressures[other];

/// <summary>Minus the gradient of the cost by a vertex's position, as of the last step planned.</summary>
public Vec ForceOn(int vertex) => Freedoms(vertex) == 0 ? default : StepOf(vertex, forces);

    /// <summary>Sets each vertex's <see cref="Node.Step"/>.</summary>
    /// <param name="shape">False to put the work right with the least change, and no more.</param>
/// <param name="effort">The search budget.</param>
    public bool Plan(bool shape, Effort effort)
    {
largest = LargestRegion();
var unknowns = regions;
        Buffers.Cleared(ref columns, borders.Mesh.VertexCount);
foreach (var vertex in survey.Vertices)
{
columns[vertex] = unknowns;
unknowns += borders[vertex].Freedoms;
}

        system.Reset(unknowns);
        Buffers.Cleared(ref forces, unknowns);
        Buffers.Cleared(ref mending, unknowns);
        Buffers.Reserve(ref shaping, unknowns);
        foreach (ref readonly var stretch in survey.Stretches)
            AddStretch(stretch, shape ? 1 : 0);
        foreach (ref readonly var neck in survey.Necks)
{
ReadOnlySpan<(int, double)> ends = [(neck.Vertex, 1), (neck.From, neck.Along - 1), (neck.To, -neck.Along)];
AddStiffness(ends, neck.Apart, neck.Stiffness, Friction * neck.Force / neck.Gap);
AddForce(ends, neck.Apart, shape ? neck.Force : 0);
}

        AddShortfalls();

        effort.Spend(0.6 * unknowns);
        system.Factorise(effort.Cancellation);
        forces.AsSpan(0, unknowns).CopyTo(shaping);
        if (!system.Solve(shaping) || !system.Solve(mending))
            return false;

        double shaped = PartWithinReach(shaping), mended = PartWithinReach(mending);
        Gain = 0;
        for (var i = 0; i < unknowns; i++)
            Gain += forces[i] * (shaping[i] + mending[i]);
        for (var i = 0; i < regions; i++)
pressures[i] = shaping[i] + mended * mending[i];
        foreach (var vertex in survey.Vertices)
            SetStep(vertex, Freedoms(vertex) == 0 ? default : StepOf(vertex, shaping) * shaped + StepOf(vertex, mending) * mended, shape);
        return true;
    }

private int LargestRegion()
{
var claims = borders.Patch.Claims;
var found = 0;
for (var i = 1; i < claims.Length; i++)
if (claims[i].Work > claims[found].Work)
found = i;
return found;
}

    private void AddStretch(in Stretch stretch, double shaping)
    {
        var right = -stretch.Along.Left;
var lengthwise = Lengthwise / Math.Max(stretch.Length, ShortestDragged * stretch.Scale);
var sideways = stretch.Cost.Curvature / Math.Max(stretch.Length, ShortestBent * stretch.Scale);
ReadOnlySpan<(int, double)> ends = [(stretch.From, 1), (stretch.To, -1)];
AddStiffness(ends, stretch.Along, lengthwise * stretch.Tension, sideways * stretch.Tension);
AddForce(ends, stretch.Cost.Gradient, shaping * stretch.Tension);
if (stretch.Hold > 0)
{
AddStiffness([(stretch.From, 1)], right, stretch.Hold / 2, 0);
AddForce([(stretch.From, 1)], right, shaping * stretch.PullAtFrom);
AddStiffness([(stretch.To, 1)], right, stretch.Hold / 2, 0);
AddForce([(stretch.To, 1)], right, shaping * stretch.PullAtTo);
}


        foreach (var (vertex, swept) in (ReadOnlySpan<(int, double)>)[(stretch.From, stretch.SweptAtFrom), (stretch.To, stretch.SweptAtTo)])
        {
            var drag = borders[vertex].Damping * Drag * (stretch.Length / stretch.Scale + ShortestDragged) / (2 * stretch.Scale);
            for (var freedom = 0; freedom < Freedoms(vertex); freedom++)
            {
                var column = columns[vertex] + freedom;
                var gained = swept * Part(vertex, freedom, right);
                system.Add(column, column, drag);

                if (stretch.Left != largest)
                    system.Add(stretch.Left, column, -gained);
                if (stretch.Right != largest)
                    system.Add(stretch.Right, column, gained);
            }
        }
    }

/// <summary>Adds a force in one direction, shared between some vertices by their weights.</summary>
private void AddForce(ReadOnlySpan<(int Vertex, double Weight)> ends, Vec direction, double force)
{
foreach (var (vertex, weight) in ends)
for (var freedom = 0; freedom < Freedoms(vertex); freedom++)
forces[columns[vertex] + freedom] += force * (weight * Part(vertex, freedom, direction));
}

/// <summary>Adds stiffnesses, along and across a direction, against a weighted sum of the moves of some vertices.</summary>
private void AddStiffness(ReadOnlySpan<(int Vertex, double Weight)> ends, Vec direction, double along, double across)
    {
        Span<(int Row, double Along, double Across)> parts = stackalloc (int, double, double)[6];
        var count = 0;
        foreach (var (vertex, weight) in ends)
            for (var freedom = 0; weight != 0 && freedom < Freedoms(vertex); freedom++)
                parts[count++] = (columns[vertex] + freedom, weight * Part(vertex, freedom, direction), weight * Part(vertex, freedom, direction.Left));
        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j <= i; j++)
                system.Add(parts[i].Row, parts[j].Row, along * parts[i].Along * parts[j].Along + across * parts[i].Across * parts[j].Across);
        }
    }

    private void AddShortfalls()
    {
        for (var i = 0; i < regions; i++)
        {
            var side = borders.Patch.Claims[i].Side;
            system.Add(i, i, -Give * side * side * side);
            mending[i] = i == largest ? 0 : -survey.Shortfalls[i] / borders.Patch.MeanDensity;
        }
    }

/// <summary>The factor on a solution that keeps nearly all vertices within their trust radius. Scaling it as a whole keeps it on the constraints.</summary>
    private double PartWithinReach(double[] solution)
    {
        Buffers.Reserve(ref strides, survey.Vertices.Length);
        var beyond = 0;
        foreach (var vertex in survey.Vertices)
{
if (Freedoms(vertex) == 0)
continue;
var stride = StepOf(vertex, solution).Length / (Reach * survey.ScaleAt(vertex));
if (stride > 1)
strides[beyond++] = stride;
}
        var ignored = survey.Vertices.Length / VerticesAnOutlier;
        strides.AsSpan(0, beyond).Sort();
        return beyond > ignored ? 1 / strides[beyond - 1 - ignored] : 1;
    }

    private Vec StepOf(int vertex, double[] solution)
    {
        ref var node = ref borders[vertex];
        return node.Freedoms == 2 ? new Vec(solution[columns[vertex]], solution[columns[vertex] + 1]) : node.Track * solution[columns[vertex]];
    }

    private void SetStep(int vertex, Vec step, bool shape)
    {
        ref var node = ref borders[vertex];
        var stride = step.Length / (1.5 * Reach * survey.ScaleAt(vertex));
        var swings = stride > Tremor && step.Dot(node.Step) < -0.3 * node.Step.LengthSquared;
        if (shape)
            node.Brake(stride > 1 || swings ? 4 : 0.6);
        node.Step = stride > 1 ? step / stride : step;
    }

    /// <summary>A vertex that is on no border has no column, and stays.</summary>
    private int Freedoms(int vertex) => columns[vertex] == 0 ? 0 : borders[vertex].Freedoms;

    private double Part(int vertex, int freedom, Vec direction)
    {
        ref var node = ref borders[vertex];
        return node.Freedoms == 1 ? node.Track.Dot(direction) : freedom == 0 ? direction.X : direction.Y;
    }
}
