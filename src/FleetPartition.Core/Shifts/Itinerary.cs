using Clipper2Lib;
using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Compact.Model;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Meshing;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Recovery;
using FleetPartition.Core.Reporting;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Refining;
using FleetPartition.Core.Routing.Space;
using FleetPartition.Core.Scheduling;
using FleetPartition.Core.Verification;
using FleetPartition.Core.Verification.Routes;
using static FleetPartition.Core.Cleaning.Wording;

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
    /// <param name="known">Those of the links before the pieces that are known.</param>
    public Itinerary(PieceCosts costs, int robot, int[] entries, Travel?[]? known = null)
    {
        this.costs = costs;
        Robot = robot;
        Entries = entries;
        Links = new Travel[entries.Length];
        sums = new (Load, Load)[entries.Length];
        var (load, at) = (default(Load), costs.StartOf(robot));
        for (var i = 0; i < entries.Length; i++)
        {
            Links[i] = known?[i] ?? costs.Link(at, entries[i]);
            var before = load.Plus(costs.TimeOf(robot, Links[i]));
            load = before + costs.LoadOf(robot, entries[i] / 2);
            sums[i] = (before, load);
            at = entries[i] ^ 1;
        }

        Finish = costs.FinishOf(robot, load.Plus(costs.TimeOf(robot, costs.Link(at, costs.HomeOf(robot)))));
    }

    public int Robot { get; }

    public int[] Entries { get; }

    /// <summary>The link before each piece.</summary>
    public Travel[] Links { get; }

    public int Count => Entries.Length;

    public double Finish { get; }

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
            load = load.Plus(costs.TimeOf(Robot, isAsNow ? Links[0] : costs.Link(at, section.Entry, isExact)));
            at = section.Exit;
        }

        return costs.FinishOf(Robot, load.Plus(costs.TimeOf(Robot, costs.Link(at, costs.HomeOf(Robot), isExact))));
    }

    public Itinerary With(ReadOnlySpan<Section> sections)
    {
        List<int> entries = [];
        List<Travel?> links = [];
        foreach (var (of, from, to, isReversed) in sections)
        {
            for (var i = 0; i < to - from; i++)
            {
                entries.Add(isReversed ? of.Entries[to - 1 - i] ^ 1 : of.Entries[from + i]);
                links.Add(i == 0 ? null : of.Links[isReversed ? to - i : from + i]);
            }
        }

        return new Itinerary(costs, Robot, [.. entries], [.. links]);
    }

    private Load LoadOf(Section section)
    {
        var (of, from, to, _) = section;
        if (of == this)
            return sums[to - 1].After - sums[from].Before;
        var load = costs.LoadOf(Robot, of.Entries[from] / 2);
        for (var i = from + 1; i < to; i++)
            load = load.Plus(costs.TimeOf(Robot, of.Links[i])) + costs.LoadOf(Robot, of.Entries[i] / 2);
        return load;
    }
}
