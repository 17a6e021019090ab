using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing.Traffic;

/// <summary>Bends transit round the docks of other robots wherever there is room, so that it need not wait for them.</summary>
internal sealed class DockDetours
{
    /// <summary>In separations. A way is moved aside by the first of these that clears the docks.</summary>
    private static readonly double[] Offsets = [1.02, 1.3, 1.7, 2.2, 3];

    private readonly CleanProblem problem;
    private readonly Road road;
    private readonly BoxTree homes;

    public DockDetours(CleanProblem problem, Road road)
    {
        this.problem = problem;
        this.road = road;
        homes = new BoxTree(Array.ConvertAll(road.Homes, home => Box.Of(home, home)));
    }

    public Leg Bent(int robot, Leg leg)
    {
        if (leg.Working)
            return leg;
        var points = Array.ConvertAll(problem.Chart.ToRing(leg.Path), road.FromChart);
        var onward = Edge.OfPath(points)
            .SelectMany((step, i) => Detour(robot, step).Select(road.ToPosition).Append(leg.Path[i + 1]));
        return leg with { Path = [leg.Path[0], .. onward] };
    }

    /// <summary>The two points of a way beside a step, or none if the step is clear or there is no room.</summary>
    private Vec[] Detour(int robot, Edge step)
    {
        // A dock beside an end of the step cannot be avoided.
        int[] passed =
        [
            .. DocksNear(robot, step)
                .Except(DocksNear(robot, new(step.From, step.From)))
                .Except(DocksNear(robot, new(step.To, step.To))),
        ];
        if (passed.Length == 0)
            return [];

        var along = (step.To - step.From).Unit;
        var feet = Array.ConvertAll(passed, dock => along.Dot(road.Homes[dock] - step.From));
        var (first, last) = (
            Math.Max(0, feet.Min() - road.Distance),
            Math.Min(step.Length, feet.Max() + road.Distance)
        );
        var ways =
            from offset in Offsets
            from side in new[] { along.Left, -along.Left }
            let aside = step.From + side * (offset * road.Distance)
            select new[] { aside + along * first, aside + along * last };
        int[] unavoidable = [.. DocksNear(robot, step).Except(passed)];
        return ways.FirstOrDefault(
            way => Edge.OfPath([step.From, .. way, step.To]).All(part => IsOpen(robot, part, unavoidable)),
            []
        );
    }

    private bool IsOpen(int robot, Edge step, int[] unavoidable)
    {
        var frame = problem.Space.Frame;
        return step.Length >= DrivingRules.LeastStepOf(problem.Fleet[robot].Vehicle!.Swath, frame)
            && !DocksNear(robot, step).Except(unavoidable).Any()
            && problem.Space.AllRooms.Holds(frame.Lengthened(step.From), frame.Lengthened(step.To));
    }

    private List<int> DocksNear(int robot, Edge step)
    {
        const double Margin = 1.002;
        List<int> near = [];
        homes.Near(step.From, step.To, Margin * road.Distance, near);
        near.RemoveAll(dock =>
            dock == robot
            || road.Homes[dock].DistanceToSegment(step.From, step.To)
                >= Math.Min(Margin * road.WhenParked[dock], road.Homes[dock].DistanceTo(road.Homes[robot]))
        );
        return near;
    }
}
