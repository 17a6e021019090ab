using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>
/// Connected cells of ground and the edges between them: the triangles of a mesh, or clusters of those.
/// </summary>
internal sealed class CellGraph
{
    private readonly int[] starts;
    private readonly Link[] links;

    private CellGraph(Cell[] cells, int[] starts, Link[] links)
    {
        Cells = cells;
        this.starts = starts;
        this.links = links;
    }

    public Cell[] Cells { get; }

    public ReadOnlySpan<Link> LinksOf(int cell) => links.AsSpan(starts[cell], starts[cell + 1] - starts[cell]);

    /// <summary>
    /// One cell a triangle. A gap between walls that is too narrow to drive is closed, unless it is the only way
    /// through, or the only one within a region of the plan in force, or a start is at it.
    /// </summary>
    public static CellGraph Of(Mesh mesh, Cell[] cells, double narrowest, Vec[] anchors, LayoutCost cost)
    {
        var rooms = new DisjointSets(cells.Length);
        var heldPieces = new DisjointSets(cells.Length);
        bool JoinsAnything(int edge)
        {
            var (near, far) = (Mesh.TriangleOf(edge), mesh.TriangleBeyond(edge));
            var isHeldByOne = cells[near].PreviousOwner >= 0 && cells[near].PreviousOwner == cells[far].PreviousOwner;
            var joinsRooms = rooms.Join(near, far);
            return (isHeldByOne && heldPieces.Join(near, far)) || joinsRooms;
        }

        var open = new bool[mesh.HalfEdgeCount];
        var narrow = new List<int>();
        var isStart = new HashSet<Vec>(anchors);
        for (var edge = 0; edge < open.Length; edge++)
        {
            if (mesh.Twin(edge) < edge)
                continue;
            if (
                mesh.SpansGap(edge, narrowest)
                && !isStart.Contains(mesh.From(edge))
                && !isStart.Contains(mesh.To(edge))
            )
            {
                narrow.Add(edge);
                continue;
            }

            JoinsAnything(edge);
            open[edge] = true;
        }

        narrow.Sort((a, b) => (mesh.Length(b), a).CompareTo((mesh.Length(a), b)));
        foreach (var edge in narrow)
            open[edge] = JoinsAnything(edge);

        var starts = new int[cells.Length + 1];
        var links = new Link[open.Length];
        var count = 0;
        for (var edge = 0; edge < open.Length; edge++)
        {
            var twin = mesh.Twin(edge);
            if (twin >= 0)
                links[count++] = new Link(
                    Mesh.TriangleOf(twin),
                    open[Math.Min(edge, twin)],
                    cost.OfEdge(mesh.From(edge), mesh.To(edge))
                );
            starts[Mesh.TriangleOf(edge) + 1] = count;
        }

        return new CellGraph(cells, starts, links);
    }

    /// <summary>A copy whose cells can be pinned and labelled.</summary>
    public CellGraph Copy() => new([.. Cells], starts, links);

    /// <summary>Merges cells across their longest edges, so that the necks of the map stay between cells.</summary>
    /// <param name="largest">The largest size of a merged cell.</param>
    /// <param name="random">The order of merging.</param>
    /// <param name="parents">Each cell's index in the new graph.</param>
    public CellGraph Coarsen(double largest, SeededRandom random, out int[] parents)
    {
        var order = new int[Cells.Length];
        parents = new int[Cells.Length];
        for (var i = 0; i < order.Length; i++)
        {
            order[i] = i;
            parents[i] = -1;
        }
        random.Shuffle(order);
        var merged = new Cell[Cells.Length];
        var count = 0;
        foreach (var cell in order)
        {
            if (parents[cell] >= 0)
                continue;
            var partner = -1;
            var best = 0.0;
            foreach (var link in LinksOf(cell))
            {
                ref var other = ref parents[link.To] >= 0 ? ref merged[parents[link.To]] : ref Cells[link.To];
                var rating = link.Length * link.Length / (Cells[cell].Size + other.Size);
                if (link.Open && rating > best && Cells[cell].CanMerge(other, largest))
                {
                    partner = link.To;
                    best = rating;
                }
            }

            if (partner >= 0 && parents[partner] < 0)
            {
                parents[partner] = count++;
                merged[parents[partner]] = Cells[partner];
            }
            parents[cell] = partner >= 0 ? parents[partner] : count++;
            merged[parents[cell]] = partner >= 0 ? merged[parents[cell]].With(Cells[cell]) : Cells[cell];
        }

        return Contract(merged[..count], parents);
    }

    private CellGraph Contract(Cell[] merged, int[] parents)
    {
        var firstChild = new int[merged.Length];
        var sibling = new int[Cells.Length];
        var place = new int[merged.Length];
        for (var cell = 0; cell < Cells.Length; cell++)
        {
            sibling[cell] = firstChild[parents[cell]];
            firstChild[parents[cell]] = cell + 1;
        }

        var newStarts = new int[merged.Length + 1];
        var newLinks = new Link[starts[Cells.Length]];
        var count = 0;
        for (var parent = 0; parent < merged.Length; parent++)
        {
            for (var child = firstChild[parent] - 1; child >= 0; child = sibling[child] - 1)
            {
                foreach (var link in LinksOf(child))
                {
                    var to = parents[link.To];
                    if (to == parent)
                        continue;
                    if (place[to] <= newStarts[parent])
                        place[to] = ++count;
                    ref var sum = ref newLinks[place[to] - 1];
                    sum = new Link(to, sum.Open || link.Open, sum.Length + link.Length);
                }
            }

            newStarts[parent + 1] = count;
        }

        return new CellGraph(merged, newStarts, newLinks);
    }

    /// <summary>
    /// The edge between two cells, with the cost of a border along it. Only an open one connects them.
    /// </summary>
    internal readonly record struct Link(int To, bool Open, double Length);
}
