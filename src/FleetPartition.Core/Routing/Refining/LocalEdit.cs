using System.Runtime.InteropServices;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Covering;

namespace FleetPartition.Core.Routing.Refining;

/// <summary>
/// Compares ways to drive between two nodes of a path, by their cost plus the price of what they leave.
/// </summary>
internal sealed class LocalEdit(Assignment assignment, EditablePath path)
{
    /// <summary>An edit must gain this many swaths. Smaller gains would only make the passes wobble.</summary>
    private const double LeastGain = 0.02;

    /// <summary>The cost of a step that is too short to drive, in swaths. Only ground in great need pays for one.</summary>
    private const double ShortStepCost = 10;

    private const int MostPoints = 8;

    private readonly Hatch hatch = assignment.Hatch;
    private readonly List<Vec> points = [];
    private readonly List<(int First, int Count, double AddedCost)> offers = [];
    private readonly List<Dash> bare = [];
    private readonly List<Dash> bareBefore = [];
    private readonly List<Edge> walls = [];
    private readonly List<Stretch> stretches = [];
    private readonly Footprint[] footprints = new Footprint[MostPoints];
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
        var around = Box.Of(CollectionsMarshal.AsSpan(points));
        assignment.Tool.FindWalls(around.Centre, around.Centre, around.Size / 2 + assignment.Radius, walls);
        var present = FootprintsOf(CollectionsMarshal.AsSpan(points)[..presentPoints]);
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
        var cost = assignment.Steering.Cost(before, way, after);
        for (var i = 1; i < way.Length; i++)
            if ((way[i] - way[i - 1]).LengthSquared < assignment.LeastStep * assignment.LeastStep)
                cost += ShortStepCost * assignment.Swath;
        return cost;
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

    /// <summary>They hold until the next call.</summary>
    private ReadOnlySpan<Footprint> FootprintsOf(ReadOnlySpan<Vec> way)
    {
        for (var i = 1; i < way.Length; i++)
            footprints[i - 1] = assignment.Tool.Along(way[i - 1], way[i], walls);
        return footprints.AsSpan(0, way.Length - 1);
    }

    /// <summary>
    /// How much a way misses of the ground that the rest of the path leaves, or infinity if that is more than enough.
    /// </summary>
    private double AreaMissed(ReadOnlySpan<Vec> way, double enough)
    {
        var ofWay = FootprintsOf(way);
        var (row, missed) = (-1, 0.0);
        foreach (ref var dash in CollectionsMarshal.AsSpan(bare))
        {
            if (dash.Row != row)
            {
                row = dash.Row;
                Cross(ofWay, hatch.Level(row));
            }

            var reached = dash.From;
            var covered = 0.0;
            foreach (var stretch in CollectionsMarshal.AsSpan(stretches))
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

    /// <summary>Finds the stretches of a level that some footprints cover, in the order in which they begin.</summary>
    private void Cross(ReadOnlySpan<Footprint> ofWay, double level)
    {
        stretches.Clear();
        foreach (ref readonly var footprint in ofWay)
            if (level >= footprint.Capsule.Bottom && level < footprint.Capsule.Top)
                footprint.AddStretches(level, stretches);
        var all = CollectionsMarshal.AsSpan(stretches);
        for (var i = 1; i < all.Length; i++)
        for (var place = i; place > 0 && all[place - 1].From > all[place].From; place--)
            (all[place - 1], all[place]) = (all[place], all[place - 1]);
    }
}

/// <summary>Other points between two nodes, and what they gain.</summary>
internal sealed record Edit(Node From, Node To, Vec[] Between, double Gain);
