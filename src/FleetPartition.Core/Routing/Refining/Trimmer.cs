using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Covering;

namespace FleetPartition.Core.Routing.Refining;

/// <summary>Drops and slides the vertices of a path, where that pays at a price for uncovered ground.</summary>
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
        edit.Begin(before, after);
        var mostCost = price * edit.UncoveredNearby() / 2;
        edit.Offer(mostCost);
        foreach (var slide in Slides)
        {
            edit.Offer(mostCost, Towards(node.Point, before.Point, slide));
            edit.Offer(mostCost, Towards(node.Point, after.Point, slide));
        }

        return edit.Best(price, mostLoss);
    }

    private Vec Towards(Vec point, Vec other, double swaths) =>
        Vec.Lerp(point, other, Math.Min(0.9, swaths * assignment.Swath / point.DistanceTo(other)));
}
