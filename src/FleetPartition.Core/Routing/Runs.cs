using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Refining;

namespace FleetPartition.Core.Routing;

/// <summary>A run is a path on which a robot works without a break. All are in the frame of routes.</summary>
internal static class Runs
{
    /// <summary>The working legs among some legs.</summary>
    public static IEnumerable<Vec[]> Of(IEnumerable<Leg> legs, CleanProblem problem) =>
        legs.Where(leg => leg.Working)
            .Select(leg => Array.ConvertAll(problem.Chart.ToRing(leg.Path), problem.Space.Frame.FromChart));

    public static List<Vec[]> Of(List<Step> steps) =>
        Joined(
            steps
                .Zip(steps.Skip(1))
                .Where(pair => pair.Second.Works)
                .Select(pair => new Edge(pair.First.Point, pair.Second.Point))
        );

    public static IEnumerable<Edge> Steps(IEnumerable<Vec[]> runs) => runs.SelectMany(Edge.OfPath);

    public static double Length(IEnumerable<Vec[]> runs) => Steps(runs).Sum(step => step.Length);

    /// <summary>Steps as runs. A step that begins where the last one ends goes on with its run.</summary>
    public static List<Vec[]> Joined(IEnumerable<Edge> steps)
    {
        List<List<Vec>> runs = [];
        foreach (var (from, to) in steps)
        {
            if (runs.Count == 0 || runs[^1][^1] != from)
                runs.Add([from]);
            runs[^1].Add(to);
        }

        return runs.ConvertAll(run => run.ToArray());
    }

    /// <summary>A stretch of a step. An end that it shares with the step is the same point, bit for bit.</summary>
    public static Edge Part(Edge step, Stretch stretch) =>
        new(
            stretch.From <= 0 ? step.From : Vec.Lerp(step.From, step.To, stretch.From),
            stretch.To >= 1 ? step.To : Vec.Lerp(step.From, step.To, stretch.To)
        );

    /// <summary>The stretches of a step that some others leave.</summary>
    public static List<Stretch> Outside(IEnumerable<Stretch> stretches)
    {
        List<Stretch> left = [];
        var reached = 0.0;
        foreach (var (from, to) in stretches.OrderBy(stretch => stretch.From))
        {
            if (from > reached)
                left.Add(new(reached, from));
            reached = Math.Max(reached, to);
        }

        if (reached < 1)
            left.Add(new(reached, 1));
        return left;
    }

    public static List<Stretch> Inside(Room room, Edge step)
    {
        List<Stretch> inside = [];
        room.Clip(step.From, step.To, inside);
        return inside;
    }
}
