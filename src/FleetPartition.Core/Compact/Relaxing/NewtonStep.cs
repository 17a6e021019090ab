using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>
/// Plans one move of all border vertices. It lowers the cost, and corrects every region's work to first order.
/// </summary>
/// <remarks>
/// This is a step of sequential quadratic programming: it solves the KKT system of the cost's quadratic model under the
/// linearised work constraints. A region's Lagrange multiplier is called its pressure.
/// </remarks>
internal sealed class NewtonStep(BorderMesh borders, BorderMeasurements measurements)
{
    /// <summary>The longest move of a vertex, over its scale.</summary>
    private const double TrustRadius = 0.3;

    /// <summary>
    /// The damping of a unit of border, times its length scale squared. It bounds the step of a border that nothing
    /// else resists.
    /// </summary>
    private const double BaseDamping = 0.7;

    /// <summary>
    /// Length does not resist a vertex that slides along its border, so this much stiffness is added in that direction.
    /// </summary>
    private const double LengthwiseStiffness = 0.05;

    /// <summary>
    /// A neck resists sliding by this times its force over its gap, since its direction holds only for a short way.
    /// </summary>
    private const double NeckSlidingStiffness = 0.15;

    /// <summary>
    /// The diagonal of the constraint block. It keeps the system regular when a region has no vertex to move.
    /// </summary>
    private const double ConstraintRegularisation = 1e-8;

    /// <summary>A step under this part of the trust radius is too small to count as oscillation.</summary>
    private const double LeastOscillation = 0.01;

    /// <summary>
    /// One vertex in so many may pass its trust radius and be clamped alone, so that one place cannot shorten the step
    /// of a large map.
    /// </summary>
    private const int VerticesPerOutlier = 20;

    /// <summary>
    /// For its sideways stiffness an edge counts as at least this long, in length scales. New edges have almost no
    /// length.
    /// </summary>
    private const double ShortestBent = 1e-3;

    /// <summary>The same for its damping and its lengthwise stiffness.</summary>
    private const double ShortestDamped = 0.1;

    private readonly SparseSystem system = SparseSystem.Borrow(borders.Mesh.VertexCount);
    private readonly int regions = borders.Subproblem.Claims.Length;

    /// <summary>For each region, the cost of one more unit of load.</summary>
    private readonly double[] pressures = new double[borders.Subproblem.Claims.Length];

    /// <summary>The shares add up, so the largest region needs no constraint, and its pressure is 0.</summary>
    private int largest;

    private int[] columns = [];
    private double[] forces = [];
    private double[] shaping = [];
    private double[] correction = [];
    private double[] overshoots = [];

    /// <summary>The fall in cost that a whole step would bring. Putting the work right can make it negative.</summary>
    public double Gain { get; private set; }

    /// <summary>
    /// The cost of moving one unit of load from the second region to the first, as of the last step planned.
    /// </summary>
    public double PressureAcross(int region, int other) => pressures[region] - pressures[other];

    /// <summary>Minus the gradient of the cost by a vertex's position, as of the last step planned.</summary>
    public Vec ForceOn(int vertex) => Freedoms(vertex) == 0 ? default : StepOf(vertex, forces);

    /// <summary>Sets each vertex's <see cref="VertexState.Step"/>.</summary>
    /// <param name="shape">False to put the work right with the least change, and no more.</param>
    /// <param name="budget">The search budget.</param>
    public bool Plan(bool shape, SearchBudget budget)
    {
        largest = LargestRegion();
        var unknowns = regions;
        Buffers.Cleared(ref columns, borders.Mesh.VertexCount);
        foreach (var vertex in measurements.Vertices)
        {
            columns[vertex] = unknowns;
            unknowns += borders[vertex].Freedoms;
        }

        system.Reset(unknowns);
        Buffers.Cleared(ref forces, unknowns);
        Buffers.Cleared(ref correction, unknowns);
        Buffers.Reserve(ref shaping, unknowns);
        foreach (ref readonly var border in measurements.Edges)
            AddEdge(border, shape ? 1 : 0);
        foreach (ref readonly var neck in measurements.Necks)
        {
            ReadOnlySpan<(int, double)> ends = [(neck.Vertex, 1), (neck.From, neck.Along - 1), (neck.To, -neck.Along)];
            AddStiffness(ends, neck.Normal, neck.Stiffness, NeckSlidingStiffness * neck.Force / neck.Gap);
            AddForce(ends, neck.Normal, shape ? neck.Force : 0);
        }

        AddShortfalls();

        system.Factorise(budget.Cancellation);

        // Many lanes side by side fill the factor, and then cost far more than their unknowns suggest.
        budget.Spend(Math.Max(0.6 * unknowns, 0.04 * system.FactorSize + 0.0006 * system.Multiplications));
        forces.AsSpan(0, unknowns).CopyTo(shaping);
        if (!system.Solve(shaping) || !system.Solve(correction))
            return false;

        var shapingFactor = TrustRegionFactor(shaping);
        var correctionFactor = TrustRegionFactor(correction);
        Gain = 0;
        for (var i = 0; i < unknowns; i++)
            Gain += forces[i] * (shaping[i] + correction[i]);
        for (var i = 0; i < regions; i++)
            pressures[i] = shaping[i] + correctionFactor * correction[i];
        foreach (var vertex in measurements.Vertices)
            SetStep(
                vertex,
                Freedoms(vertex) == 0
                    ? default
                    : StepOf(vertex, shaping) * shapingFactor + StepOf(vertex, correction) * correctionFactor,
                shape
            );
        return true;
    }

    private int LargestRegion()
    {
        var claims = borders.Subproblem.Claims;
        var found = 0;
        for (var i = 1; i < claims.Length; i++)
            if (claims[i].Work > claims[found].Work)
                found = i;
        return found;
    }

    private void AddEdge(in BorderEdge border, double shaping)
    {
        var right = -border.Direction.Left;
        var lengthwise = LengthwiseStiffness / Math.Max(border.Length, ShortestDamped * border.LengthScale);
        var sideways = border.Cost.Curvature / Math.Max(border.Length, ShortestBent * border.LengthScale);
        ReadOnlySpan<(int, double)> ends = [(border.From, 1), (border.To, -1)];
        AddStiffness(ends, border.Direction, lengthwise * border.Tension, sideways * border.Tension);
        AddForce(ends, border.Cost.Gradient, shaping * border.Tension);
        if (border.PenaltyStiffness > 0)
        {
            AddStiffness([(border.From, 1)], right, border.PenaltyStiffness / 2, 0);
            AddForce([(border.From, 1)], right, shaping * border.PenaltyForceAtFrom);
            AddStiffness([(border.To, 1)], right, border.PenaltyStiffness / 2, 0);
            AddForce([(border.To, 1)], right, shaping * border.PenaltyForceAtTo);
        }

        foreach (
            var (vertex, swept) in (ReadOnlySpan<(int, double)>)
                [(border.From, border.SweptAtFrom), (border.To, border.SweptAtTo)]
        )
        {
            var damping =
                borders[vertex].Damping
                * BaseDamping
                * (border.Length / border.LengthScale + ShortestDamped)
                / (2 * border.LengthScale);
            for (var freedom = 0; freedom < Freedoms(vertex); freedom++)
            {
                var column = columns[vertex] + freedom;
                var gained = swept * Component(vertex, freedom, right);
                system.Add(column, column, damping);

                if (border.Left != largest)
                    system.Add(border.Left, column, -gained);
                if (border.Right != largest)
                    system.Add(border.Right, column, gained);
            }
        }
    }

    /// <summary>Adds a force in one direction, shared between some vertices by their weights.</summary>
    private void AddForce(ReadOnlySpan<(int Vertex, double Weight)> ends, Vec direction, double force)
    {
        foreach (var (vertex, weight) in ends)
            for (var freedom = 0; freedom < Freedoms(vertex); freedom++)
                forces[columns[vertex] + freedom] += force * (weight * Component(vertex, freedom, direction));
    }

    /// <summary>
    /// Adds stiffnesses, along and across a direction, against a weighted sum of the moves of some vertices.
    /// </summary>
    private void AddStiffness(
        ReadOnlySpan<(int Vertex, double Weight)> ends,
        Vec direction,
        double along,
        double across
    )
    {
        Span<(int Row, double Along, double Across)> parts = stackalloc (int, double, double)[6];
        var count = 0;
        foreach (var (vertex, weight) in ends)
            for (var freedom = 0; weight != 0 && freedom < Freedoms(vertex); freedom++)
                parts[count++] = (
                    columns[vertex] + freedom,
                    weight * Component(vertex, freedom, direction),
                    weight * Component(vertex, freedom, direction.Left)
                );
        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j <= i; j++)
                system.Add(
                    parts[i].Row,
                    parts[j].Row,
                    along * parts[i].Along * parts[j].Along + across * parts[i].Across * parts[j].Across
                );
        }
    }

    private void AddShortfalls()
    {
        for (var i = 0; i < regions; i++)
        {
            var side = borders.Subproblem.Claims[i].TargetSide;
            system.Add(i, i, -ConstraintRegularisation * side * side * side);
            correction[i] = i == largest ? 0 : -measurements.Shortfalls[i] / borders.Subproblem.MeanDensity;
        }
    }

    /// <summary>
    /// The factor on a solution that keeps nearly all vertices within their trust radius. Scaling it as a whole keeps
    /// it on the constraints.
    /// </summary>
    private double TrustRegionFactor(double[] solution)
    {
        Buffers.Reserve(ref overshoots, measurements.Vertices.Length);
        var beyond = 0;
        foreach (var vertex in measurements.Vertices)
        {
            if (Freedoms(vertex) == 0)
                continue;
            var overTrustRadius = StepOf(vertex, solution).Length / (TrustRadius * measurements.LengthScaleAt(vertex));
            if (overTrustRadius > 1)
                overshoots[beyond++] = overTrustRadius;
        }
        var ignored = measurements.Vertices.Length / VerticesPerOutlier;
        overshoots.AsSpan(0, beyond).Sort();
        return beyond > ignored ? 1 / overshoots[beyond - 1 - ignored] : 1;
    }

    private Vec StepOf(int vertex, double[] solution)
    {
        ref var state = ref borders[vertex];
        return state.Freedoms == 2
            ? new Vec(solution[columns[vertex]], solution[columns[vertex] + 1])
            : state.FreeDirection * solution[columns[vertex]];
    }

    private void SetStep(int vertex, Vec step, bool shape)
    {
        ref var state = ref borders[vertex];
        var overTrustRadius = step.Length / (1.5 * TrustRadius * measurements.LengthScaleAt(vertex));
        var oscillates = overTrustRadius > LeastOscillation && step.Dot(state.Step) < -0.3 * state.Step.LengthSquared;
        if (shape)
            state.ScaleDamping(overTrustRadius > 1 || oscillates ? 4 : 0.6);
        state.Step = overTrustRadius > 1 ? step / overTrustRadius : step;
    }

    /// <summary>A vertex that is on no border has no column, and stays.</summary>
    private int Freedoms(int vertex) => columns[vertex] == 0 ? 0 : borders[vertex].Freedoms;

    private double Component(int vertex, int freedom, Vec direction)
    {
        ref var state = ref borders[vertex];
        return state.Freedoms == 1 ? state.FreeDirection.Dot(direction)
            : freedom == 0 ? direction.X
            : direction.Y;
    }
}
