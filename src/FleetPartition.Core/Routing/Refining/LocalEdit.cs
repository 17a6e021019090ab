using System.Runtime.InteropServices;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Refining;

/// <summary>
/// Compares ways to drive between two nodes of a path, by their cost plus the price of what they leave.
/// </summary>
internal sealed class LocalEdit(Assignment assignment, EditablePath path)
{
    /// <summary>An edit must gain this many swaths. Smaller gains would only make the passes wobble.</summary>
    private const double LeastGain = 0.02;

    private const int MostPoints = 8;

    private readonly Hatch hatch = assignment.Hatch;
    private readonly List<Vec> points = [];
    private readonly List<(int First, int Count, double AddedCost)> offers = [];
    private readonly List<Dash> bare = [];
    private readonly List<Dash> bareBefore = [];
    private Node from = path.First;
    private Node to = path.First;
    private int presentPoints;
    private double presentCost;

    /// <summary>Starts a comparison. Every segment between the two nodes must be working.</summary>
    public void Begin(Node first, Node last)
    {
        (from, to) = (first, last);
        points.Clear();
        offers.Clear();
        for (var node = from; node != to; node = node.Next!)
            points.Add(node.Point);
        points.Add(to.Point);
        presentPoints = points.Count;
        presentCost = CostOf(CollectionsMarshal.AsSpan(points));
    }

    /// <summary>Offers other points between the two nodes, unless they add more than some cost.</summary>
    public void Offer(double mostCost, params ReadOnlySpan<Vec> between)
    {
        var first = points.Count;
        points.Add(from.Point);
        foreach (var point in between)
            if (
                point.DistanceTo(points[^1]) > assignment.ShortestStep
                && (point != between[^1] || point.DistanceTo(to.Point) > assignment.ShortestStep)
            )
                points.Add(point);
        var endsApart = to.Point.DistanceTo(points[^1]) > assignment.ShortestStep;
        points.Add(to.Point);
        var added = CostOf(CollectionsMarshal.AsSpan(points)[first..]) - presentCost;
        if (endsApart && added < mostCost)
            offers.Add((first, points.Count - first, added));
        else
            points.RemoveRange(first, points.Count - first);
    }

    /// <summary>The offer that gains most at a price for uncovered area, and loses no more than an area.</summary>
    public Edit? Best(double price, double mostLoss = double.MaxValue)
    {
        if (offers.Count == 0)
            return null;
        Span<Capsule> present = stackalloc Capsule[presentPoints - 1];
        FillCapsules(CollectionsMarshal.AsSpan(points)[..presentPoints], present);
        var covered = path.Cover.UncoveredWithout(present, Bounds(), bare);
        var missedNow = hatch.Area(bare) - covered;

        Edit? best = null;
        var most = LeastGain * assignment.Swath;
        foreach (var (first, count, added) in offers)
        {
            var offer = CollectionsMarshal.AsSpan(points).Slice(first, count);
            var bearable = Math.Min(mostLoss, (-added - most) / price);
            var loss = AreaMissed(offer, enough: missedNow + bearable) - missedNow;
            var gain = -added - price * loss;
            if (loss > bearable || gain <= most || !IsInRoom(offer))
                continue;
            most = gain;
            best = new Edit(from, to, [.. offer[1..^1]], gain);
        }

        return best;
    }

    /// <summary>The uncovered area that a robot between the two nodes could reach with a small move.</summary>
    public double UncoveredNearby()
    {
        path.Cover.Uncovered(Bounds().Grown(assignment.Radius / 2), bareBefore);
        return hatch.Area(bareBefore);
    }

    public void Apply(Edit edit)
    {
        var purpose = Purpose.Link;
        for (var node = edit.From; node != edit.To; node = node.Next!)
            if (node.Purpose == Purpose.Track)
                purpose = Purpose.Track;
        path.Count(edit.From, edit.To, -1);
        edit.From.Purpose = purpose;
        EditablePath.Splice(edit.From, edit.To, edit.Between.Select(point => new Node(point, purpose)));
        path.Count(edit.From, edit.To, 1);
    }

    private double CostOf(ReadOnlySpan<Vec> way)
    {
        var before = from.Previous is null ? default : from.Point - from.Previous.Point;
        var after = to.Next is null ? default : to.Next.Point - to.Point;
        return Polyline.Cost(before, way, after, assignment.TurnCost, assignment.ShortestStep);
    }

    private Box Bounds()
    {
        var box = Box.Empty;
        foreach (var point in points)
        {
            var inHatch = hatch.ToHatch(point);
            box = box.With(new Box(inHatch.X, inHatch.Y, inHatch.X, inHatch.Y));
        }

        return box.Grown(assignment.Radius);
    }

    private bool IsInRoom(ReadOnlySpan<Vec> way)
    {
        for (var i = 1; i < way.Length; i++)
            if (!assignment.Room.Holds(way[i - 1], way[i]))
                return false;
        return true;
    }

    private void FillCapsules(ReadOnlySpan<Vec> way, Span<Capsule> capsules)
    {
        for (var i = 0; i < capsules.Length; i++)
            capsules[i] = hatch.CapsuleOf(way[i], way[i + 1], assignment.Radius);
    }

    /// <summary>
    /// How much a way misses of the ground that the rest of the path leaves, or infinity if that is more than enough.
    /// </summary>
    private double AreaMissed(ReadOnlySpan<Vec> way, double enough)
    {
        Span<Capsule> capsules = stackalloc Capsule[way.Length - 1];
        Span<Stretch> stretches = stackalloc Stretch[MostPoints];
        FillCapsules(way, capsules);
        var (row, count, missed) = (-1, 0, 0.0);
        foreach (ref var dash in CollectionsMarshal.AsSpan(bare))
        {
            if (dash.Row != row)
            {
                row = dash.Row;
                count = Cross(capsules, hatch.Level(row), stretches);
            }

            var reached = dash.From;
            var covered = 0.0;
            foreach (var stretch in stretches[..count])
            {
                var (begin, end) = (double.MaxNative(reached, stretch.From), double.MinNative(dash.To, stretch.To));
                if (end <= begin)
                    continue;
                covered += end - begin;
                reached = end;
            }

            missed += (dash.Length - covered) * hatch.Spacing;
            if (missed > enough)
                return double.PositiveInfinity;
        }

        return missed;
    }

    /// <summary>
    /// Fills in the stretches of a level that capsules cover, by where they begin, and returns their number.
    /// </summary>
    private static int Cross(ReadOnlySpan<Capsule> capsules, double level, Span<Stretch> stretches)
    {
        var count = 0;
        foreach (ref readonly var capsule in capsules)
        {
            if (level < capsule.Bottom || level >= capsule.Top)
                continue;
            var stretch = new Stretch(capsule.Left(level), capsule.Right(level));
            var place = count++;
            for (; place > 0 && stretches[place - 1].From > stretch.From; place--)
                stretches[place] = stretches[place - 1];
            stretches[place] = stretch;
        }

        return count;
    }
}

/// <summary>Other points between two nodes, and what they gain.</summary>
internal sealed record Edit(Node From, Node To, Vec[] Between, double Gain);
