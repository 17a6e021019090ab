using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Travel;

/// <summary>
/// Exact shortest paths in a labelled mesh. They bend only round reflex corners of walls, so the search goes from
/// corner to corner, and finds what each one sees by following cones of sight across the triangles.</summary>
internal sealed class VisibilitySearch(Mesh mesh, int regionCount, double tolerance, CancellationToken cancellation)
{
    public const int EveryRegion = -1;

    private const int Start = -1;

    private readonly double[] travelled = [.. Enumerable.Repeat(double.PositiveInfinity, mesh.VertexCount)];
    private readonly int[] cameFrom = new int[mesh.VertexCount];
    private readonly int[] turns = new int[mesh.VertexCount];
    private readonly List<int> touched = [];
    private readonly Arrival[] arrivals = new Arrival[regionCount];
    private readonly PriorityQueue<int, double> open = new();
    private readonly Stack<Cone> cones = new();
    private Vec start;
    private Box? goalBounds;

    public double[] Distances { get; } = new double[regionCount];

    /// <summary>The triangles that the last run visited.</summary>
    public long Steps { get; private set; }

    public void Run(Vec from, List<int> triangles, int goal, Box bounds)
    {
        foreach (var vertex in touched)
            travelled[vertex] = double.PositiveInfinity;
        touched.Clear();
        open.Clear();
        Array.Fill(Distances, double.PositiveInfinity);
        start = from;
        goalBounds = goal == EveryRegion ? null : bounds;
        Steps = 0;

        foreach (var triangle in triangles)
            Arrive(mesh.Label(triangle), Start, from);
        if (goal != EveryRegion && Distances[goal] == 0)
            return;
        foreach (var edge in triangles.SelectMany(triangle => Enumerable.Range(Mesh.FirstEdgeOf(triangle), 3)))
        {
            See(Start, mesh.Origin(edge));
            if (
                RingMath.Gap(from, mesh.From(edge), mesh.To(edge)) > tolerance
                && Predicates.Orient(mesh.From(edge), mesh.To(edge), from) > 0
            )
                Look(Start, new Cone(edge, mesh.From(edge), mesh.To(edge)));
        }

        while (open.TryDequeue(out var corner, out var estimate) && (goal == EveryRegion || estimate < Distances[goal]))
        {
            cancellation.ThrowIfCancellationRequested();
            if (estimate == Estimate(corner))
                LookRound(corner);
        }
    }

    public Vec[]? PathTo(int region)
    {
        if (!double.IsFinite(Distances[region]))
            return null;
        List<Vec> path = [arrivals[region].Entry];
        for (var corner = arrivals[region].From; ; corner = cameFrom[corner])
        {
            if (Place(corner) != path[^1])
                path.Add(Place(corner));
            if (corner == Start)
                break;
        }

        path.Reverse();
        return [.. path];
    }

    private Vec Place(int corner) => corner == Start ? start : mesh.Point(corner);

    private double Travelled(int corner) => corner == Start ? 0 : travelled[corner];

    private double Estimate(int corner) => travelled[corner] + (goalBounds?.DistanceTo(mesh.Point(corner)) ?? 0);

    /// <summary>A shortest path turns at a corner only towards the ground that the corner hides.</summary>
    private void LookRound(int corner)
    {
        var behind = Place(cameFrom[corner]);
        var viewpoint = mesh.Point(corner);
        var ahead = viewpoint + (viewpoint - behind);
        var inShadow = turns[corner] < 0;
        foreach (var spoke in mesh.Spokes(corner))
        {
            var rim = Mesh.Next(spoke);
            var cone = new Cone(rim, mesh.From(rim), mesh.To(rim));
            var right = Predicates.Orient(behind, viewpoint, cone.Right);
            var left = Predicates.Orient(behind, viewpoint, cone.Left);
            var holdsEdgeOfShadow = turns[corner] < 0 ? inShadow && left > 0 : !inShadow && right < 0 && left >= 0;
            if (!inShadow && !holdsEdgeOfShadow)
                continue;
            if (holdsEdgeOfShadow)
            {
                cone = inShadow ? cone with { Left = ahead } : cone with { Right = ahead };
                inShadow = !inShadow;
            }
            See(corner, mesh.Origin(rim));
            See(corner, mesh.Target(rim));
            Look(corner, cone);
        }
    }

    private void Look(int corner, Cone first)
    {
        var viewpoint = Place(corner);
        cones.Push(first);
        while (cones.TryPop(out var cone))
        {
            Steps++;
            var twin = mesh.Twin(cone.Edge);
            if (twin == Mesh.None)
                continue;
            if (mesh.IsBorder(twin))
                Arrive(mesh.LeftLabel(twin), corner, NearestInSight(viewpoint, cone));
            var apex = mesh.Point(mesh.Apex(twin));
            var right = Predicates.Orient(viewpoint, cone.Right, apex);
            var left = Predicates.Orient(viewpoint, cone.Left, apex);
            if (right >= 0 && left <= 0)
                See(corner, mesh.Apex(twin));
            if (right > 0)
                cones.Push(new Cone(Mesh.Next(twin), cone.Right, left < 0 ? apex : cone.Left));
            if (left < 0)
                cones.Push(new Cone(Mesh.Previous(twin), right > 0 ? apex : cone.Right, cone.Left));
        }
    }

    /// <summary>
    /// Arrives at a vertex, and queues it if a path from <paramref name="corner"/> can wrap round it.
    /// </summary>
    private void See(int corner, int vertex)
    {
        var viewpoint = Place(corner);
        var point = mesh.Point(vertex);
        var distance = Travelled(corner) + viewpoint.DistanceTo(point);
        if (distance >= travelled[vertex])
            return;
        var arriving = Mesh.None;
        foreach (var spoke in mesh.Spokes(vertex))
        {
            Arrive(mesh.LeftLabel(spoke), corner, point);
            arriving = Mesh.Previous(spoke);
        }

        if (!mesh.IsOnWall(vertex) || (corner == Start && distance <= tolerance))
            return;
        var before = mesh.From(arriving);
        var after = mesh.To(mesh.Leaving(vertex));
        var turn = Math.Sign(Side(before) + Side(after));
        if (turn == 0 || Predicates.Orient(before, point, after) >= 0)
            return;
        touched.Add(vertex);
        travelled[vertex] = distance;
        cameFrom[vertex] = corner;
        turns[vertex] = turn;
        open.Enqueue(vertex, Estimate(vertex));

        // A start on a wall can be a rounding outside it.
        int Side(Vec neighbour) =>
            corner == Start && RingMath.Gap(viewpoint, point, neighbour) <= tolerance
                ? 0
                : Predicates.Orient(viewpoint, point, neighbour);
    }

    private Vec NearestInSight(Vec viewpoint, Cone cone)
    {
        var a = mesh.From(cone.Edge);
        var b = mesh.To(cone.Edge);
        var along = Math.Min(Math.Max(viewpoint.NearestAlong(a, b), Crossing(cone.Right, 0)), Crossing(cone.Left, 1));
        return along == 1 ? b : Vec.Lerp(a, b, along);

        double Crossing(Vec through, double end)
        {
            var across = (through - viewpoint).Cross(b - a);
            return across > 0 ? Math.Clamp((through - viewpoint).Cross(viewpoint - a) / across, 0, 1) : end;
        }
    }

    private void Arrive(int region, int corner, Vec entry)
    {
        var distance = Travelled(corner) + Place(corner).DistanceTo(entry);
        if (distance < Distances[region])
        {
            Distances[region] = distance;
            arrivals[region] = new Arrival(corner, entry);
        }
    }

    /// <summary>The sight lines between two points, which leave a triangle through its edge.</summary>
    private readonly record struct Cone(int Edge, Vec Right, Vec Left);

    private readonly record struct Arrival(int From, Vec Entry);
}
