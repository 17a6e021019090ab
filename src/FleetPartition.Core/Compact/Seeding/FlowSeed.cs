using System.Runtime.InteropServices;
using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>
/// Solves a Poisson equation with a source at each start and a sink in proportion to the work. A robot's region is the
/// ground that its streamlines reach.
/// </summary>
/// <remarks>
/// Regions are connected and hold their starts on any map. Shares are off only by the lanes that were ended early.
/// </remarks>
internal static class FlowSeed
{
    /// <summary>
    /// Finished ground is a sink of this part of the mean strength, so that streamlines reach it and it gets an owner.
    /// </summary>
    private const double LeastSink = 1e-4;

    /// <summary>
    /// A robot that is left out of the flow is still a source of this part of its share, so that the flux at its fan
    /// has a direction.
    /// </summary>
    private const double LeastSource = 1e-3;

    /// <summary>
    /// The conductance of a gap that no robot fits is multiplied by this, so that lanes go round it where they can.
    /// </summary>
    private const double NarrowGapConductance = 0.01;

    /// <param name="ground">The mesh.</param>
    /// <param name="cutoffs">When lanes end early.</param>
    /// <param name="unevenness">
    /// How much the ground's conductance varies, as a logarithm. Each choice gives another layout.
    /// </param>
    /// <param name="random">Places free robots, and orders robots that share a start.</param>
    /// <param name="budget">The search budget.</param>
    /// <returns>Null if it would have more edges than the cutoffs allow.</returns>
    public static Layout? Divide(
        SeedMesh ground,
        FlowCutoffs cutoffs,
        double unevenness,
        SeededRandom random,
        SearchBudget budget
    )
    {
        var subproblem = ground.Subproblem;
        var mesh = ground.Mesh.Clone();
        var fans = PlaceFans(ground, mesh, random);
        foreach (var fan in fans)
            fan.CutOut(mesh, subproblem);
        foreach (var fan in fans)
            fan.OpenRim(mesh);

        var system = SparseSystem.Borrow(mesh.TriangleCount);
        system.Reset(mesh.TriangleCount);
        var potential = new double[mesh.TriangleCount];
        var flux = SetSources(mesh, subproblem, fans, cutoffs, potential);
        var conductance = Connect(mesh, subproblem.NarrowestLane, Unevenness(subproblem, unevenness, random), system);

        // The potential is fixed only up to a constant, so one triangle is grounded.
        var grounded = mesh.TriangleBeyond(fans[0].Rim[0].Edge);
        system.Add(grounded, grounded, 1);
        system.Factorise(budget.Cancellation);
        if (!system.Solve(potential))
            throw new PartitionFailedException("The flow has no solution.");
        for (var edge = 0; edge < flux.Length; edge++)
            if (conductance[edge] > 0)
                flux[edge] =
                    conductance[edge] * (potential[Mesh.TriangleOf(edge)] - potential[mesh.TriangleBeyond(edge)]);

        budget.Spend((1.2 + 2 * subproblem.Density.CostOfEdge) * mesh.TriangleCount);
        return new StreamlineTracer(mesh, subproblem, flux, cutoffs).Trace(fans, potential, budget);
    }

    private static List<SourceFan> PlaceFans(SeedMesh ground, Mesh mesh, SeededRandom random)
    {
        var claims = ground.Subproblem.Claims;
        var centres = new int[claims.Length];
        for (var i = 0; i < claims.Length; i++)
            centres[i] = ground.AnchorVertex(i, random);
        if (centres.Contains(Mesh.None))
            FreeSources.Place(mesh, ground.Subproblem, centres, random);

        var fans = new List<SourceFan>();
        var byCentre = new Dictionary<int, SourceFan>();
        for (var i = 0; i < claims.Length; i++)
        {
            if (!byCentre.TryGetValue(centres[i], out var fan))
            {
                fan = new SourceFan(centres[i]);
                byCentre[centres[i]] = fan;
                fans.Add(fan);
            }
            fan.Owners.Add(i);
        }

        foreach (var fan in fans)
            random.Shuffle(CollectionsMarshal.AsSpan(fan.Owners));
        return fans;
    }

    /// <summary>
    /// Sets each triangle's source term. Returns the outward flux of each half-edge, which so far is known only at the
    /// fans' rims.
    /// </summary>
    private static double[] SetSources(
        Mesh mesh,
        Subproblem subproblem,
        List<SourceFan> fans,
        FlowCutoffs cutoffs,
        Span<double> sources
    )
    {
        var work = SeedMesh.WorkOfTriangles(mesh, subproblem);
        double totalSink = 0;
        double totalSource = 0;
        for (var triangle = 0; triangle < work.Length; triangle++)
        {
            if (mesh.Label(triangle) == SourceFan.Label)
                continue;
            var sink = Math.Max(work[triangle], LeastSink * subproblem.Work / subproblem.Area * mesh.Area(triangle));
            sources[triangle] = -sink;
            totalSink += sink;
        }

        var outflows = new double[fans.Count];
        for (var i = 0; i < fans.Count; i++)
        {
            var share = fans[i]
                .Owners.Sum(owner =>
                    subproblem.Claims[owner].Work
                    * (cutoffs.IsLeftOutOfFlow(subproblem.Claims[owner]) ? LeastSource : 1)
                );
            var workInFan = fans[i].Rim.Sum(rim => work[Mesh.TriangleOf(rim.Edge)]);
            outflows[i] = Math.Max(share / 10, share - workInFan);
            totalSource += outflows[i];
        }

        var flux = new double[mesh.HalfEdgeCount];
        for (var i = 0; i < fans.Count; i++)
        {
            foreach (var (edge, part) in fans[i].Rim)
            {
                flux[edge] = part * outflows[i] * totalSink / totalSource;
                sources[mesh.TriangleBeyond(edge)] += flux[edge];
                flux[mesh.Twin(edge)] = -flux[edge];
            }
        }

        return flux;
    }

    private static double[] Connect(Mesh mesh, double narrowest, Func<Vec, double> unevenness, SparseSystem system)
    {
        var conductance = new double[mesh.HalfEdgeCount];
        for (var edge = 0; edge < conductance.Length; edge++)
        {
            var twin = mesh.Twin(edge);
            var here = Mesh.TriangleOf(edge);
            if (mesh.Label(here) == SourceFan.Label)
                system.Add(here, here, 1);
            if (twin < edge || mesh.Label(here) == SourceFan.Label || mesh.IsBorder(edge))
                continue;
            var there = Mesh.TriangleOf(twin);
            var value =
                mesh.Length(edge) / mesh.Centroid(here).DistanceTo(mesh.Centroid(there)) * unevenness(mesh.From(edge));
            if (mesh.SpansGap(edge, narrowest))
                value *= NarrowGapConductance;
            conductance[edge] = conductance[twin] = value;
            system.Add(here, here, value);
            system.Add(there, there, value);
            system.Add(here, there, -value);
        }

        return conductance;
    }

    /// <summary>A few random waves, each about as long as the ground is wide.</summary>
    private static Func<Vec, double> Unevenness(Subproblem subproblem, double strength, SeededRandom random)
    {
        if (strength == 0)
            return _ => 1;
        var waves = new (Vec Number, double Phase)[3];
        foreach (ref var wave in waves.AsSpan())
            wave = (
                new Vec(random.Fraction() - 0.5, random.Fraction() - 0.5) * (2 * Math.Tau / Math.Sqrt(subproblem.Area)),
                Math.Tau * random.Fraction()
            );
        return point =>
        {
            var sum = 0.0;
            foreach (var (number, phase) in waves)
                sum += Math.Sin(number.Dot(point) + phase);
            return Math.Exp(strength * sum);
        };
    }
}
