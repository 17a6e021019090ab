using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Refining;

/// <summary>
/// Rids a path of steps that are too short to drive, by joining their ends or moving them apart. A step stays only if
/// the ground allows neither. The ends of the path stay, unless it ends at work away from home.
/// </summary>
internal sealed class StepLengthener(DrivingRules rules, Transit transit)
{
    /// <summary>The price of moving a working step over a square swath, in swaths.</summary>
    private const double PriceOfGround = 10;

    private const int Directions = 16;

    /// <summary>Where no simple move is possible, points are tried at these multiples of the least step.</summary>
    private static readonly double[] Distances = [0.15, 0.5, 1, 1.6, 2.5];

    /// <summary>A little over the least step, so that rounding does not make a new step short.</summary>
    private readonly double wanted = 1.001 * rules.LeastStep;

    /// <param name="steps">The path.</param>
    /// <param name="mayMoveWork">Whether working steps may change, and so cover other ground.</param>
    /// <param name="extendsFirst">Whether to extend a working step where possible, since it is known to be needed.</param>
    public List<Step> Apply(IEnumerable<Step> steps, bool mayMoveWork, bool extendsFirst = false)
    {
        Stack<Step> ahead = new(Enumerable.Reverse(Step.Straightened(steps, rules.ShortestStep)));
        List<Step> path = [ahead.Pop()];
        while (ahead.TryPop(out var next))
        {
            rules.Cancellation.ThrowIfCancellationRequested();
            if (!IsShort(path[^1].Point, next.Point) || (next.Works && !mayMoveWork))
            {
                path.Add(next);
                continue;
            }

            var place = new Place(
                path.Count > 1 ? path[^2] : null,
                path[^1],
                next,
                ahead.Count > 0 ? ahead.Peek() : null
            );
            var extended = extendsFirst && next.Works ? Best(place, Extensions(place), mayMoveWork) : null;
            var move = extended
                ?? Best(place, SimpleMoves(place), mayMoveWork)
                ?? Best(place, MovesAround(place), mayMoveWork);
            if (move is not var (first, second))
            {
                path.Add(next);
                continue;
            }

            // Each move leaves fewer short steps, so going back to the step before it ends.
            if (second != first)
                ahead.Push(next with { Point = second });
            if (path.Count == 1)
                continue;
            ahead.Push(path[^1] with { Point = first });
            path.RemoveAt(path.Count - 1);
        }

        return path;
    }

    private bool IsShort(Vec from, Vec to) => from.DistanceTo(to) < rules.LeastStep;

    /// <summary>The step made longer on its own line, so that it still covers all that it did.</summary>
    private Move[] Extensions(Place place)
    {
        var (b, c) = (place.From.Point, place.To.Point);
        var more = (c - b).Unit * (wanted - b.DistanceTo(c));
        return [new(b - more, c), new(b, c + more), new(b - more / 2, c + more / 2)];
    }

    /// <summary>Joins the two points, or slides them along the steps, which keeps long passes on their lines.</summary>
    private IEnumerable<Move> SimpleMoves(Place place)
    {
        var (b, c) = (place.From.Point, place.To.Point);
        Move[] plain = [new(b, b), new(c, c), new((b + c) / 2, (b + c) / 2), .. Extensions(place)];
        foreach (var move in plain)
            yield return move;
        if (place.Before is { Point: var a })
            foreach (var point in Slid(b, a, c))
                yield return new(point, c);
        if (place.After is not { Point: var d })
            yield break;
        foreach (var point in Slid(c, d, b))
            yield return new(b, point);
        if (place.Before is { } before && Polyline.Apex(before.Point, b, c, d) is { } apex)
            yield return new(apex, apex);
    }

    /// <summary>The two points on the line through two others that lie a whole step from a third.</summary>
    private Vec[] Slid(Vec point, Vec towards, Vec other)
    {
        var along = (towards - point).Unit;
        var foot = point + along * along.Dot(other - point);
        var reach = Math.Sqrt(wanted * wanted - (other - foot).LengthSquared);
        return [foot + along * reach, foot - along * reach];
    }

    private IEnumerable<Move> MovesAround(Place place)
    {
        var (b, c) = (place.From.Point, place.To.Point);
        var along = (c - b).Unit;
        foreach (var distance in Distances)
        {
            for (var i = 0; i < Directions; i++)
            {
                var (sin, cos) = double.SinCosPi(2.0 * i / Directions);
                var offset = (along * cos + along.Left * sin) * (distance * wanted);
                var middle = (b + c) / 2 + offset;
                yield return new(middle, middle);
                yield return new(middle - along * (wanted / 2), middle + along * (wanted / 2));
                yield return new(c + offset, c);
                yield return new(b, b + offset);
            }
        }
    }

    private Move? Best(Place place, IEnumerable<Move> moves, bool mayMoveWork) =>
        moves
            .Where(move => IsProgress(place, move))
            .OrderBy(move => Cost(place, move))
            .Select(move => (Move?)move)
            .FirstOrDefault(move => Changes(place, move!.Value).All(change => IsAllowed(change, mayMoveWork)));

    private bool IsProgress(Place place, Move move)
    {
        var (before, from, to, after) = place;
        if (
            (before is null && move.First != from.Point) || (after is null && move.Second != to.Point && !IsOpenEnd(to))
        )
            return false;

        // A short step of work between two of transit is all that covers some ground.
        var isOnlyWork = to.Works && !(before is not null && from.Works) && after is not { Works: true };
        if (move.First == move.Second ? isOnlyWork : IsShort(move.First, move.Second))
            return false;
        return Changes(place, move)
            .All(change =>
                change.New.Length > rules.ShortestStep
                && (!IsShort(change.New.From, change.New.To) || IsShort(change.Old.From, change.Old.To))
            );
    }

    private bool IsOpenEnd(Step last) => last.Works && last.Point != rules.Territory.Home.Place;

    private double Cost(Place place, Move move)
    {
        var swath = rules.Swath;
        Vec[] way = [place.Before?.Point ?? move.First, move.First, move.Second, place.After?.Point ?? move.Second];
        var area = 0.0;
        foreach (var (old, step, _) in Changes(place, move).Where(change => change.Works))
        {
            var along = old.To - old.From;
            var sideways = Math.Abs(along.Cross(step.From - old.From)) + Math.Abs(along.Cross(step.To - old.To));
            area += sideways / 2 + Math.Max(0, old.Length - step.Length) * swath / 4;
        }

        return rules.Steering.Cost(way) + PriceOfGround * area / swath;
    }

    private static IEnumerable<Change> Changes(Place place, Move move)
    {
        var (b, c) = (place.From.Point, place.To.Point);
        if (place.Before is { Point: var a } && move.First != b)
            yield return new(new(a, b), new(a, move.First), place.From.Works);
        if (move.First != move.Second)
            yield return new(new(b, c), new(move.First, move.Second), place.To.Works);
        if (place.After is { } after && move.Second != c)
            yield return new(new(c, after.Point), new(move.Second, after.Point), after.Works);
    }

    private bool IsAllowed(Change change, bool mayMoveWork) =>
        change.Works
            ? mayMoveWork && rules.Room.Holds(change.New.From, change.New.To)
            : transit.MayReplace(change.Old, change.New);

    /// <summary>A short step from one point to the next, and the points round those, if the path has any.</summary>
    private readonly record struct Place(Step? Before, Step From, Step To, Step? After);

    /// <summary>New places for the ends of a short step. They are the same if the step goes.</summary>
    private readonly record struct Move(Vec First, Vec Second);

    private readonly record struct Change(Edge Old, Edge New, bool Works);
}
