using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>A layout as a labelled triangulation whose only vertices are those of walls, borders and starts.</summary>
/// <remarks>No edit turns a triangle over, so regions never overlap, leave a gap or pass over a start or an obstacle.</remarks>
internal sealed partial class BorderMesh
{
    private readonly List<int> disturbed = [];
    private Node[] nodes;

public BorderMesh(Patch patch, Layout layout, Effort effort)
{
Patch = patch;
Mesh = Triangulator.Triangulate(layout.Regions, patch.Anchors, effort.Cancellation);
Loyalty = new Loyalty(this);
        nodes = new Node[Mesh.VertexCount + 32];
        for (var vertex = 0; vertex < Mesh.VertexCount; vertex++)
        {
            var role = !Mesh.IsOnWall(vertex) ? Role.Loose : patch.Corners.IndexOf(Mesh.Point(vertex)) >= 0 ? Role.Fixed : Role.Slider;
            nodes[vertex] = new Node { Role = role, Ring = Mesh.None, Damping = 1 };
        }

        Anchors = FindAnchors();
        for (var vertex = 0; vertex < Mesh.VertexCount; vertex++)
            if (Mesh.IsOnWall(vertex) && nodes[vertex] is { Role: Role.Fixed, Ring: Mesh.None })
                WalkRing(vertex, RingCount++);
        effort.Spend(0.7 * Mesh.VertexCount);
RememberInvariants();
    }

public Patch Patch { get; private set; }

/// <summary>Goes up with every change to an outline or a claim, which outdates all measurements.</summary>
public int Version { get; private set; }


    public Mesh Mesh { get; }

    public Loyalty Loyalty { get; }

    /// <summary>Each claim's vertex, or <see cref="Mesh.None"/>.</summary>
    public int[] Anchors { get; }

    public int RingCount { get; }

    public ref Node this[int vertex] => ref nodes[vertex];

/// <summary>Changes how much work each region must get. The borders stay as they are.</summary>
public void SetShares(IReadOnlyList<double> shares)
{
Patch = Patch.WithShares(shares);
Version++;
}

/// <summary>The cost of a border along an edge.</summary>
public double CostOf(int edge) => Patch.Cost.OfEdge(Mesh.From(edge), Mesh.To(edge));

    /// <summary>The outline edge that comes into a spoke's vertex, on the left of the spoke and in its region.</summary>
    /// <returns><see cref="Mesh.None"/> for a start in open ground.</returns>
    public int OutlineInto(int spoke)
    {
        for (var edge = spoke; ;)
        {
            if (Mesh.IsOutline(Mesh.Previous(edge)))
                return Mesh.Previous(edge);
edge = Mesh.TurnLeft(edge);
if (edge == spoke)
                return Mesh.None;
        }
    }

    /// <summary>The outline edge that leaves a spoke's vertex, on the right of the spoke and in its region. There must be one.</summary>
    public int OutlineFrom(int spoke)
    {
        while (!Mesh.IsOutline(spoke))
            spoke = Mesh.Next(Mesh.Twin(spoke));
        return spoke;
    }

    public bool IsLoneAnchor(int vertex) => nodes[vertex].IsAnchor && !Patch.Claims[Array.IndexOf(Anchors, vertex)].SharesAnchor;

    public int BorderCount(int vertex)
    {
        var count = 0;
        foreach (var spoke in Mesh.Spokes(vertex))
            count += Mesh.IsBorder(spoke) ? 1 : 0;
        return count;
    }

    /// <summary>The wall edge that ends at a vertex on a wall.</summary>
    public int WallInto(int vertex)
    {
        var last = Mesh.None;
        foreach (var spoke in Mesh.Spokes(vertex))
            last = spoke;
        return Mesh.Previous(last);
    }

/// <summary>The length scale of a border: the side of the smaller of its regions.</summary>
    public double ScaleOf(int border) => Math.Min(Patch.Claims[Mesh.LeftLabel(border)].Side, Patch.Claims[Mesh.RightLabel(border)].Side);

    public double WorkOf(int triangle) => Patch.Density.Triangle(Mesh.Corner(triangle, 0), Mesh.Corner(triangle, 1), Mesh.Corner(triangle, 2));

    /// <summary>A triangle of each region: at its start or, if it has none to itself, the largest.</summary>
    public int[] HomeTriangles()
    {
        var (homes, areas) = (new int[Anchors.Length], new double[Anchors.Length]);
        for (var region = 0; region < homes.Length; region++)
            if (Anchors[region] >= 0 && !Patch.Claims[region].SharesAnchor)
                foreach (var spoke in Mesh.Spokes(Anchors[region]))
                    if (Mesh.LeftLabel(spoke) == region)
                        (homes[region], areas[region]) = (Mesh.TriangleOf(spoke), double.PositiveInfinity);
        if (Array.IndexOf(areas, 0) < 0)
            return homes;
        for (var triangle = 0; triangle < Mesh.TriangleCount; triangle++)
            if (Mesh.HasTriangle(triangle) && Mesh.Area(triangle) >= areas[Mesh.Label(triangle)])
                (homes[Mesh.Label(triangle)], areas[Mesh.Label(triangle)]) = (triangle, Mesh.Area(triangle));
        return homes;
    }

public Layout ToLayout()
    {
        var outlines = Array.ConvertAll(Patch.Claims, _ => new List<Edge>());
        for (var edge = 0; edge < Mesh.HalfEdgeCount; edge++)
            if (Mesh.Origin(edge) >= 0 && Mesh.IsOutline(edge))
                outlines[Mesh.LeftLabel(edge)].Add(new Edge(Mesh.From(edge), Mesh.To(edge)));
return Layout.Of(outlines);
    }

/// <summary>The edges of the subproblem's outline that borders end on, each with the pieces that it is now in.</summary>
    public Dictionary<Edge, List<Edge>> SplitWalls()
    {
        var pieces = new Dictionary<Edge, List<Edge>>();
        for (var vertex = 0; vertex < Mesh.VertexCount; vertex++)
        {
            if (!Mesh.HasVertex(vertex) || nodes[vertex].Role != Role.Slider)
                continue;
            var (wall, onward) = (nodes[vertex].Rail, Mesh.Leaving(vertex));
if (!pieces.TryGetValue(wall, out var list))
{
list = [];
pieces[wall] = list;
}
            if (Mesh.From(WallInto(vertex)) == wall.From)
                list.Add(new Edge(wall.From, Mesh.Point(vertex)));
            list.Add(new Edge(Mesh.From(onward), Mesh.To(onward)));
        }

        return pieces;
    }

    private int[] FindAnchors()
    {
        var points = new PointIndex(Patch.Anchors.Length);
        var claimsAt = new List<int>[Patch.Anchors.Length];
        var anchors = new int[Patch.Claims.Length];
        for (var i = 0; i < anchors.Length; i++)
        {
            anchors[i] = Mesh.None;
if (Patch.Claims[i].Anchor is not { } anchor)
continue;
var point = points.Add(anchor);
claimsAt[point] ??= [];
claimsAt[point].Add(i);
        }

        for (var vertex = 0; vertex < Mesh.VertexCount; vertex++)
        {
var found = points.IndexOf(Mesh.Point(vertex));
if (found < 0)
                continue;
            foreach (var spoke in Mesh.Spokes(vertex))
                if (claimsAt[found].Contains(Mesh.LeftLabel(spoke)))
                    (anchors[Mesh.LeftLabel(spoke)], nodes[vertex].Role, nodes[vertex].IsAnchor) = (vertex, Role.Fixed, true);
        }

        for (var i = 0; i < anchors.Length; i++)
            if (Patch.Claims[i].Anchor is not null && anchors[i] == Mesh.None)
                throw new PartitionFailedException("A region lost its start.");
        return anchors;
    }

    /// <summary>Numbers a ring of wall, and gives each slider on it the edge that it runs on.</summary>
    private void WalkRing(int first, int ring)
    {
        var corner = first;
        do
        {
            var next = corner;
            do
{
next = Mesh.Target(Mesh.Leaving(next));
nodes[next].Ring = ring;
}
            while (nodes[next].Role == Role.Slider);
            for (var slider = Mesh.Target(Mesh.Leaving(corner)); slider != next; slider = Mesh.Target(Mesh.Leaving(slider)))
                nodes[slider].Rail = new Edge(Mesh.Point(corner), Mesh.Point(next));
            corner = next;
        }
        while (corner != first);
    }
}
