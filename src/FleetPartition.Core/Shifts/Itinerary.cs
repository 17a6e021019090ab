using FleetPartition.Core.Motion;

namespace FleetPartition.Core.Shifts;

/// <summary>Some pieces in a row of an itinerary, from one index up to another, driven forwards or backwards.</summary>
internal readonly record struct Section(Itinerary Of, int From, int To, bool IsReversed = false)
{
    public bool IsEmpty => From == To;

    public int Entry => IsReversed ? Of.Entries[To - 1] ^ 1 : Of.Entries[From];

    public int Exit => IsReversed ? Of.Entries[From] : Of.Entries[To - 1] ^ 1;

    public Section Reversed => this with { IsReversed = !IsReversed };
}

/// <summary>One robot's pieces in order, with the sums that make a change to them quick to judge. It never changes.</summary>
internal sealed class Itinerary
{
    private readonly PieceCosts costs;

    /// <summary>The load when each piece is entered, and when it is left.</summary>
    private readonly (Load Before, Load After)[] sums;

    /// <param name="costs">The pieces.</param>
    /// <param name="robot">The robot's index in the fleet.</param>
    /// <param name="entries">The end at which each piece is entered.</param>
    public Itinerary(PieceCosts costs, int robot, int[] entries)
        : this(costs, robot, entries, [.. entries.Select((_, index) => LinkBefore(costs, robot, entries, index))]) { }

    private Itinerary(PieceCosts costs, int robot, int[] entries, Travel[] links)
    {
        this.costs = costs;
        Robot = robot;
        Entries = entries;
        Links = links;
        sums = new (Load, Load)[entries.Length];
        var (load, at) = (default(Load), costs.StartOf(robot));
        for (var i = 0; i < entries.Length; i++)
        {
            var before = load.Plus(costs.TimeOf(robot, at, entries[i], Links[i]));
            load = before + costs.LoadOf(robot, entries[i] / 2);
            sums[i] = (before, load);
            at = entries[i] ^ 1;
        }

        Finish = FinishFrom(at, load, isExact: true);
    }

    public int Robot { get; }

    public int[] Entries { get; }

    /// <summary>The link before each piece.</summary>
    public Travel[] Links { get; }

    public int Count => Entries.Length;

    public double Finish { get; }

    public Visit[] Visits =>
        Array.ConvertAll(Entries, entry => new Visit(costs.Pieces[entry / 2], IsReversed: entry % 2 == 1));

    public Section UpTo(int index) => new(this, 0, index);

    public Section From(int index) => new(this, index, Count);

    /// <summary>When this robot would finish with other sections. If it need not be exact, it may be too early.</summary>
    public double FinishWith(ReadOnlySpan<Section> sections, bool isExact)
    {
        var (load, at) = (default(Load), costs.StartOf(Robot));
        foreach (var section in sections)
        {
            if (section.IsEmpty)
                continue;
            var isAsNow = section is { From: 0, IsReversed: false } && section.Of == this && at == costs.StartOf(Robot);
            load += LoadOf(section);

            // No way may lead to a piece that the robot cannot drive.
            if (double.IsInfinity(load.Time))
                return load.Time;
            load = load.Plus(
                costs.TimeOf(Robot, at, section.Entry, isAsNow ? Links[0] : costs.Link(at, section.Entry, isExact))
            );
            at = section.Exit;
        }

        return FinishFrom(at, load, isExact);
    }

    public Itinerary With(ReadOnlySpan<Section> sections)
    {
        var count = 0;
        foreach (var section in sections)
            count += section.To - section.From;
        var (entries, links, next) = (new int[count], new Travel[count], 0);
        foreach (var (of, from, to, isReversed) in sections)
        {
            for (var i = 0; i < to - from; i++, next++)
            {
                entries[next] = isReversed ? of.Entries[to - 1 - i] ^ 1 : of.Entries[from + i];
                links[next] =
                    i == 0 ? LinkBefore(costs, Robot, entries, next) : of.Links[isReversed ? to - i : from + i];
            }
        }

        return new Itinerary(costs, Robot, entries, links);
    }

    private static Travel LinkBefore(PieceCosts costs, int robot, int[] entries, int index) =>
        costs.Link(index == 0 ? costs.StartOf(robot) : entries[index - 1] ^ 1, entries[index]);

    private double FinishFrom(int end, Load load, bool isExact)
    {
        var home = costs.HomeOf(Robot);
        return costs.FinishOf(Robot, load.Plus(costs.TimeOf(Robot, end, home, costs.Link(end, home, isExact))));
    }

    private Load LoadOf(Section section)
    {
        var (of, from, to, _) = section;
        if (of == this)
            return sums[to - 1].After - sums[from].Before;
        var load = costs.LoadOf(Robot, of.Entries[from] / 2);
        for (var i = from + 1; i < to; i++)
            load =
                load.Plus(costs.TimeOf(Robot, of.Entries[i - 1], of.Entries[i], of.Links[i]))
                + costs.LoadOf(Robot, of.Entries[i] / 2);
        return load;
    }
}
