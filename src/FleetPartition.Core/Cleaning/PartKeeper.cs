using FleetPartition.Core.Geometry;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Cleaning;

/// <summary>
/// Keeps each robot in one part: leaves out the parts that have none, and shares each other part between its own.
/// </summary>
internal static class PartKeeper
{
    public static CleanProblem Keep(CleanProblem problem)
    {
        var parts = problem.Parts;
        var partOf = Array.ConvertAll(problem.Fleet, robot => robot.Part ?? PreviousPart(problem, robot));
        var capacities = new double[parts.Length];
        var limits = new double[parts.Length];
        var hasLimits = problem.Fleet.Any(robot => double.IsFinite(robot.MaxArea));
        bool IsShort(int part) =>
            hasLimits && !parts[part].IsFinished && !AreaLimits.AreEnough(limits[part], parts[part].Work);
        foreach (
            var i in Enumerable
                .Range(0, partOf.Length)
                .OrderBy(i => partOf[i] is null)
                .ThenByDescending(i => problem.Fleet[i].Capacity)
        )
        {
            // A free robot goes where it gets the most work, and first where the limits of area fall short.
            var capacity = problem.Fleet[i].Capacity;
            var chosen = partOf[i]
                ?? Enumerable
                    .Range(0, parts.Length)
                    .MaxBy(part => (IsShort(part), parts[part].Work / (capacities[part] + capacity)));
            partOf[i] = chosen;
            capacities[chosen] += capacity;
            limits[chosen] += problem.Fleet[i].MaxArea;
        }

        int[] kept = [.. Enumerable.Range(0, parts.Length).Where(part => capacities[part] > 0)];
        var work = kept.Sum(part => parts[part].Work);
        var leftOut = new Figure([
            .. parts.Where((_, part) => capacities[part] == 0).Select(part => part.Ground.Rings),
        ]);
        return problem with
        {
            Parts = Array.ConvertAll(kept, part => parts[part]),
            Fleet =
            [
                .. problem.Fleet.Zip(partOf.Select(chosen => chosen!.Value), (robot, chosen) =>
                    robot with
                    {
                        Part = Array.BinarySearch(kept, chosen),
                        Share =
                            work > 0 ? parts[chosen].Work / work * robot.Capacity / capacities[chosen] : robot.Capacity,
                    }
                ),
            ],
            LeftOut = leftOut,
            Notices = [.. problem.Notices, .. Notices(problem, kept.Length, leftOut)],
        };
    }

    private static int? PreviousPart(CleanProblem problem, FleetRobot robot)
    {
        if (robot.Previous is null)
            return null;
        var held = Array.ConvertAll(problem.Parts, part =>
            problem.Common(robot.Previous.Shapes, problem.Overlay.ToShapes(part.Ground)).Area
        );
        return held.Max() > 0 ? Array.IndexOf(held, held.Max()) : null;
    }

    private static IEnumerable<Notice> Notices(CleanProblem problem, int kept, Figure leftOut)
    {
        if (kept > 1)
            yield return Notice(
                "SHARES_WITHIN_PARTS",
                $"Robots are kept in their parts, "
                    + $"so shares are exact within each of the {kept} parts and not across them."
            );
        if (!leftOut.IsEmpty)
        {
            var area = Area(problem.Surface.Area(leftOut), problem.Surface.Frame);
            var place = problem.Chart.ToPosition(leftOut.Rings[0][0]);
            yield return Notice(
                "PARTS_LEFT_OUT",
                $"No robot starts in {leftOut.Polygons.Length} of the workspace's {problem.Parts.Length} "
                    + $"parts. An area of {area} is left out.",
                place: place
            );
        }
    }
}
