using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Refining;

/// <summary>
/// Makes a path fit to drive: it works only where that covers something, and has no needless short step. Each of these
/// can uncover a little, so the path is patched again until all hold together.
/// </summary>
internal sealed class Finisher(Assignment assignment, Transit transit, bool endsAnywhere)
{
    /// <summary>What finishing uncovers may come on top of the allowance, up to this part of it.</summary>
    public const double Overdraft = 0.03;

    /// <summary>At first, idle work is stopped even if this part of the allowance must then be patched elsewhere.</summary>
    private const double FirstOverdraft = 0.5;

    private const int MostRounds = 4;

    /// <summary>A link of no more swaths than this is part of the work, like the turn between two passes.</summary>
    private const double LongestWorkingLink = 4;

    private readonly StepLengthener lengthener = new(assignment, transit);

    /// <exception cref="PartitionFailedException">The path cannot be made to cover its ground.</exception>
    public List<Step> Finish(List<Step> steps)
    {
        var mostExcess = Overdraft * assignment.Allowance;
        var path = new EditablePath(assignment, steps);
        for (var round = 1; ; round++)
        {
            new Refiner(path, transit).Complete();
            StopLongLinks(path, mostExcess);
            new IdleWork(path).Stop(round == 1 ? FirstOverdraft * assignment.Allowance : mostExcess);

            var direct = Step.Straightened(WithDirectTransit(path.Steps()), assignment.ShortestStep);
            var finished = lengthener.Apply(direct, mayMoveWork: round < MostRounds, extendsFirst: round > 1);
            if (!WorkOf(finished).SequenceEqual(WorkOf(direct)))
                path = new EditablePath(assignment, finished);
            if (path.Excess <= mostExcess || round == MostRounds)
                return finished;
        }
    }

    private static IEnumerable<Edge> WorkOf(List<Step> steps) =>
        steps
            .Zip(steps.Skip(1))
            .Where(pair => pair.Second.Works)
            .Select(pair => new Edge(pair.First.Point, pair.Second.Point));

    /// <summary>A long link gives way to the tracks that it crosses, even to those that are driven after it.</summary>
    private void StopLongLinks(EditablePath path, double mostExcess)
    {
        for (var node = path.First; node.Next is not null; )
        {
            List<Node> link = [];
            var end = node;
            for (; end is { Works: true, Purpose: Purpose.Link }; end = end.Next!)
                link.Add(end);
            var isLong = link.Sum(LengthFrom) > LongestWorkingLink * assignment.Swath;
            if (link.Count > 0 && (isLong || node == path.First || end.Next is null))
                StopFromLongest(path, link, mostExcess);
            node = end.Next ?? end;
        }
    }

    /// <summary>Makes transit of a link from its longest segment outwards, so that it is one stretch.</summary>
    private static void StopFromLongest(EditablePath path, List<Node> link, double mostExcess)
    {
        bool TryStop(int segment) => path.TryStopWork(link[segment], link[segment].Next!, mostExcess);
        var longest = link.IndexOf(link.MaxBy(LengthFrom)!);
        if (!TryStop(longest))
            return;
        var (before, after) = (longest - 1, longest + 1);
        while (before >= 0 && TryStop(before))
            before--;
        while (after < link.Count && TryStop(after))
            after++;
    }

    private static double LengthFrom(Node node) => node.Point.DistanceTo(node.Next!.Point);

    /// <summary>A stretch that no longer works need not keep to the line that it was given for working.</summary>
    private List<Step> WithDirectTransit(List<Step> steps)
    {
        List<Step> path = [steps[0]];
        for (var first = 1; first < steps.Count; )
        {
            var end = first;
            while (end < steps.Count && !steps[end].Works)
                end++;
            if (end == first)
                path.Add(steps[first]);
            else if (end < steps.Count || !endsAnywhere)
                path.AddRange(Step.InTransit(Direct(steps, first - 1, end - 1).Skip(1)));
            first = Math.Max(end, first + 1);
        }

        return path;
    }

    /// <summary>The cheaper of the transit between two steps and the shortest way.</summary>
    private Vec[] Direct(List<Step> steps, int first, int last)
    {
        Vec[] present = [.. steps[first..(last + 1)].Select(step => step.Point)];
        var (isFirst, isLast) = (first == 0, last == steps.Count - 1);
        if (present.Length == 2 || (isFirst && isLast))
            return present;
        var (from, to) = (
            isFirst ? assignment.Territory.Start.Entry : present[0],
            isLast ? assignment.Territory.Home.Entry : present[^1]
        );
        Vec[] shortest =
            isFirst ? [.. Enumerable.Reverse(transit.To(assignment.Territory.Start, to))]
            : isLast ? transit.To(assignment.Territory.Home, from)
            : transit.Path(from, to);

        var before = isFirst ? default : present[0] - steps[first - 1].Point;
        var after = isLast ? default : steps[last + 1].Point - present[^1];
        var isCheaper =
            assignment.Steering.Cost(before, shortest, after) < assignment.Steering.Cost(before, present, after);
        var leavesWithoutNeed =
            transit.StaysInRegion(from, to)
            && !Edge.OfPath(present).All(step => assignment.Territory.Region.Holds(step.From, step.To));
        return isCheaper || leavesWithoutNeed ? shortest : present;
    }
}
