using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.HertLumelsky;

/// <summary>ConvexDivide and NonConvexDivide: one cut through a convex piece and what hangs on it.</summary>
/// <remarks>
/// The paper lets the line L lie along a side. That cuts off no ground, but separates predecessors from their site.
/// <see cref="WithClearPivot"/> and <see cref="MergeIntoPredecessor"/> keep every cut across the piece.
/// </remarks>
internal sealed class PieceCutter(SweepLine line)
{
    /// <summary>An edge seen at an angle whose sine is less than this lies along the line of sight.</summary>
    private const double FlatSine = 1e-6;

    private enum Stop
    {
        /// <summary>The first line, from w1 to S1, already cuts off enough.</summary>
        AtFirstSite,

        /// <summary>The area right of the line overtook what its sites require.</summary>
        OnAnEdge,

        /// <summary>The line reached Sn in a piece that must serve all its sites, and is still short.</summary>
        AtLastSite,

        /// <summary>The line reached wm, and is still short.</summary>
        AtWm,
    }

    /// <summary>Cuts an area-complete piece with several sites into two area-complete pieces.</summary>
    public (Piece Right, Piece Left) ConvexDivide(List<Corner> w)
    {
        w = WithClearPivot(w);
        var (stop, k, required) = Sweep(w, isComplete: true);
        line.CasesReached |= stop switch
        {
            Stop.AtFirstSite => PaperCases.Convex1,
            Stop.OnAnEdge => PaperCases.Convex21,
            _ => PaperCases.Convex22,
        };
        var (cutOff, ls, le) = stop switch
        {
            Stop.AtFirstSite => CutOffSite(w, k, SweepLine.Clockwise),
            Stop.OnAnEdge => CutOffFromW1(w, required),
            _ => CutOffSite(w, k, SweepLine.CounterClockwise),
        };
        return (new Piece(cutOff, false), new Piece(SweepLine.Arc(w, le, ls), false));
    }

    /// <summary>
    /// Cuts a piece whose sites require more or less than it has. The edge to NextNeighbor stays with what is
    /// unsettled.
    /// </summary>
    public (Piece Right, Piece Left) NonConvexDivide(List<Corner> piece)
    {
        var w = WithClearPivot(piece);
        var (stop, k, required) = Sweep(w, isComplete: false);
        if (stop == Stop.AtWm)
            return LeadFirstSiteOut(piece);
        var (cutOff, ls, le) =
            stop == Stop.AtFirstSite ? CutOffSite(w, k, SweepLine.Clockwise) : CutOffFromW1(w, required);
        return (new Piece(cutOff, false), new Piece([.. SweepLine.Arc(w, 0, ls), .. w[le..]], true));
    }

    private static bool IsFlatPredecessor(List<Corner> w, int edge, Vec viewpoint)
    {
        if (w[edge].Behind is null)
            return false;
        var a = w[edge].Point;
        var b = w[(edge + 1) % w.Count].Point;
        return (b - a).Cross(viewpoint - a)
            <= FlatSine * a.DistanceTo(b) * Math.Max(viewpoint.DistanceTo(a), viewpoint.DistanceTo(b));
    }

    private static int SiteCount(List<Corner> w) => w.Sum(corner => corner.Sites.Length);

    /// <summary>Moves w1 into the closing edge if a predecessor lies along a side that w1 is on.</summary>
    private static List<Corner> WithClearPivot(List<Corner> w)
    {
        for (var edge = 0; edge < w.Count; edge++)
            if (IsFlatPredecessor(w, edge, w[0].Point))
                return [new Corner(Vec.Lerp(w[0].Point, w[^1].Point, 1.0 / (SiteCount(w) + 1))), .. w];
        return w;
    }

    /// <summary>
    /// Moves Le from the first site counter-clockwise, with Ls at w1. Returns where it stopped, and what the sites
    /// passed require.
    /// </summary>
    private (Stop Stop, int K, double Required) Sweep(List<Corner> w, bool isComplete)
    {
        double area = 0;
        double required = 0;
        var last = w.FindLastIndex(corner => !corner.Sites.IsEmpty);
        for (var k = 0; k < w.Count; k++)
        {
            if (required == 0 && !w[k].Sites.IsEmpty && area >= w[k].Sites.Span[0].AreaRequired - line.Tolerance)
                return (Stop.AtFirstSite, k, 0);
            if (isComplete && k == last)
                return (Stop.AtLastSite, k, required);
            foreach (var site in w[k].Sites.Span)
                required += site.AreaRequired;
            area += line.Gain(w, w[0].Point, k);

            // To stop at wm itself would leave nothing of the edge to NextNeighbor.
            if (required > 0 && area >= required + (k + 2 < w.Count ? -line.Tolerance : line.Tolerance))
                return (Stop.OnAnEdge, k, required);
        }

        return (Stop.AtWm, 0, required);
    }

    /// <summary>Cuts off the sites before Le, and takes them out of W.</summary>
    private (List<Corner> CutOff, int Ls, int Le) CutOffFromW1(List<Corner> w, double required)
    {
        var ls = 0;
        var le = line.Turn(w, ref ls, SweepLine.CounterClockwise, required);
        var right = SweepLine.Arc(w, ls, le);
        right[^1] = right[^1] with { Sites = default };
        w[ls] = w[ls] with { Sites = default };
        return (right, ls, le);
    }

    /// <summary>
    /// Turns the line about the first or the last site until it cuts off that site's area alone, and takes the site out
    /// of W.
    /// </summary>
    private (List<Corner> CutOff, int Ls, int Le) CutOffSite(List<Corner> w, int k, int direction)
    {
        var clockwise = direction == SweepLine.Clockwise;
        var sites = w[k].Sites;
        var site = clockwise ? sites[..1] : sites[^1..];
        w[k] = w[k] with { Sites = clockwise ? sites[1..] : sites[..^1] };
        var viewpoint = w[k].Point;
        if (
            (clockwise ? Enumerable.Range(0, k) : Enumerable.Range(k, w.Count - k)).Any(edge =>
                IsFlatPredecessor(w, edge, viewpoint)
            )
        )
            k = MergeIntoPredecessor(w, k, clockwise);

        var end = line.Turn(w, ref k, direction, site.Span[0].AreaRequired);
        var (ls, le) = clockwise ? (end, k) : (k, end);
        var cutOff = SweepLine.Arc(w, ls, le);
        cutOff[0] = cutOff[0] with { Sites = site };
        cutOff[^1] = cutOff[^1] with { Sites = default };
        return (cutOff, ls, le);
    }

    /// <summary>
    /// Makes all that lies between a site and w1 one predecessor, behind an edge that the site faces. Returns the
    /// site's new index.
    /// </summary>
    private int MergeIntoPredecessor(List<Corner> w, int k, bool clockwise)
    {
        var edge = clockwise ? k - 1 : k;
        if (w[edge].Behind is { } beside)
        {
            var middle = Vec.Lerp(w[edge].Point, w[(edge + 1) % w.Count].Point, 0.5);
            w.Insert(edge + 1, new Corner(middle, clockwise ? null : beside));
            w[edge] = w[edge] with { Behind = clockwise ? beside : null };
            k += clockwise ? 1 : 0;
        }

        var (from, to) = clockwise ? (0, k - 1) : (k + 1, 0);
        var folded = SweepLine.Arc(w, from, to);
        w[from] = w[from] with { Behind = new PredPoly(line.Area(folded)) { W = folded } };
        w.RemoveRange(from + 1, folded.Count - 2);
        return clockwise ? 2 : k;
    }

    /// <summary>
    /// Case 2: the line from a point t of the edge to NextNeighbor gives the first site its own way out.
    /// </summary>
    private (Piece Right, Piece Left) LeadFirstSiteOut(List<Corner> w)
    {
        line.CasesReached |= PaperCases.NonConvex2;
        var k = w.FindIndex(corner => !corner.Sites.IsEmpty);
        var t = new Corner(Vec.Lerp(w[0].Point, w[^1].Point, 1.0 / Math.Max(2, SiteCount(w))));
        List<Corner> right = [.. w[..k], new Corner(w[k].Point, null, w[k].Sites[..1]), t];
        List<Corner> left = [t, w[k] with { Sites = w[k].Sites[1..] }, .. w[(k + 1)..]];
        return (new Piece(right, true), new Piece(left, true));
    }
}

/// <summary>A convex polygon with its sites and predecessors. Without a NextNeighbor, it is area-complete.</summary>
internal readonly record struct Piece(List<Corner> W, bool HasNextNeighbor);
