using System.Runtime.InteropServices;
using FleetPartition.Core.Compact.Algebra;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Covering;

namespace FleetPartition.Core.Routing.Laying;

/// <summary>Lays evenly spaced passes over some ground, and ends each as soon as its strip is covered.</summary>
internal sealed class PassLayer(Assignment assignment)
{
    /// <summary>Passes a whole swath apart would leave hairlines of rounding between them.</summary>
    private const double WidestSpacing = 1 - 1e-5;

    /// <summary>
    /// The cost of leaving a square swath uncovered, in swaths: about what mending it costs elsewhere.
    /// </summary>
    private const double PriceOfGround = 14;

    /// <summary>A line is saved if the ground overhangs the others by at most this part of a swath.</summary>
    private const double MostOverhang = 0.6;

    /// <summary>
    /// A pass for less than this part of a square swath is not worth its turns, unless the region is tiny.
    /// </summary>
    private const double LeastGround = 0.15;

    private readonly Hatch hatch = assignment.Hatch;
    private readonly List<Stretch> inside = [];
    private readonly List<Run> runs = [];
    private Run[] openRuns = [];

    /// <summary>
    /// The cheapest passes in a direction. With a swath wider than the robot's they are only a sketch.
    /// </summary>
    public Cell Lay(List<Dash> ground, Vec direction, double swath)
    {
        var (low, high) = Extent(ground, direction);
        var widest = WidestSpacing * swath;
        var count = Math.Max(1, (int)Math.Ceiling((high - low) / widest));
        var even =
            count == 1
                ? new Lines(direction, (low + high) / 2, widest, 1)
                : new Lines(direction, low + widest / 2, (high - low - widest) / (count - 1), count);
        var best = Lay(ground, even, swath / 2);
        var overhang = high - low - (count - 1) * widest;
        if (count == 1 || overhang > MostOverhang * swath || !assignment.IsFine)
            return best;

        // Ground that ends in a point may not be worth its last pass.
        foreach (var below in (ReadOnlySpan<double>)[0, overhang / 2, overhang])
        {
            var fewer = new Lines(direction, low + below + widest / 2, widest, count - 1);
            if (
                OverhangCost(ground, fewer, swath / 2) < assignment.TurnCost + swath
                && Lay(ground, fewer, swath / 2) is var cell
                && cell.Cost < best.Cost
            )
                best = cell;
        }

        return best;
    }

    private (double Low, double High) Extent(List<Dash> ground, Vec direction)
    {
        var across = hatch.ToHatch(direction.Left);
        var (low, high) = (double.MaxValue, double.MinValue);
        foreach (ref var dash in CollectionsMarshal.AsSpan(ground))
        {
            var ofRow = across.Y * hatch.Level(dash.Row);
            var (one, other) = (ofRow + across.X * dash.From, ofRow + across.X * dash.To);
            low = double.MinNative(low, double.MinNative(one, other));
            high = double.MaxNative(high, double.MaxNative(one, other));
        }

        return (low, high);
    }

    private double OverhangCost(List<Dash> ground, Lines lines, double radius)
    {
        var across = hatch.ToHatch(lines.Direction.Left);
        var (low, high) = (lines.First - radius, lines.Offset(lines.Count - 1) + radius);
        var length = 0.0;
        foreach (ref var dash in CollectionsMarshal.AsSpan(ground))
        {
            var one = across.Y * hatch.Level(dash.Row) + across.X * dash.From;
            var other = one + across.X * dash.Length;
            var (least, most) = one < other ? (one, other) : (other, one);
            if (least < low || most > high)
                length +=
                    dash.Length * Math.Min(1, (Math.Max(0, low - least) + Math.Max(0, most - high)) / (most - least));
        }

        return PriceOfGround * length * hatch.Spacing / assignment.Swath;
    }

    private Cell Lay(List<Dash> ground, Lines lines, double radius)
    {
        assignment.Cancellation.ThrowIfCancellationRequested();
        var swath = assignment.Swath;
        var rowGap = hatch.Spacing / Math.Max(0.1, Math.Abs(hatch.Along.Cross(lines.Direction)));
        var unseen = assignment.IsFine ? 0 : rowGap;
        var cost = OverhangCost(ground, lines, radius);
        FindRuns(ground, lines, radius, swath + rowGap);
        var passes = new List<Pass>(runs.Count);
        foreach (var run in runs)
        {
            var area = run.Length * hatch.Spacing;
            var costOfLeaving = PriceOfGround * area / swath;
            if (area < LeastGround * Math.Min(swath * swath, 50 * assignment.Allowance))
            {
                cost += costOfLeaving;
                continue;
            }

            // A pass of no length would have no direction.
            var middle = (run.Begin + run.End) / 2;
            var half = Math.Max((run.End - run.Begin) / 2 + unseen, Math.Min(swath, run.To - run.From) / 20);
            cost += Math.Min(
                costOfLeaving,
                AddPasses(lines, new Pass(run.Line, middle - half, middle + half), unseen, passes)
            );
        }

        return new Cell(ground, lines, passes, cost);
    }

    /// <summary>
    /// Adds what the room holds of a pass, and returns the cost. Where it holds none, a wall is followed.
    /// </summary>
    private double AddPasses(Lines lines, Pass wanted, double unseen, List<Pass> passes)
    {
        var (swath, turnCost) = (assignment.Swath, assignment.TurnCost);
        var length = wanted.To - wanted.From;
        assignment.Room.Clip(lines.PointAt(wanted.Line, wanted.From), lines.PointAt(wanted.Line, wanted.To), inside);
        var first = passes.Count;
        foreach (var (from, to) in inside)
            if ((to - from) * length >= Math.Min(swath / 20, length / 2))
                passes.Add(new Pass(wanted.Line, wanted.From + from * length, wanted.From + to * length));
        if (passes.Count == first)
            return 1.5 * (length + swath + turnCost);

        var cost = length + swath + turnCost;
        cost += HookCost(passes[first].From - wanted.From - unseen) + HookCost(wanted.To - passes[^1].To - unseen);
        return cost + (passes.Count - first - 1) * (swath + 0.7 * turnCost);

        // About half of the wedges at the ends of passes are covered on the way to the next pass.
        double HookCost(double missing) =>
            Math.Min(Math.Max(0, missing - swath / 4), 2 * swath) * (0.3 + 0.05 * turnCost / swath);
    }

    /// <summary>Finds the stretches of each strip that hold ground, by line and then along it.</summary>
    private void FindRuns(List<Dash> ground, Lines lines, double radius, double gap)
    {
        var along = hatch.ToHatch(lines.Direction);
        var across = along.Left;
        var edgeReach = Reach(lines.Spacing / 2, radius);
        var open = Buffers.Cleared(ref openRuns, lines.Count);
        runs.Clear();
        foreach (ref var dash in CollectionsMarshal.AsSpan(ground))
        {
            var level = hatch.Level(dash.Row);
            var (low, high) = across.X >= 0 ? (dash.From, dash.To) : (dash.To, dash.From);
            var from = new Vec(along.X * low + along.Y * level, across.X * low + across.Y * level);
            var to = new Vec(along.X * high + along.Y * level, across.X * high + across.Y * level);
            var (first, last) = (lines.LineAt(from.Y), lines.LineAt(to.Y));
            var rate = first < last ? 1 / (to.Y - from.Y) : 0;
            var (x, reach, done) = (from.X, Reach(from.Y - lines.Offset(first), radius), 0.0);

            for (var line = first; line <= last; line++)
            {
                var part = line == last ? 1 : (lines.Offset(line) + lines.Spacing / 2 - from.Y) * rate;
                var nextX = from.X + (to.X - from.X) * part;
                var nextReach = line == last ? Reach(to.Y - lines.Offset(last), radius) : edgeReach;
                var piece = new Run
                {
                    Line = line,
                    From = double.MinNative(x, nextX),
                    To = double.MaxNative(x, nextX),
                    Begin = double.MinNative(x + reach, nextX + nextReach),
                    End = double.MaxNative(x - reach, nextX - nextReach),
                    Length = (part - done) * dash.Length,
                };

                // Rows cross a strip in order, so a piece nearly always joins the run before it.
                ref var run = ref open[line];
                if (run.Length > 0 && piece.From <= run.To + gap && piece.To >= run.From - gap)
                {
                    run.Add(piece);
                }
                else
                {
                    if (run.Length > 0)
                        runs.Add(run);
                    run = piece;
                }

                (x, reach, done) = (nextX, nextReach, part);
            }
        }

        foreach (var run in open)
            if (run.Length > 0)
                runs.Add(run);
        JoinRuns(gap);
    }

    private void JoinRuns(double gap)
    {
        var all = CollectionsMarshal.AsSpan(runs);
        all.Sort((one, other) => one.Line != other.Line ? one.Line - other.Line : one.From.CompareTo(other.From));
        var joined = 0;
        foreach (var run in all)
        {
            if (joined > 0 && all[joined - 1].Line == run.Line && run.From <= all[joined - 1].To + gap)
                all[joined - 1].Add(run);
            else
                all[joined++] = run;
        }

        CollectionsMarshal.SetCount(runs, joined);
    }

    /// <summary>How far ahead of its centre a disc covers, at an offset to the side.</summary>
    private static double Reach(double offset, double radius) =>
        Math.Sqrt(double.MaxNative(0, radius * radius - offset * offset));

    /// <summary>Ground in one strip, from From to To. A pass from Begin to End covers it.</summary>
    private record struct Run(int Line, double From, double To, double Begin, double End, double Length)
    {
        public void Add(in Run other)
        {
            From = double.MinNative(From, other.From);
            To = double.MaxNative(To, other.To);
            Begin = double.MinNative(Begin, other.Begin);
            End = double.MaxNative(End, other.End);
            Length += other.Length;
        }
    }
}
