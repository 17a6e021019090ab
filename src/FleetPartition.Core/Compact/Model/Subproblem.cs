using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;

namespace FleetPartition.Core.Compact.Model;

/// <summary>
/// Connected ground and the claims on it: the whole plot, or the union of a few regions that are cut again.
/// </summary>
internal sealed class Subproblem
{
    /// <summary>The share error aimed for. It leaves most of the promised 1e-9 to rounding.</summary>
    private const double ShareTolerance = 2e-11;

    /// <summary>The rounding error of a sum of edge terms of size 1.</summary>
    private const double SummingNoise = 4e-16;

    /// <summary>
    /// Borders keep this many resolutions from everything else, so that rounding cannot make them cross.
    /// </summary>
    private const double ClearanceInResolutions = 4;

    /// <summary>Too near to mesh between, and a hundredth of what a start may miss its region by.</summary>
    private const double SmallestMeshedDistance = 1e-11;

    private readonly Subproblem whole;

    public Subproblem(Edge[] outline, Claim[] claims, Density density, double resolution, CostPreferences preferences)
        : this(outline, claims, density, resolution, preferences, null) { }

    private Subproblem(
        Edge[] outline,
        Claim[] claims,
        Density density,
        double resolution,
        CostPreferences preferences,
        Subproblem? whole
    )
    {
        Outline = outline;
        Claims = claims;
        Density = density;
        Resolution = resolution;
        this.whole = whole ?? this;
        Corners = new PointIndex(outline.Length);
        foreach (var (from, to) in outline)
        {
            Corners.Add(from);
            Area += (from.X - to.X) * (from.Y + to.Y) / 2;
        }

        var anchors = new List<Vec>();
        foreach (var claim in claims)
        {
            Work += claim.Work;
            if (claim.Anchor is { } anchor)
                anchors.Add(anchor);
        }

        Anchors = [.. anchors];
        Cost = new LayoutCost(
            Math.Sqrt(Area / claims.Length),
            Array.Exists(claims, claim => claim.Previous is not null),
            preferences
        );
    }

    public Edge[] Outline { get; }

    /// <summary>The outline's vertices. They never move.</summary>
    public PointIndex Corners { get; }

    public Claim[] Claims { get; }

    public Vec[] Anchors { get; }

    /// <summary>The width of the narrowest robot.</summary>
    public double NarrowestLane => Claims.Min(claim => claim.LaneWidth);

    public Density Density { get; }

    public double Area { get; }

    public double Work { get; }

    /// <summary>The work in a unit of area, on average over the whole plot.</summary>
    public double MeanDensity => whole.Work / whole.Area;

    /// <summary>How far a region's work may be from its claim.</summary>
    public double Tolerance => ShareTolerance * whole.Work + SummingNoise;

    /// <summary>The least distance between a border and anything that it does not touch.</summary>
    public double Clearance => Math.Max(ClearanceInResolutions * Resolution, SummingNoise);

    /// <summary>How far a new vertex can move when it is rounded to the caller's coordinates.</summary>
    public double Resolution { get; }

    /// <summary>Given points nearer than this are taken as one.</summary>
    public double SamePoint => SamePointAt(Resolution);

    public LayoutCost Cost { get; }

    /// <summary>
    /// The most border edges in a layout that is shaped: several times what ordinary maps need. A larger one only has
    /// its shares corrected.
    /// </summary>
    public int MostShapedEdges =>
        Math.Min(400 * Claims.Length + 10 * Outline.Length, 15_000 + 40 * Claims.Length + 3 * Outline.Length);

    /// <summary>True if some robot has a region in a plan in force.</summary>
    public bool IsReplan => Cost.MovingPrice > 0;

    public static double SamePointAt(double resolution) =>
        Math.Max(SmallestMeshedDistance, ClearanceInResolutions * resolution);

    /// <summary>
    /// True for a vertex of the workspace, as opposed to one of a border with a region outside the subproblem.
    /// </summary>
    public bool IsWorkspaceVertex(Vec point) => whole.Corners.IndexOf(point) >= 0;

    /// <summary>The same ground, with its work shared between the claims in other proportions.</summary>
    public Subproblem WithShares(IReadOnlyList<double> shares)
    {
        var total = shares.Sum();
        Claim[] claims =
        [
            .. Claims.Zip(shares, (claim, share) =>
                claim with
                {
                    Work = Work * share / total,
                    TargetSide = Math.Sqrt(Area * share / total),
                }
            ),
        ];
        return new Subproblem(Outline, claims, Density, Resolution, Cost.Preferences, whole);
    }

    /// <summary>The same claims on nearly the same ground, as a whole plot of its own.</summary>
    public Subproblem WithOutline(Edge[] outline)
    {
        var factor = outline.Sum(edge => Density.Edge(edge.From, edge.To)) / Work;
        return new Subproblem(
            outline,
            Array.ConvertAll(Claims, claim => claim with { Work = claim.Work * factor }),
            Density,
            Resolution,
            Cost.Preferences,
            null
        );
    }

    /// <summary>The same problem with lanes aimed at a multiple of their width.</summary>
    public Subproblem WithLanesScaled(double factor) =>
        new(
            Outline,
            Array.ConvertAll(Claims, claim => claim with { LaneWidth = claim.LaneWidth * factor }),
            Density,
            Resolution,
            Cost.Preferences,
            whole
        );

    public Subproblem WithMovingPriceScaled(double factor) =>
        new(Outline, Claims, Density, Resolution, Cost.Preferences with { MovingFactor = factor }, whole);

    /// <summary>The subproblem that some regions of a layout make together.</summary>
    public Subproblem Around(Layout layout, int[] group)
    {
        var edges = new HashSet<Edge>();
        foreach (var member in group)
            edges.UnionWith(layout[member]);
        var outline = new List<Edge>(edges.Count);
        foreach (var member in group)
        foreach (var edge in layout[member])
            if (!edges.Contains(edge.Reversed))
                outline.Add(edge);
        return new Subproblem(
            [.. outline],
            Array.ConvertAll(group, member => Claims[member]),
            Density,
            Resolution,
            Cost.Preferences,
            whole
        );
    }
}
