using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Relaxing;

/// <summary>A layout as a labelled triangulation whose only vertices are those of walls, borders and starts.</summary>
/// <remarks>
/// No edit turns a triangle over, so regions never overlap, leave a gap or pass over a start or an obstacle.
/// </remarks>
internal sealed partial class BorderMesh
{
    private readonly List<int> flippedNeighbours = [];
    private VertexState[] states;

    public BorderMesh(Subproblem subproblem, Layout layout, SearchBudget budget)
    {
        Subproblem = subproblem;
        Mesh = Triangulator.Triangulate(layout.Regions, subproblem.Anchors, budget.Cancellation);
        MovedWork = new MovedWorkPenalty(this);
        states = new VertexState[Mesh.VertexCount + 32];
        for (var vertex = 0; vertex < Mesh.VertexCount; vertex++)
        {
            var kind =
                !Mesh.IsOnWall(vertex) ? VertexKind.Interior
                : subproblem.Corners.IndexOf(Mesh.Point(vertex)) >= 0 ? VertexKind.Fixed
                : VertexKind.Slider;
            states[vertex] = new VertexState
            {
                Kind = kind,
                Ring = Mesh.None,
                Damping = 1,
            };
        }

        Anchors = FindAnchors();
        for (var vertex = 0; vertex < Mesh.VertexCount; vertex++)
            if (Mesh.IsOnWall(vertex) && states[vertex] is { Kind: VertexKind.Fixed, Ring: Mesh.None })
                WalkRing(vertex, RingCount++);
        budget.Spend(0.7 * Mesh.VertexCount);
        RememberInvariants();
    }

    public Subproblem Subproblem { get; private set; }

    /// <summary>Goes up with every change to an outline or a claim, which outdates all measurements.</summary>
    public int Version { get; private set; }

    public Mesh Mesh { get; }

    public MovedWorkPenalty MovedWork { get; }

    /// <summary>Each claim's vertex, or <see cref="Mesh.None"/>.</summary>
    public int[] Anchors { get; }

    public int RingCount { get; }

    public ref VertexState this[int vertex] => ref states[vertex];

    /// <summary>Changes how much work each region must get. The borders stay as they are.</summary>
    public void SetShares(IReadOnlyList<double> shares)
    {
        Subproblem = Subproblem.WithShares(shares);
        Version++;
    }

    /// <summary>The cost of a border along an edge.</summary>
    public double CostOf(int edge) => Subproblem.Cost.OfEdge(Mesh.From(edge), Mesh.To(edge));

    /// <summary>
    /// The outline edge that comes into a spoke's vertex, on the left of the spoke and in its region.
    /// </summary>
    /// <returns><see cref="Mesh.None"/> for a start in open ground.</returns>
    public int OutlineInto(int spoke)
    {
        for (var edge = spoke; ; )
        {
            if (Mesh.IsOutline(Mesh.Previous(edge)))
                return Mesh.Previous(edge);
            edge = Mesh.TurnLeft(edge);
            if (edge == spoke)
                return Mesh.None;
        }
    }

    /// <summary>
    /// The outline edge that leaves a spoke's vertex, on the right of the spoke and in its region. There must be one.
    /// </summary>
    public int OutlineFrom(int spoke)
    {
        while (!Mesh.IsOutline(spoke))
            spoke = Mesh.Next(Mesh.Twin(spoke));
        return spoke;
    }

    public bool IsLoneAnchor(int vertex) =>
        states[vertex].IsAnchor && !Subproblem.Claims[Array.IndexOf(Anchors, vertex)].SharesAnchor;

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
    public double LengthScaleOf(int border) =>
        Math.Min(
            Subproblem.Claims[Mesh.LeftLabel(border)].TargetSide,
            Subproblem.Claims[Mesh.RightLabel(border)].TargetSide
        );

    public double WorkOf(int triangle) =>
        Subproblem.Density.Triangle(Mesh.Corner(triangle, 0), Mesh.Corner(triangle, 1), Mesh.Corner(triangle, 2));

    /// <summary>A triangle of each region: at its start or, if it has none to itself, the largest.</summary>
    public int[] RootTriangles()
    {
        var roots = new int[Anchors.Length];
        var areas = new double[Anchors.Length];
        for (var region = 0; region < roots.Length; region++)
            if (Anchors[region] >= 0 && !Subproblem.Claims[region].SharesAnchor)
                foreach (var spoke in Mesh.Spokes(Anchors[region]))
                    if (Mesh.LeftLabel(spoke) == region)
                    {
                        roots[region] = Mesh.TriangleOf(spoke);
                        areas[region] = double.PositiveInfinity;
                    }
        if (Array.IndexOf(areas, 0) < 0)
            return roots;
        for (var triangle = 0; triangle < Mesh.TriangleCount; triangle++)
            if (Mesh.HasTriangle(triangle) && Mesh.Area(triangle) >= areas[Mesh.Label(triangle)])
            {
                roots[Mesh.Label(triangle)] = triangle;
                areas[Mesh.Label(triangle)] = Mesh.Area(triangle);
            }
        return roots;
    }

    public Layout ToLayout()
    {
        var outlines = Array.ConvertAll(Subproblem.Claims, _ => new List<Edge>());
        for (var edge = 0; edge < Mesh.HalfEdgeCount; edge++)
            if (Mesh.Origin(edge) >= 0 && Mesh.IsOutline(edge))
                outlines[Mesh.LeftLabel(edge)].Add(new Edge(Mesh.From(edge), Mesh.To(edge)));
        return Layout.Of(outlines);
    }

    /// <summary>
    /// The edges of the subproblem's outline that borders end on, each with the pieces that it is now in.
    /// </summary>
    public Dictionary<Edge, List<Edge>> SplitWalls()
    {
        var pieces = new Dictionary<Edge, List<Edge>>();
        for (var vertex = 0; vertex < Mesh.VertexCount; vertex++)
        {
            if (!Mesh.HasVertex(vertex) || states[vertex].Kind != VertexKind.Slider)
                continue;
            var wall = states[vertex].SlidesOn;
            var onward = Mesh.Leaving(vertex);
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
        var points = new PointIndex(Subproblem.Anchors.Length);
        var claimsAt = new List<int>[Subproblem.Anchors.Length];
        var anchors = new int[Subproblem.Claims.Length];
        for (var i = 0; i < anchors.Length; i++)
        {
            anchors[i] = Mesh.None;
            if (Subproblem.Claims[i].Anchor is not { } anchor)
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
                {
                    anchors[Mesh.LeftLabel(spoke)] = vertex;
                    states[vertex].Kind = VertexKind.Fixed;
                    states[vertex].IsAnchor = true;
                }
        }

        for (var i = 0; i < anchors.Length; i++)
            if (Subproblem.Claims[i].Anchor is not null && anchors[i] == Mesh.None)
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
                states[next].Ring = ring;
            } while (states[next].Kind == VertexKind.Slider);
            for (
                var slider = Mesh.Target(Mesh.Leaving(corner));
                slider != next;
                slider = Mesh.Target(Mesh.Leaving(slider))
            )
                states[slider].SlidesOn = new Edge(Mesh.Point(corner), Mesh.Point(next));
            corner = next;
        } while (corner != first);
    }
}
