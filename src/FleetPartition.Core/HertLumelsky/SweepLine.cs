using FleetPartition.Core.Dividing;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.HertLumelsky;

/// <summary>Turns the line L about one end until it cuts off a given area, predecessors included.</summary>
/// <param name="density">What "area" means.</param>
/// <param name="tolerance">An area that misses by no more than this is met.</param>
internal sealed class SweepLine(Density density, double tolerance)
{
    public const int CounterClockwise = 1;
    public const int Clockwise = -1;

    /// <summary>
    /// Cases 1.1 and 1.2 attach a whole predecessor to a part of its edge. If that part is less than this, case 1.3 is
    /// used.
    /// </summary>
    private const double LeastAttachedPart = 0.1;

    /// <summary>
    /// Each step gains the digits by which the density is constant over the triangle: all of them on a plane.
    /// </summary>
    private const int MostInterpolationSteps = 60;

    private readonly Queue<Division> divisions = new();

    public double Tolerance => tolerance;

    public PaperCases CasesReached { get; set; }

    /// <summary>
    /// The polygon from one point of W counter-clockwise to another, closed by the line between them.
    /// </summary>
    public static List<Corner> Arc(List<Corner> w, int from, int to)
    {
        var arc = new List<Corner>((to - from + w.Count) % w.Count + 2);
        for (var i = from; i != to; i = (i + 1) % w.Count)
            arc.Add(w[i]);
        arc.Add(w[to] with { Behind = null });
        return arc;
    }

    /// <summary>
    /// What the line about <paramref name="pivot"/> gains along one edge: a triangle, and what lies behind the edge.
    /// </summary>
    public double Gain(List<Corner> w, Vec pivot, int edge) =>
        density.Triangle(pivot, w[edge].Point, w[(edge + 1) % w.Count].Point) + (w[edge].Behind?.Area ?? 0);

    public double Area(List<Corner> w)
    {
        var area = 0.0;
        for (var i = 0; i < w.Count; i++)
            area += density.Edge(w[i].Point, w[(i + 1) % w.Count].Point) + (w[i].Behind?.Area ?? 0);
        return area;
    }

    /// <summary>
    /// Returns where the moving end stops, and adds that point to W if it is new. The pivot's index follows it.
    /// </summary>
    public int Turn(List<Corner> w, ref int pivot, int direction, double required)
    {
        var end = TurnOnce(w, ref pivot, direction, required);
        while (divisions.TryDequeue(out var division))
            DividePredecessor(division);
        return end;
    }

    private int TurnOnce(List<Corner> w, ref int pivot, int direction, double shortfall)
    {
        for (var at = pivot; ; )
        {
            var next = (at + direction + w.Count) % w.Count;
            var edge = direction == CounterClockwise ? at : next;
            var gain = Gain(w, w[pivot].Point, edge);
            if (gain > shortfall + tolerance)
            {
                StopOnEdge(w, edge, w[pivot].Point, direction, shortfall);
                if (pivot > edge)
                    pivot++;
                return edge + 1;
            }

            shortfall -= gain;
            if (shortfall <= tolerance || next == pivot)
                return next == pivot ? at : next;
            at = next;
        }
    }

    /// <summary>Finds t on the edge (t1, t2) of the triangle T, and settles who gets PredPoly(CP, (t1, t2)).</summary>
    private void StopOnEdge(List<Corner> w, int edge, Vec t3, int direction, double shortfall)
    {
        var forwards = direction == CounterClockwise;
        var a = w[edge].Point;
        var b = w[(edge + 1) % w.Count].Point;
        var (t1, t2) = forwards ? (a, b) : (b, a);
        var triangle = density.Triangle(t3, a, b);
        var behind = w[edge].Behind;
        PredPoly? taken = null;
        PredPoly? kept = null;
        double along;
        if (behind is null || shortfall < (1 - LeastAttachedPart) * triangle)
        {
            CasesReached |= behind is null ? PaperCases.None : PaperCases.NonConvex11;
            along = Interpolate(shortfall, 0);
            kept = behind;
        }
        else if (shortfall - behind.Area > LeastAttachedPart * triangle)
        {
            CasesReached |= PaperCases.NonConvex12;
            along = Interpolate(shortfall - behind.Area, 0);
            taken = behind;
        }
        else
        {
            // The paper puts the pseudo-site anywhere on the edge. Here each side gets the same part of the edge as of
            // the predecessor's area, so its part stays wide however often the predecessor is divided.
            CasesReached |= PaperCases.NonConvex13;
            along = Interpolate(shortfall, behind.Area);
            var pseudoSiteArea = along * behind.Area;
            if (pseudoSiteArea <= 2 * tolerance)
                kept = behind;
            else if (behind.Area - pseudoSiteArea <= 2 * tolerance)
                taken = behind;
            else
            {
                taken = new PredPoly(pseudoSiteArea);
                kept = new PredPoly(behind.Area - pseudoSiteArea);
            }
        }

        var t = Vec.Lerp(t1, t2, along);
        var (first, second) = forwards ? (taken, kept) : (kept, taken);
        w[edge] = w[edge] with { Behind = first };
        w.Insert(edge + 1, new Corner(t, second));
        if (behind is not null && first is not null && second is not null)
            divisions.Enqueue(new Division(behind, t, first, second));

        double Interpolate(double wanted, double spread)
        {
            double low = 0;
            double high = 1;
            var guess = Math.Clamp(wanted / (triangle + spread), 0, 1);
            for (var step = 0; step < MostInterpolationSteps; step++)
            {
                var excess = direction * density.Triangle(t3, t1, Vec.Lerp(t1, t2, guess)) + guess * spread - wanted;
                if (Math.Abs(excess) <= HertLumelskyMethod.AreaRounding)
                    break;
                if (excess < 0)
                    low = guess;
                else
                    high = guess;
                guess -= excess / (triangle + spread);
                if (!(guess > low && guess < high))
                    guess = (low + high) / 2;
            }

            return guess;
        }
    }

    /// <summary>
    /// Case 1.3: divides a predecessor by a line from the pseudo-site PS, so that each part keeps its side of the edge.
    /// </summary>
    private void DividePredecessor(Division division)
    {
        List<Corner> w = [new Corner(division.PseudoSite), .. division.Whole.W];
        var pivot = 0;
        var end = TurnOnce(w, ref pivot, CounterClockwise, division.First.Area);
        division.First.W = end > 0 ? [.. Arc(w, 1, end), w[0]] : [w[0]];
        division.Second.W = [w[0], .. w[end..]];
    }

    private sealed record Division(PredPoly Whole, Vec PseudoSite, PredPoly First, PredPoly Second);
}
