using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Covering;

namespace FleetPartition.Core.Routing.Refining;

/// <summary>Drops, merges and slides the vertices of a path, where that pays at a price for uncovered ground.</summary>
internal sealed class Trimmer(Assignment assignment, EditablePath path)
{
    private const int MostEditsInPlace = 4;

    /// <summary>A vertex is tried again once the price has changed by this factor.</summary>
    private const double PriceStep = 1.3;

    /// <summary>In swaths.</summary>
    private static readonly double[] Slides = [0.08, 0.25, 0.8];

    private readonly LocalEdit edit = new(assignment, path);

    /// <summary>Goes once along the path. It lets the uncovered area grow up to an excess over the allowance.</summary>
    public void Sweep(double price, double mostExcess)
    {
        var edits = 0;
        for (var node = path.First; node is not null; )
        {
            assignment.Cancellation.ThrowIfCancellationRequested();
            var isSettled = node.SettledAt < price * PriceStep && node.SettledAt > price / PriceStep;
            if (
                !isSettled
                && node.IsMovable
                && edits < MostEditsInPlace
                && Improve(node, price, Math.Max(0, mostExcess - path.Excess)) is { } best
            )
            {
                edit.Apply(best);
                edits++;
                node = best.From.Next;
                continue;
            }

            if (!isSettled && edits < MostEditsInPlace)
                node.SettledAt = price;
            edits = 0;
            node = node.Next;
        }
    }

    private Edit? Improve(Node node, double price, double mostLoss)
    {
        var (before, after) = (node.Previous!, node.Next!);
        edit.Begin(before, after.IsMovable ? after.Next! : after);
        var mostCost = price * edit.UncoveredNearby() / 2;
        if (after.IsMovable)
            OfferForPair(before.Point, node.Point, after.Point, after.Next!.Point, mostCost);
        else
            OfferForOne(before.Point, node.Point, after.Point, mostCost);
        return edit.Best(price, mostLoss);
    }

    private void OfferForOne(Vec before, Vec point, Vec after, double mostCost)
    {
        edit.Offer(mostCost);
        foreach (var moved in Moves(before, point, after))
            edit.Offer(mostCost, moved);
    }

    private void OfferForPair(Vec before, Vec one, Vec other, Vec after, double mostCost)
    {
        edit.Offer(mostCost);
        edit.Offer(mostCost, other);
        edit.Offer(mostCost, (one + other) / 2);
        if (Polyline.Apex(before, one, other, after) is { } apex && apex.DistanceTo(one) < 2 * assignment.Swath)
            edit.Offer(mostCost, apex);
        foreach (var moved in Moves(before, one, other))
            edit.Offer(mostCost, moved, other);

        // Both ends of a turn move together along their passes.
        foreach (var slide in Slides)
            edit.Offer(mostCost, Towards(one, before, slide), Towards(other, after, slide));
        edit.Offer(mostCost, Towards(one, before, -Slides[0]), Towards(other, after, -Slides[0]));
    }

    private IEnumerable<Vec> Moves(Vec before, Vec point, Vec after)
    {
        foreach (var slide in Slides)
        {
            yield return Towards(point, before, slide);
            yield return Towards(point, after, slide);
        }

        yield return Towards(point, before, -Slides[0]);
        yield return Towards(point, after, -Slides[0]);
    }

    private Vec Towards(Vec point, Vec other, double swaths) =>
        Vec.Lerp(point, other, Math.Min(0.9, swaths * assignment.Swath / point.DistanceTo(other)));
}
