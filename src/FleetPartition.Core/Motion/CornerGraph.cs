using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Motion;

/// <summary>What is in sight from a point.</summary>
/// <param name="Corners">The corners at which a shortest path from there can bend next.</param>
/// <param name="Arrivals">For each region at which such a path can end next, the nearest point where it does.</param>
internal sealed record View(int[] Corners, Arrival[] Arrivals);

/// <summary>A straight way into a region.</summary>
internal readonly record struct Arrival(int Region, Vec Entry, double Distance);

/// <summary>
/// The corners round which a shortest path can bend, and what each of them sees. It is built as it is asked.
/// </summary>
/// <remarks>Threads may share one: two that ask for the same corner at once store the same answer.</remarks>
internal sealed class CornerGraph
{
    /// <summary>
    /// A vertex that is convex by less than this angle can hide ground from a point rounded off its wall.
    /// </summary>
    private const double FlatAngle = 1e-6;

    /// <summary>The angle by which the directions of tangents are widened, far above any rounding.</summary>
    private const double WedgeMargin = 2e-3;

    [ThreadStatic]
    private static Stack<Cone>? openCones;

    private readonly Mesh mesh;
    private readonly TriangleIndex triangles;
    private readonly double tolerance;
    private readonly Walls?[] walls;
    private readonly View?[] views;
    private readonly bool hasRegions;
    private readonly CancellationToken cancellation;

    /// <param name="regions">The rings of each region. Together they are the ground, and may be just one.</param>
    /// <param name="tolerance">A point this near the ground is on it.</param>
    /// <param name="cancellation">Stops the work.</param>
    public CornerGraph(Vec[][][] regions, double tolerance, CancellationToken cancellation)
    {
        this.tolerance = tolerance;
        this.cancellation = cancellation;
        hasRegions = regions.Length > 1;
        mesh = Triangulator.Triangulate(Array.ConvertAll(regions, Edge.OfRings), default, cancellation);
        triangles = new TriangleIndex(mesh);
        views = new View[mesh.VertexCount];
        walls = new Walls?[mesh.VertexCount];
        for (var vertex = 0; vertex < walls.Length; vertex++)
            walls[vertex] = WallsIfCorner(vertex);
    }

    public int VertexCount => mesh.VertexCount;

    public Vec this[int corner] => mesh.Point(corner);

    public double Tolerance => tolerance;

    public View ViewFrom(int corner) => Volatile.Read(ref views[corner]) ?? LookFrom(corner);

    public View ViewFrom(Vec point)
    {
        var (visible, arrivals) = Look(point, triangles.At(point, tolerance), null);
        return new View([.. visible], arrivals);
    }

    /// <summary>
    /// For a path that arrives at a corner, a normal that points away from the corner's walls. A shortest path does not go on
    /// to that side. It is zero where the side is in doubt.
    /// </summary>
    public Vec OpenSide(int corner, Vec heading)
    {
        var (back, on) = walls[corner]!.Value;
        var length = heading.Length;
        var side = heading.Cross(back + on);
        return length <= tolerance || Math.Abs(side) <= FlatAngle * length + 4 * tolerance
            ? default
            : heading.Left * (-Math.Sign(side) / length);
    }

    private View LookFrom(int corner)
    {
        List<int> around = [];
        foreach (var spoke in mesh.Spokes(corner))
            around.Add(Mesh.TriangleOf(spoke));
        var (visible, arrivals) = Look(this[corner], around, Tangents(walls[corner]!.Value));
        visible.RemoveAll(other => other == corner || !IsTangent(this[other], corner));
        var view = new View([.. visible], arrivals);
        Volatile.Write(ref views[corner], view);
        return view;
    }

    /// <summary>
    /// The directions in which a path can leave a corner that it bends round, or null for any. At a vertex of an arc they
    /// are two thin wedges, which spares most of the looking.
    /// </summary>
    private static Wedge[]? Tangents(Walls corner)
    {
        var (back, on) = corner;
        if (on.Dot(back) > 0)
            return null;
        static Wedge Widened(Vec right, Vec left) =>
            new(right - right.Left * WedgeMargin, left + left.Left * WedgeMargin);
        return [Widened(on, -back), Widened(-on, back)];
    }

    private static void PushWithin(Stack<Cone> cones, Cone cone, Vec viewpoint, Wedge[]? wedges)
    {
        if (wedges is null)
            cones.Push(cone);
        var whole = new Wedge(cone.Right - viewpoint, cone.Left - viewpoint);
        var length = whole.Right.Length + whole.Left.Length;
        foreach (var wedge in wedges ?? [])
        {
            Vec? Side(Vec ofCone, Vec ofWedge) =>
                wedge.Holds(ofCone - viewpoint) ? ofCone
                : whole.Holds(ofWedge) ? viewpoint + ofWedge * length
                : null;
            if (Side(cone.Right, wedge.Right) is { } right && Side(cone.Left, wedge.Left) is { } left)
                cones.Push(new Cone(cone.Edge, right, left));
        }
    }

    private Walls? WallsIfCorner(int vertex)
    {
        if (!mesh.HasVertex(vertex) || !mesh.IsOnWall(vertex))
            return null;
        var arriving = Mesh.None;
        foreach (var spoke in mesh.Spokes(vertex))
            arriving = Mesh.Previous(spoke);
        var back = (mesh.From(arriving) - this[vertex]).Unit;
        var on = (mesh.To(mesh.Leaving(vertex)) - this[vertex]).Unit;
        var leftTurn = on.Cross(back);
        return leftTurn <= 0 || (leftTurn < FlatAngle && on.Dot(back) < 0) ? new Walls(back, on) : null;
    }

    /// <summary>Follows cones of sight across the triangles, from those that hold the viewpoint.</summary>
    private (List<int> Corners, Arrival[] Arrivals) Look(Vec viewpoint, List<int> around, Wedge[]? only)
    {
        cancellation.ThrowIfCancellationRequested();
        List<int> visible = [];
        List<Arrival> arrivals = [];
        var cones = openCones ??= [];
        foreach (var triangle in around)
        {
            Arrive(arrivals, mesh.Label(triangle), viewpoint, viewpoint);
            foreach (var edge in Mesh.EdgesOf(triangle))
            {
                if (IsTangent(viewpoint, mesh.Origin(edge)) && !visible.Contains(mesh.Origin(edge)))
                    visible.Add(mesh.Origin(edge));
                if (Predicates.Orient(mesh.From(edge), mesh.To(edge), viewpoint) > 0)
                    PushWithin(cones, new Cone(edge, mesh.From(edge), mesh.To(edge)), viewpoint, only);
            }
        }

        while (cones.TryPop(out var cone))
        {
            var twin = mesh.Twin(cone.Edge);
            if (twin == Mesh.None)
                continue;
            if (hasRegions && mesh.IsBorder(twin))
                Arrive(arrivals, mesh.LeftLabel(twin), viewpoint, NearestInSight(viewpoint, cone));
            var apex = mesh.Point(mesh.Apex(twin));
            var right = Predicates.Orient(viewpoint, cone.Right, apex);
            var left = Predicates.Orient(viewpoint, cone.Left, apex);
            if (right >= 0 && left <= 0 && IsTangent(viewpoint, mesh.Apex(twin)))
                visible.Add(mesh.Apex(twin));
            if (right > 0)
                cones.Push(new Cone(Mesh.Next(twin), cone.Right, left < 0 ? apex : cone.Left));
            if (left < 0)
                cones.Push(new Cone(Mesh.Previous(twin), right > 0 ? apex : cone.Right, cone.Left));
        }

        return (visible, [.. arrivals]);
    }

    private static void Arrive(List<Arrival> arrivals, int region, Vec viewpoint, Vec entry)
    {
        var arrival = new Arrival(region, entry, viewpoint.DistanceTo(entry));
        var known = arrivals.Count - 1;
        while (known >= 0 && arrivals[known].Region != region)
            known--;
        if (known < 0)
            arrivals.Add(arrival);
        else if (arrival.Distance < arrivals[known].Distance)
            arrivals[known] = arrival;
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

    /// <summary>Whether a vertex is a corner with both its walls on one side of the line of sight.</summary>
    private bool IsTangent(Vec viewpoint, int vertex)
    {
        if (walls[vertex] is not { } corner)
            return false;
        var sight = this[vertex] - viewpoint;
        var (one, other) = (sight.Cross(corner.Back), sight.Cross(corner.On));
        return one * other >= 0 || Math.Min(Math.Abs(one), Math.Abs(other)) <= 2 * tolerance + FlatAngle * sight.Length;
    }

    /// <summary>The directions in which a corner's walls leave it.</summary>
    private readonly record struct Walls(Vec Back, Vec On);

    /// <summary>The directions counter-clockwise from one to another, which are less than a half turn.</summary>
    private readonly record struct Wedge(Vec Right, Vec Left)
    {
        public bool Holds(Vec direction) => Right.Cross(direction) >= 0 && direction.Cross(Left) >= 0;
    }

    /// <summary>The sight lines between two points, which leave a triangle through its edge.</summary>
    private readonly record struct Cone(int Edge, Vec Right, Vec Left);
}
