using System.Runtime.CompilerServices;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Dividing;

/// <summary>
/// The work in a unit of local area: a smooth factor in y, for the ellipsoid, times each zone's effort.
/// </summary>
/// <remarks>
/// By Green's theorem the work in a polygon is a sum over its edges, so no zone is ever overlaid on anything.
/// </remarks>
internal sealed class Density
{
    private readonly double[] factor;
    private readonly double[] twiceIntegrated;
    private readonly ZoneSteps? steps;
    private readonly double mostEffort;

    /// <param name="factor">
    /// The coefficients of a polynomial in y, the constant first. It is about 1 over the workspace.
    /// </param>
    /// <param name="zones">Rings with the zone on their left. No two zones overlap.</param>
    public Density(double[] factor, IReadOnlyList<(Vec[][] Rings, double Effort)> zones)
    {
        this.factor = factor;
        twiceIntegrated = new double[factor.Length];
        for (var k = 0; k < factor.Length; k++)
            twiceIntegrated[k] = factor[k] / ((k + 1) * (k + 2));
        Zones = zones;
        steps = zones.Count == 0 ? null : new ZoneSteps(zones);
        mostEffort = zones.Select(zone => zone.Effort).Append(1).Max();
    }

    public static Density Uniform { get; } = new([1], []);

    public IReadOnlyList<(Vec[][] Rings, double Effort)> Zones { get; }

    /// <summary>What the zones add to measuring one edge, in units of a search's budget.</summary>
    public double CostOfEdge => steps is null ? 0 : 0.02 * steps.StepsPerColumn;

    /// <summary>
    /// An edge's term of the work inside a ring. The terms of a counter-clockwise ring add up to its work.
    /// </summary>
    public double Edge(Vec a, Vec b) => steps is null ? Smooth(a, b) : Measure(a, b).Work;

    public double Triangle(Vec a, Vec b, Vec c) => Edge(a, b) + Edge(b, c) + Edge(c, a);

    /// <summary>
    /// Whether a counter-clockwise triangle holds more than some work. Most are too small for that at any effort, and
    /// need not be measured against the zones.
    /// </summary>
    public bool HoldsMoreThan(Vec a, Vec b, Vec c, double work) =>
        mostEffort * (Smooth(a, b) + Smooth(b, c) + Smooth(c, a)) > work && Triangle(a, b, c) > work;

    public double Ring(ReadOnlySpan<Vec> ring)
    {
        var work = 0.0;
        for (int i = 0, previous = ring.Length - 1; i < ring.Length; previous = i++)
            work += Edge(ring[previous], ring[i]);
        return work;
    }

    /// <summary>
    /// An edge's term, and the work that it sweeps for each unit of length and of sideways movement of either end.
    /// </summary>
    public (double Work, double AtFrom, double AtTo) Measure(Vec a, Vec b)
    {
        var work = Smooth(a, b);
        double atFrom = 0.5;
        double atTo = 0.5;
        if (steps is not null)
        {
            foreach (var (step, from, to) in steps.Below(a, b))
            {
                var p = Vec.Lerp(a, b, from);
                var q = Vec.Lerp(a, b, to);
                work += step.Rise * (Smooth(p, q) - Smooth(step.At(p.X), step.At(q.X)));
                atFrom += step.Rise * (to - from) * (1 - (from + to) / 2);
                atTo += step.Rise * (to - from) * (from + to) / 2;
            }
        }

        return (work, atFrom * Factor((2 * a.Y + b.Y) / 3), atTo * Factor((a.Y + 2 * b.Y) / 3));
    }

    private double Factor(double y)
    {
        var value = 0.0;
        for (var k = factor.Length - 1; k >= 0; k--)
            value = value * y + factor[k];
        return value;
    }

    /// <summary>
    /// Minus the integral of the factor between y = 0 and the edge. The divided difference is expanded, so level edges
    /// lose nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Smooth(Vec a, Vec b)
    {
        double sum = 0;
        double power = 1;
        double symmetric = 1;
        foreach (var coefficient in twiceIntegrated)
        {
            power *= a.Y;
            symmetric = symmetric * b.Y + power;
            sum += coefficient * symmetric;
        }

        return (a.X - b.X) * sum;
    }
}
