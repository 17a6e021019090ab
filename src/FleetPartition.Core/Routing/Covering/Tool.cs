using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Routing.Covering;

/// <summary>A disc that covers the ground which it sees, measured on a hatch. Not safe to share between threads.</summary>
internal sealed class Tool(Hatch hatch, double radius, Screens? screens)
{
    /// <summary>Neighbouring footprints round an outline overlap by this part of the radius.</summary>
    private const double Overlap = 1e-6;

    private readonly List<Edge> walls = [];

    public Footprint Along(Vec a, Vec b)
    {
        FindWalls(a, b, radius, walls);
        return Along(a, b, walls);
    }

    /// <summary>The same, with walls that <see cref="FindWalls"/> found for a wider area.</summary>
    public Footprint Along(Vec a, Vec b, List<Edge> near)
    {
        var segment = new Edge(hatch.ToHatch(a), hatch.ToHatch(b));
        return new Footprint(new Capsule(segment.From, segment.To, radius), ShadowsOf(segment, near, radius));
    }

    /// <summary>Fills a list with the walls within a distance of a segment, in the hatch's coordinates.</summary>
    public void FindWalls(Vec a, Vec b, double distance, List<Edge> near)
    {
        near.Clear();
        screens?.AddNear(a, b, distance, near);
        for (var i = 0; i < near.Count; i++)
            near[i] = new Edge(hatch.ToHatch(near[i].From), hatch.ToHatch(near[i].To));
    }

    /// <summary>What it leaves of some ground on its way along some segments.</summary>
    public List<Dash> Unswept(List<Dash> ground, IEnumerable<Edge> segments) =>
        hatch.Without(ground, segments.Select(segment => Along(segment.From, segment.To)));

    /// <summary>What it cannot reach of some ground from a room.</summary>
    public List<Dash> OutOfReach(List<Dash> ground, Figure room) =>
        hatch.Without(hatch.Difference(ground, hatch.Fill(room)), room.Rings.SelectMany(RoundRing));

    /// <summary>The shadows for one edge of a room's outline, or null. All arguments are in the same coordinates.</summary>
    /// <remarks>
    /// Near a wall, an edge reaches only the ground to which it is nearer than its neighbours. Otherwise a route would
    /// have to look through each narrow gap from every side.
    /// </remarks>
    public static List<Shadow>? ShadowsOnOutline(Edge edge, Vec next, List<Edge> near, double radius)
    {
        if (ShadowsOf(edge, near, radius) is not { } shadows)
            return null;
        var (along, onward) = ((edge.To - edge.From).Unit, (next - edge.To).Unit);
        var slack = Overlap * radius;
        shadows.Add(new([HalfPlane.Ahead(edge.From - along * slack, -along)]));
        shadows.Add(
            new([HalfPlane.Ahead(edge.To + along * slack, along), HalfPlane.Ahead(edge.To + onward * slack, onward)])
        );
        return shadows;
    }

    private static List<Shadow>? ShadowsOf(Edge segment, List<Edge> near, double radius)
    {
        // The same bits whichever way the segment is driven, so that what was added can be taken away.
        var (a, b) = segment;
        var ordered = (a.Y, a.X).CompareTo((b.Y, b.X)) < 0 ? segment : segment.Reversed;
        List<Shadow>? shadows = null;
        foreach (var wall in near)
            Shadow.AddCast(ordered, wall, radius, ref shadows);
        return shadows;
    }

    private IEnumerable<Footprint> RoundRing(Vec[] ring)
    {
        for (var i = 0; i < ring.Length; i++)
        {
            var (a, b) = (ring[i], ring[(i + 1) % ring.Length]);
            FindWalls(a, b, radius, walls);
            var edge = new Edge(hatch.ToHatch(a), hatch.ToHatch(b));
            var shadows = ShadowsOnOutline(edge, hatch.ToHatch(ring[(i + 2) % ring.Length]), walls, radius);
            yield return new Footprint(new Capsule(edge.From, edge.To, radius), shadows);
        }
    }
}
