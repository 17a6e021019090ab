using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Compact.Seeding;

/// <summary>A line with the claims on either side of it, and an estimate of what it and the later cuts cost.</summary>
internal sealed record StraightCut(Line Line, int[] Left, int[] Right, double Cost);

/// <summary>Finds lines that have just the work and the starts of some claims on their left.</summary>
internal sealed class CutFinder(Subproblem subproblem, SeededRandom random, SearchBudget budget)
{
    /// <summary>Parallel lines are tried in this many directions, beginning with that of the longest wall.</summary>
    private const int Directions = 8;

    /// <summary>A line that turns about a point is sampled at this many angles, to bracket those that fit.</summary>
    private const int TurningSamples = 12;

    /// <summary>At most so many sizes of the left group are tried, those nearest to half.</summary>
    private const int MostGroupSizes = 3;

    private const int MostGroupSizesAlongSweep = 24;
    private const int MostCutsAlongSweep = 4;
    private const int SecantSteps = 6;
    private const int MostRootSteps = 80;

    /// <summary>The part of the work by which a cut may be off. The relaxer corrects that.</summary>
    private const double LargestResidual = 1e-7;

    /// <summary>A line nearer to a start than half a lane costs up to this many sides.</summary>
    private const double NearStartPrice = 0.5;

    /// <summary>
    /// A cut that cannot be exact may be off by about this part of one claim. Its cost counts so many times.
    /// </summary>
    private const double InexactShare = 0.1;

    private const double InexactPrice = 10;

    private readonly double onLine = Math.Max(1e-13, 4 * subproblem.Clearance);
    private Edge[] outline = [];
    private double[] terms = [];

    /// <summary>The ground's work over that of its claims. It is 1 unless an earlier cut was not exact.</summary>
    private double workFactor;

    public IEnumerable<StraightCut> CheapestFirst(Edge[] ground, int[] claims)
    {
        outline = ground;
        terms = Array.ConvertAll(ground, edge => subproblem.Density.Edge(edge.From, edge.To));
        workFactor = terms.Sum() / claims.Sum(claim => subproblem.Claims[claim].Work);

        // Strips along the sweep direction cost the same in whatever order they are cut, so any such cut will do.
        random.Shuffle(claims);
        IEnumerable<StraightCut> alongSweep = subproblem.Cost.Preferences.Sweep is { } sweep
            ? Parallel(sweep, claims, MostGroupSizesAlongSweep).Take(MostCutsAlongSweep)
            : [];
        return alongSweep.Concat(InAnyDirection(claims));
    }

    private IEnumerable<StraightCut> InAnyDirection(int[] claims)
    {
        var longest = outline.MaxBy(edge => edge.Length);
        var first = (longest.To - longest.From).Unit;
        List<StraightCut> cuts =
        [
            .. Enumerable
                .Range(0, Directions)
                .SelectMany(i => Parallel(Turned(first, Math.PI * i / Directions), claims, MostGroupSizes)),
        ];
        cuts.AddRange(Turning(claims));
        foreach (var cut in cuts.OrderBy(cut => cut.Cost))
            yield return cut;
    }

    private static Vec Turned(Vec direction, double angle) =>
        direction * Math.Cos(angle) + direction.Left * Math.Sin(angle);

    private static IEnumerable<int> GroupSizes(int count, int most) =>
        Enumerable.Range(1, count - 1).OrderBy(size => Math.Abs(2 * size - count)).Take(most);

    /// <summary>Slides a line sideways, between the starts of the two groups.</summary>
    private IEnumerable<StraightCut> Parallel(Vec direction, int[] claims, int mostSizes)
    {
        var highest = outline.Max(edge => direction.Cross(edge.From));
        var lowest = outline.Min(edge => direction.Cross(edge.From));
        double? HeightOf(int claim) => subproblem.Claims[claim].Anchor is { } start ? direction.Cross(start) : null;
        Line At(double height) => new(direction.Left * height, direction, onLine);

        // Free robots fill up whichever side needs them, so they stand in the middle of the order.
        int[] anchored = [.. claims.Where(claim => HeightOf(claim) is not null).OrderByDescending(HeightOf)];
        int[] order =
        [
            .. anchored[..(anchored.Length / 2)],
            .. claims.Except(anchored),
            .. anchored[(anchored.Length / 2)..],
        ];
        foreach (var size in GroupSizes(claims.Length, mostSizes))
        {
            var top = order[..size].Min(HeightOf) ?? highest;
            var bottom = order[size..].Max(HeightOf) ?? lowest;
            var work = WorkOf(order[..size]);
            var root = bottom < top ? Root(height => Measure(At(height)).Work - work, bottom, top) : null;
            if (root is { } height && Priced(At(height), order, size) is { } cut)
                yield return cut;
        }
    }

    /// <summary>
    /// Turns a line while it keeps so many starts on its left. For a row of docks or a shared start, this is what makes
    /// fans.
    /// </summary>
    private IEnumerable<StraightCut> Turning(int[] claims)
    {
        if (Array.Exists(claims, claim => subproblem.Claims[claim].Anchor is null))
            yield break;
        Vec StartOf(int claim) => subproblem.Claims[claim].Anchor!.Value;
        var farthest = claims.Select(StartOf).MaxBy(StartOf(claims[0]).DistanceTo);
        var row = farthest == StartOf(claims[0]) ? new Vec(1, 0) : (farthest - StartOf(claims[0])).Unit;

        var extent = outline.Max(edge => edge.From.DistanceTo(farthest));
        var slightTurn = InexactShare * claims.Min(claim => Math.Pow(subproblem.Claims[claim].TargetSide / extent, 2));

        foreach (var size in GroupSizes(claims.Length, MostGroupSizes))
        {
            (Line Line, int[] Order) At(double angle)
            {
                budget.Spend(0.1 * claims.Length);
                var direction = Turned(row, angle);
                int[] order = [.. claims.OrderByDescending(claim => direction.Cross(StartOf(claim)))];
                return (
                    new Line(Vec.Lerp(StartOf(order[size - 1]), StartOf(order[size]), 0.5), direction, onLine),
                    order
                );
            }

            double Excess(double angle)
            {
                var (line, order) = At(angle);
                return Measure(line).Work - WorkOf(order[..size]);
            }

            double AngleOf(int sample) => Math.Tau * sample / TurningSamples;
            double[] excess = [.. Enumerable.Range(0, TurningSamples + 1).Select(sample => Excess(AngleOf(sample)))];
            for (var i = 0; i < TurningSamples; i++)
            {
                if (Root(Excess, (AngleOf(i), excess[i]), (AngleOf(i + 1), excess[i + 1])) is not { } angle)
                    continue;
                var (line, order) = At(angle);
                if (Priced(line, order, size) is { } cut)
                {
                    yield return cut;
                    continue;
                }

                // The line runs along the row, through the starts. Turned a little, it parts them and is nearly right.
                var (turned, turnedOrder) = At(angle + slightTurn);
                if (Priced(turned, turnedOrder, size) is { } inexact)
                    yield return inexact with
                    {
                        Cost = inexact.Cost * InexactPrice,
                    };
            }
        }
    }

    private double WorkOf(int[] claims) => workFactor * claims.Sum(claim => subproblem.Claims[claim].Work);

    private (double Work, double Length) Measure(Line line)
    {
        budget.Spend(0.15 + 0.005 * outline.Length + 4 * subproblem.Density.CostOfEdge);
        return line.MeasureLeft(outline, terms, subproblem.Density);
    }

    private double? Root(Func<double, double> excess, double one, double other) =>
        Root(excess, (one, excess(one)), (other, excess(other)));

    /// <summary>
    /// Where the excess is 0, by the Illinois method. Null if the two ends do not bracket that, or the excess jumps
    /// over it.
    /// </summary>
    private double? Root(Func<double, double> excess, (double At, double Excess) one, (double At, double Excess) other)
    {
        var tolerance = subproblem.Tolerance / 20;
        if (Math.Abs(one.Excess) <= subproblem.Tolerance)
            return one.At;
        if (one.Excess > 0 == other.Excess > 0)
            return null;
        for (var step = 0; step < MostRootSteps && Math.Abs(other.Excess) > tolerance; step++)
        {
            // On long thin ground the work jumps within a small angle, where only bisection makes progress.
            var secant = other.At - other.Excess * (other.At - one.At) / (other.Excess - one.Excess);
            var next = step >= SecantSteps && step % 2 == 0 ? (one.At + other.At) / 2 : secant;
            var nextExcess = excess(next);
            one = nextExcess > 0 == other.Excess > 0 ? (one.At, one.Excess / 2) : other;
            other = (next, nextExcess);
        }

        return Math.Abs(other.Excess) < LargestResidual * subproblem.Work ? other.At : null;
    }

    /// <returns>Null if a start is on the wrong side.</returns>
    private StraightCut? Priced(Line line, int[] order, int size)
    {
        var cost =
            Measure(line).Length * subproblem.Cost.OfDirection(line.Direction).Value
            + LaterCuts(order[..size])
            + LaterCuts(order[size..]);
        for (var i = 0; i < order.Length; i++)
        {
            var claim = subproblem.Claims[order[i]];
            if (claim.Anchor is not { } start || (claim.SharesAnchor && start == line.Origin))
                continue;
            var distance = i < size ? line.Height(start) : -line.Height(start);
            if (distance <= 0)
                return null;
            cost += NearStartPrice * claim.TargetSide * Math.Max(0, 1 - 2 * distance / claim.LaneWidth);
        }

        return new StraightCut(line, order[..size], order[size..], cost);
    }

    /// <summary>The length of the borders that would divide a square into blocks for these claims.</summary>
    private double LaterCuts(int[] claims)
    {
        var sides = Array.ConvertAll(claims, claim => subproblem.Claims[claim].TargetSide);
        return 2 * (sides.Sum() - Math.Sqrt(sides.Sum(side => side * side)));
    }
}
