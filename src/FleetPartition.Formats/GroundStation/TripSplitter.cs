using FleetPartition.Formats.Fences;
using FleetPartition.Formats.Writing;

namespace FleetPartition.Formats.GroundStation;

/// <summary>Cuts a trip that has too many waypoints into trips that each begin at home and go back there.</summary>
/// <remarks>
/// The way home is the trip itself, with short cuts that keep the clearance from the fence. So it needs no other
/// fence, and no part is longer than a whole trip that ends at home.
/// </remarks>
internal sealed class TripSplitter(Trip trip, Fence fence, double clearance, CancellationToken cancellation)
{
    /// <summary>Each stop that is tried as the end of a short cut is nearer by one part in this many.</summary>
    private const int Fineness = 32;

    private readonly Stop[] stops = trip.Stops;
    private readonly Lazy<Proximity> allowed = new(() => new(fence.Allowed));

    /// <summary>The parts in order, or null if the way to some of the work and back has too many waypoints.</summary>
    public List<Trip>? Split(int mostWaypoints)
    {
        if (trip.WithChangesOfHeight.Count() <= mostWaypoints)
            return [trip];

        List<Trip> parts = [];
        Stop[] wayOut = [stops[0]];
        var endOfWork = Array.FindLastIndex(stops, stop => !stop.IsTransit);
        for (var first = 0; first < endOfWork; )
        {
            var last = Math.Min(first + mostWaypoints, endOfWork);
            var (part, wayHome) = Part(wayOut, first, last);
            while (part.WithChangesOfHeight.Count() - mostWaypoints is > 0 and var excess)
            {
                if (last == first + 1)
                    return null;
                last = Math.Max(first + 1, last - excess);
                (part, wayHome) = Part(wayOut, first, last);
            }
            parts.Add(part);
            wayOut = [.. wayHome.Reverse(), stops[last] with { IsTransit = true }];
            first = last;
        }
        return parts;
    }

    private (Trip Part, Stop[] WayHome) Part(Stop[] wayOut, int first, int last)
    {
        var wayHome = last == stops.Length - 1 ? [] : WayHome(last);
        return (new([.. wayOut, .. stops[(first + 1)..(last + 1)], .. wayHome]), wayHome);
    }

    /// <summary>The stops after the one given, back along the trip or on along it, whichever is shorter.</summary>
    private Stop[] WayHome(int from)
    {
        int[] ends = trip.EndsAtHome ? [0, stops.Length - 1] : [0];
        var way = ends.Select(end => Shortened(from, end)).MinBy(each => each.Line.Length)!;
        return way.Stops[1..];
    }

    private Trip Shortened(int from, int end)
    {
        List<Stop> way = [stops[from]];
        while (from != end)
        {
            from = FarthestInSight(from, end);
            way.Add(stops[from] with { IsTransit = true });
        }
        return new([.. way]);
    }

    /// <summary>A far stop on the way to the end that can be flown to straight. The next one always can.</summary>
    private int FarthestInSight(int from, int end)
    {
        var direction = Math.Sign(end - from);
        for (var span = Math.Abs(end - from); span > 1; )
        {
            cancellation.ThrowIfCancellationRequested();
            if (allowed.Value.Holds(Figures.Line(stops[from].Point, stops[from + direction * span].Point), clearance))
                return from + direction * span;
            span -= Math.Max(1, span / Fineness);
        }
        return from + direction;
    }
}
