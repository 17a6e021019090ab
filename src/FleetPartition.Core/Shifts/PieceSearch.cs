using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Shifts;

/// <summary>Shares pieces out between robots and orders them, so that the last robot finishes early.</summary>
/// <remarks>
/// It is simulated annealing. Each move joins the end of a piece to an end nearby: it takes a section to there, exchanges
/// two sections, or reverses one. What it lowers is a high power mean of the finishing times, which is near their maximum
/// and still falls when any robot saves time.
/// </remarks>
internal sealed class PieceSearch
{
    private const int Neighbours = 12;
    private const int MovesPerPiece = 300;
    private const int MostMoves = 600_000;

    /// <summary>The temperature falls between these parts of the time of a piece.</summary>
    private const double FirstTemperature = 0.5;

    private const double LastTemperature = 0.02;

    /// <summary>The power rises from 2 to the first of these to 2 to the second. At a low one, work moves more freely.</summary>
    private const int FirstSquarings = 2;

    private const int LastSquarings = 6;
    private const int Stages = 50;

    private readonly PieceCosts costs;
    private readonly Itinerary[] routes;
    private readonly SeededRandom random;
    private readonly int[] ends;
    private readonly int[]?[] neighbours;

    /// <summary>For each piece, start and home, its route and the piece's index there.</summary>
    private readonly (int Route, int Index)[] places;
    private readonly BoxTree tree;
    private readonly double scale;
    private int squarings = FirstSquarings;

    /// <summary>The sum of the raised finishing times, and their mean.</summary>
    private (double Sum, double Mean) weight;

    public PieceSearch(PieceCosts costs, Itinerary[] first, int seed)
    {
        this.costs = costs;
        random = new((ulong)seed);
        routes = [.. first];
        places = new (int, int)[costs.StartOf(first.Max(route => route.Robot)) / 2 + 1];
        ends =
        [
            .. first
                .SelectMany(route => route.Entries.Append(costs.StartOf(route.Robot)))
                .SelectMany(end => new[] { end, end ^ 1 }),
        ];
        tree = new BoxTree(Array.ConvertAll(ends, end => Box.Of(costs.PointOf(end), costs.PointOf(end))));
        neighbours = new int[]?[costs.StartOf(0)];
        scale = first.Max(route => route.Finish);
        foreach (var (index, route) in first.Index())
            Set(index, route);
    }

    public Itinerary[] Run(CancellationToken cancellation)
    {
        var pieces = routes.Sum(route => route.Count);
        if (pieces == 0 || scale == 0)
            return routes;
        var moves = Math.Min(MostMoves, MovesPerPiece * pieces);

        // A second of one robot moves the mean by about its part of the fleet.
        double[] times =
        [
            .. routes
                .SelectMany(route => route.Entries.Select(entry => costs.LoadOf(route.Robot, entry / 2).Time))
                .Order(),
        ];
        var unit = times[pieces / 2] / routes.Length;
        Itinerary[] best = [.. routes];
        var least = MeanAt(LastSquarings);
        for (var stage = 0.0; stage < Stages; stage++)
        {
            cancellation.ThrowIfCancellationRequested();
            squarings = (int)Math.Round(double.Lerp(FirstSquarings, LastSquarings, Math.Pow(stage / Stages, 2)));
            var temperature = unit * FirstTemperature * Math.Pow(LastTemperature / FirstTemperature, stage / Stages);
            Weigh();
            for (var move = 0; move < moves / Stages; move++)
            {
                if (
                    !TryMove(allowance: -temperature * Math.Log(1 - random.Fraction()))
                    || MeanAt(LastSquarings) >= least
                )
                    continue;
                best = [.. routes];
                least = MeanAt(LastSquarings);
            }
        }

        return best;
    }

    private bool TryMove(double allowance)
    {
        var giver = random.Below(3) == 0 ? Slowest() : random.Below(routes.Length);
        var from = routes[giver];
        if (from.Count == 0)
            return false;

        // Most gains lie where a route has a break already.
        var index = random.Below(from.Count);
        var leadsOn = random.Below(2) == 0;
        if (random.Below(2) == 0)
            index += leadsOn
                ? 1 - UpToBreak(from, index + 1, forwards: false)
                : UpToBreak(from, index, forwards: true) - 1;
        var end = leadsOn ? from.Entries[index] : from.Entries[index] ^ 1;
        var (taker, slot, isExit) = SlotAt(random.Below(6) == 0 ? FarEnd(end) : NearEnd(end));
        var gap = leadsOn ? index : index + 1;
        var section = SectionFrom(from, gap, leadsOn) with { IsReversed = leadsOn != isExit };
        return taker == giver
            ? TryWithin(giver, section, gap, slot, allowance)
            : TryBetween(giver, taker, section, slot, isExit, allowance);
    }

    private bool TryWithin(int index, Section section, int gap, int slot, double allowance)
    {
        var route = routes[index];
        Section Between(int one, int other) => new(route, Math.Min(one, other), Math.Max(one, other));
        if (slot == gap)
            return false;
        var isInside = section.From < slot && slot < section.To;
        if (isInside || (section.IsReversed && random.Below(2) == 0))
        {
            var turned = Between(gap, slot).Reversed;
            return Try(index, [route.UpTo(turned.From), turned, route.From(turned.To)], index, [], allowance);
        }

        return slot <= section.From
            ? Try(
                index,
                [route.UpTo(slot), section, Between(slot, section.From), route.From(section.To)],
                index,
                [],
                allowance
            )
            : Try(
                index,
                [route.UpTo(section.From), Between(section.To, slot), section, route.From(slot)],
                index,
                [],
                allowance
            );
    }

    private bool TryBetween(int giver, int taker, Section section, int slot, bool isExit, double allowance)
    {
        var (from, to) = (routes[giver], routes[taker]);
        var back = random.Below(2) == 0 ? new Section(to, slot, slot) : SectionFrom(to, slot, forwards: isExit);
        if (!back.IsEmpty)
        {
            var before = costs.PointOf(
                section.From == 0 ? costs.StartOf(from.Robot) : from.Entries[section.From - 1] ^ 1
            );
            var after = costs.PointOf(section.To == from.Count ? costs.HomeOf(from.Robot) : from.Entries[section.To]);
            var (entry, exit) = (costs.PointOf(back.Entry), costs.PointOf(back.Exit));
            if (before.DistanceTo(exit) + entry.DistanceTo(after) < before.DistanceTo(entry) + exit.DistanceTo(after))
                back = back.Reversed;
        }

        return Try(
            giver,
            [from.UpTo(section.From), back, from.From(section.To)],
            taker,
            [to.UpTo(back.From), section, to.From(back.To)],
            allowance
        );
    }

    /// <summary>Makes a move unless it raises the mean by more than an allowance. The two routes may be the same.</summary>
    private bool Try(int one, ReadOnlySpan<Section> ofOne, int other, ReadOnlySpan<Section> ofOther, double allowance)
    {
        var touched =
            Raised(routes[one].Finish, squarings) + (one == other ? 0 : Raised(routes[other].Finish, squarings));
        var most = routes.Length * Raised(weight.Mean + allowance, squarings) - Math.Max(0, weight.Sum - touched);

        // A bound rules out most moves before any path is searched.
        foreach (var isExact in (ReadOnlySpan<bool>)[false, true])
        {
            var sum = one == other ? 0 : Raised(routes[other].FinishWith(ofOther, isExact), squarings);
            if (!(sum < most && sum + Raised(routes[one].FinishWith(ofOne, isExact), squarings) < most))
                return false;
        }

        var changed = routes[one].With(ofOne);
        if (one != other)
            Set(other, routes[other].With(ofOther));
        Set(one, changed);
        Weigh();
        return true;
    }

    private void Weigh() => weight = (SumAt(squarings), MeanAt(squarings));

    private void Set(int index, Itinerary route)
    {
        routes[index] = route;
        places[costs.StartOf(route.Robot) / 2] = (index, 0);
        for (var i = 0; i < route.Count; i++)
            places[route.Entries[i] / 2] = (index, i);
    }

    /// <summary>The gap of a route beside an end, and whether the robot leaves that end into the gap.</summary>
    private (int Route, int Slot, bool IsExit) SlotAt(int end)
    {
        var (route, index) = places[end / 2];
        if (end >= costs.StartOf(0))
            return end % 2 == 0 ? (route, 0, true) : (route, routes[route].Count, false);
        return routes[route].Entries[index] == end ? (route, index, false) : (route, index + 1, true);
    }

    /// <summary>A section of random length on one side of a gap. It is empty only at the end of the route.</summary>
    private Section SectionFrom(Itinerary route, int gap, bool forwards)
    {
        var most = forwards ? route.Count - gap : gap;
        var length = random.Below(8) switch
        {
            < 3 => 1 + random.Below(3),
            < 5 => UpToBreak(route, gap, forwards),
            < 6 => most,
            _ => (int)Math.Pow(most + 1, random.Fraction()),
        };
        length = Math.Min(length, most);
        return forwards ? new(route, gap, gap + length) : new(route, gap - length, gap);
    }

    /// <summary>The number of pieces from a gap up to the next transit that is longer than a turn between two passes.</summary>
    private int UpToBreak(Itinerary route, int gap, bool forwards)
    {
        const double SwathsInTurn = 3;
        var (length, step) = (1, forwards ? 1 : -1);
        for (var next = gap + step; next > 0 && next < route.Count; next += step, length++)
            if (route.Links[next].Length > SwathsInTurn * costs.Pieces[route.Entries[next] / 2].Swath)
                break;
        return length;
    }

    private int NearEnd(int end)
    {
        if (neighbours[end] is not { } near)
        {
            var point = costs.PointOf(end);
            List<int> found = [];
            for (
                var distance = costs.Pieces[end / 2].Swath;
                found.Count < Math.Min(ends.Length, Neighbours + 2);
                distance *= 2
            )
                tree.Near(point, point, distance, found);
            var others = found.Select(index => ends[index]).Where(other => other != end);
            near = [.. others.OrderBy(other => (point.DistanceTo(costs.PointOf(other)), other)).Take(Neighbours)];
            neighbours[end] = near;
        }

        return near[random.Below(near.Length)];
    }

    /// <summary>Of any route, the end that is nearest to one, or its start or its home. So robots far away get work too.</summary>
    private int FarEnd(int end)
    {
        var route = routes[random.Below(routes.Length)];
        var best = costs.StartOf(route.Robot) + random.Below(2);
        if (random.Below(2) == 0)
            return best;
        var point = costs.PointOf(end);
        var least = (costs.PointOf(best) - point).LengthSquared;
        var side = random.Below(2);
        foreach (var entry in route.Entries)
        {
            var squared = (costs.PointOf(entry ^ side) - point).LengthSquared;
            if (squared < least && entry / 2 != end / 2)
                (best, least) = (entry ^ side, squared);
        }

        return best;
    }

    private int Slowest()
    {
        var slowest = 0;
        for (var i = 1; i < routes.Length; i++)
            slowest = routes[i].Finish > routes[slowest].Finish ? i : slowest;
        return slowest;
    }

    private double MeanAt(int count) => MeanOf(SumAt(count), count);

    private double SumAt(int count)
    {
        var sum = 0.0;
        foreach (var route in routes)
            sum += Raised(route.Finish, count);
        return sum;
    }

    private double Raised(double time, int count)
    {
        var power = time / scale;
        for (var i = 0; i < count; i++)
            power *= power;
        return power;
    }

    private double MeanOf(double sum, int count)
    {
        var mean = sum / routes.Length;
        for (var i = 0; i < count; i++)
            mean = Math.Sqrt(mean);
        return mean * scale;
    }
}
