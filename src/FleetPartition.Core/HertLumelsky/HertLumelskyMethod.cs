using FleetPartition.Core.Cells;
using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.HertLumelsky;

/// <summary>
/// The anchored area partition of Hert and Lumelsky, "Polygon Area Decomposition for Multiple-Robot Workspace Division"
/// (1998).
/// </summary>
/// <remarks>
/// Shares are exact and each region holds its start. A convex plot with no start inside it gets convex regions.
/// Elsewhere regions can be jagged, thin, or in pieces that meet at points.</remarks>
internal static class HertLumelskyMethod
{
    /// <summary>The rounding of one triangle's area in the local frame.</summary>
    public const double AreaRounding = 2e-16;

    /// <summary>
    /// Pieces turn clearly where a diagonal ends, so that nothing lies in line with the edge to NextNeighbor.
    /// </summary>
    private const double LeastTurn = 1e-4;

    /// <summary>Points placed on points placed on an edge drift from it by up to this.</summary>
    private const double Drift = 1e-14;

    /// <summary>
    /// A cut passes through a vertex that misses its area by less than this part of the plot, and so leaves no sliver.
    /// </summary>
    private const double TieOfArea = 1e-12;

    /// <summary>Starts on the boundary must be vertices of the plot. Each attempt ends in another piece.</summary>
    public static Vec[][][] Divide(Plot plot, int attempt, CancellationToken cancellation) =>
        Divide(plot, attempt, out _, cancellation);

    public static Vec[][][] Divide(Plot plot, int attempt, out PaperCases casesReached, CancellationToken cancellation)
    {
        var area = plot.Rings.Sum(ring => plot.Density.Ring(ring));
        var places = PlaceSites(plot);
        var sites = Enumerable
            .Range(0, places.Length)
            .GroupBy(i => places[i])
            .ToDictionary(
                group => group.Key,
                group => group.Select(i => new SiteDemand(i, plot.Sites[i].Share * area)).ToArray()
            );
        HashSet<Vec> pinned = [.. plot.Rings.SelectMany(ring => ring)];
        Vec[] interior = [.. sites.Keys.Where(pinned.Add)];

        var gap = Math.Max(2 * plot.Resolution, 10 * Drift);
        var tolerance = Math.Min(
            TieOfArea * area + plot.Resolution * Math.Sqrt(area),
            area * plot.Sites.Min(site => site.Share) / 100
        );
        var line = new SweepLine(plot.Density, tolerance)
        {
            CasesReached = interior.Length > 0 ? PaperCases.InteriorSite : PaperCases.None,
        };
        var assignment = new Assignment(places.Length, line, cancellation);

        var cells = ConvexDecomposition.Of(plot.Rings, interior, LeastTurn, 4 * gap, cancellation);
        var (order, nextNeighbor) = PieceOrder.OrderPieces(cells, RootPlace(plot, places, attempt), cancellation);
        var pieces = new PieceBuilder(cells, order, nextNeighbor, sites, attempt);
        foreach (var piece in order)
            pieces.SetRemainders(piece, assignment.Divide(pieces.Build(piece)));

        casesReached = line.CasesReached;

        // Welding keeps rounding from folding a sliver, but can shut the lane to a start in a crack. Later attempts
        // weld less.
        return Unite(assignment.Polygons, pinned, Math.Max(gap / (1 << (2 * attempt)), 10 * Drift), cancellation);
    }

    /// <summary>
    /// A free robot becomes a site at a vertex of the shell. They are spread along it as their shares are.
    /// </summary>
    private static Vec[] PlaceSites(Plot plot)
    {
        var shell = plot.Rings[0];
        var distances = new double[shell.Length + 1];
        for (var i = 0; i < shell.Length; i++)
            distances[i + 1] = distances[i] + shell[i].DistanceTo(shell[(i + 1) % shell.Length]);
        var free = plot.Sites.Sum(site => site.Start is null ? site.Share : 0);
        var passed = 0.0;
        return Array.ConvertAll(plot.Sites, site => site.Start ?? OnShell(site.Share));

        Vec OnShell(double share)
        {
            var found = Array.BinarySearch(distances, (passed + share / 2) / free * distances[^1]);
            passed += share;
            return shell[(found < 0 ? ~found : found) % shell.Length];
        }
    }

    /// <summary>Pseudo-sites travel towards the last piece, so lanes are fewest when it lies among the sites.</summary>
    private static Vec RootPlace(Plot plot, Vec[] places, int attempt) =>
        attempt switch
        {
            0 => places.Aggregate((sum, place) => sum + place) / places.Length,
            1 => plot.Rings[0][0],
            _ => plot.Rings[0][plot.Rings[0].Length / 2],
        };

    /// <summary>Joins each site's convex polygons, and gives neighbours the same vertices.</summary>
    private static Vec[][][] Unite(
        List<Vec[]>[] polygons,
        HashSet<Vec> pinned,
        double gap,
        CancellationToken cancellation
    )
    {
        var graph = new EdgeGraph(polygons, cancellation);
        Welder.Weld(graph, gap, pinned.Contains, cancellation);
        Welder.Straighten(graph, Drift, pinned.Contains);
        return Array.ConvertAll(Assembler.Assemble(graph, cancellation), region => region.Rings);
    }
}
