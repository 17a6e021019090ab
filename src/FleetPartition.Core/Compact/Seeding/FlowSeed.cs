using System.Runtime.InteropServices;
using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>Solves a Poisson equation with a source at each start and a sink in proportion to the work. A robot's region is the ground that its streamlines reach.</summary>
/// <remarks>Regions are connected and hold their starts on any map. Shares are off only by the lanes that were ended early.</remarks>
internal static class FlowSeed
{
/// <summary>Finished ground is a sink of this part of the mean strength, so that streamlines reach it and it gets an owner.</summary>
    private const double LeastThirst = 1e-4;

/// <summary>A robot that is left out of the flow is still a source of this part of its share, so that the flux at its fan has a direction.</summary>
    private const double Dribble = 1e-3;

/// <summary>The conductance of a gap that no robot fits is multiplied by this, so that lanes go round it where they can.</summary>
    private const double Choke = 0.01;

    /// <param name="ground">The mesh.</param>
    /// <param name="lanes">When lanes end early.</param>
    /// <param name="unevenness">How much the ground's conductance varies, as a logarithm. Each choice gives another layout.</param>
    /// <param name="dice">Places free robots, and orders robots that share a start.</param>
/// <param name="effort">The search budget.</param>
public static Layout Divide(GroundMesh ground, Lanes lanes, double unevenness, Dice dice, Effort effort)
    {
        var (patch, mesh) = (ground.Patch, ground.Mesh.Clone());
        var pads = PlacePads(ground, mesh, dice);
        foreach (var pad in pads)
            pad.CutOut(mesh, patch);
        foreach (var pad in pads)
            pad.OpenRim(mesh);

        var system = SparseSystem.Borrow(mesh.TriangleCount);
        system.Reset(mesh.TriangleCount);
        var potential = new double[mesh.TriangleCount];
        var flux = Pump(mesh, patch, pads, lanes, potential);
        var conductance = Connect(mesh, patch.Narrowest, Unevenness(patch, unevenness, dice), system);

// The potential is fixed only up to a constant, so one triangle is grounded.
var grounded = mesh.TriangleBeyond(pads[0].Rim[0].Edge);
system.Add(grounded, grounded, 1);
        system.Factorise(effort.Cancellation);
        if (!system.Solve(potential))
            throw new PartitionFailedException("The flow has no solution.");
        for (var edge = 0; edge < flux.Length; edge++)
            if (conductance[edge] > 0)
                flux[edge] = conductance[edge] * (potential[Mesh.TriangleOf(edge)] - potential[mesh.TriangleBeyond(edge)]);

        effort.Spend(1.2 * mesh.TriangleCount);
        return new LaneTracer(mesh, patch, flux, lanes).Trace(pads, potential, effort.Cancellation);
    }

    private static List<Pad> PlacePads(GroundMesh ground, Mesh mesh, Dice dice)
    {
        var claims = ground.Patch.Claims;
        var centres = new int[claims.Length];
        for (var i = 0; i < claims.Length; i++)
            centres[i] = ground.AnchorVertex(i, dice);
        if (centres.Contains(Mesh.None))
            FreeSources.Place(mesh, ground.Patch, centres, dice);

        var pads = new List<Pad>();
        var byCentre = new Dictionary<int, Pad>();
        for (var i = 0; i < claims.Length; i++)
        {
            if (!byCentre.TryGetValue(centres[i], out var pad))
{
pad = new Pad(centres[i]);
byCentre[centres[i]] = pad;
pads.Add(pad);
}
            pad.Owners.Add(i);
        }

        foreach (var pad in pads)
            dice.Shuffle(CollectionsMarshal.AsSpan(pad.Owners));
        return pads;
    }

/// <summary>Sets each triangle's source term. Returns the outward flux of each half-edge, which so far is known only at the fans' rims.</summary>
    private static double[] Pump(Mesh mesh, Patch patch, List<Pad> pads, Lanes lanes, Span<double> gain)
    {
        var work = GroundMesh.WorkOfTriangles(mesh, patch);
        double thirst = 0, supply = 0;
        for (var triangle = 0; triangle < work.Length; triangle++)
{
if (mesh.Label(triangle) == Pad.Label)
continue;
var sink = Math.Max(work[triangle], LeastThirst * patch.Work / patch.Area * mesh.Area(triangle));
gain[triangle] = -sink;
thirst += sink;
}

        var outflows = new double[pads.Count];
        for (var i = 0; i < pads.Count; i++)
        {
            var share = pads[i].Owners.Sum(owner => patch.Claims[owner].Work * (lanes.StaysHome(patch.Claims[owner]) ? Dribble : 1));
var workInFan = pads[i].Rim.Sum(rim => work[Mesh.TriangleOf(rim.Edge)]);
outflows[i] = Math.Max(share / 10, share - workInFan);
supply += outflows[i];
        }

        var flux = new double[mesh.HalfEdgeCount];
        for (var i = 0; i < pads.Count; i++)
        {
            foreach (var (edge, part) in pads[i].Rim)
            {
flux[edge] = part * outflows[i] * thirst / supply;
gain[mesh.TriangleBeyond(edge)] += flux[edge];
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
            int twin = mesh.Twin(edge), here = Mesh.TriangleOf(edge);
            if (mesh.Label(here) == Pad.Label)
                system.Add(here, here, 1);
            if (twin < edge || mesh.Label(here) == Pad.Label || mesh.IsBorder(edge))
                continue;
            var there = Mesh.TriangleOf(twin);
            var value = mesh.Length(edge) / mesh.Centroid(here).DistanceTo(mesh.Centroid(there)) * unevenness(mesh.From(edge));
if (mesh.SpansGap(edge, narrowest))
value *= Choke;
conductance[edge] = conductance[twin] = value;
            system.Add(here, here, value);
            system.Add(there, there, value);
            system.Add(here, there, -value);
        }

        return conductance;
    }

/// <summary>A few random waves, each about as long as the ground is wide.</summary>
    private static Func<Vec, double> Unevenness(Patch patch, double strength, Dice dice)
    {
        if (strength == 0)
            return _ => 1;
        var waves = new (Vec Number, double Phase)[3];
        foreach (ref var wave in waves.AsSpan())
            wave = (new Vec(dice.Fraction() - 0.5, dice.Fraction() - 0.5) * (2 * Math.Tau / Math.Sqrt(patch.Area)), Math.Tau * dice.Fraction());
        return point =>
        {
            var sum = 0.0;
            foreach (var (number, phase) in waves)
                sum += Math.Sin(number.Dot(point) + phase);
            return Math.Exp(strength * sum);
        };
    }
}
