using FleetPartition.Core;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;

namespace FleetPartition.Generators;

/// <summary>Makes the re-plan that follows when robots have driven some of their routes, not quite as planned.</summary>
/// <remarks>What they swept becomes finished zones, with the pinholes and slivers that a recorded track leaves.</remarks>
public static class DrivenZones
{
    /// <summary>The problem with the finished zones, the robots where they stopped, and the answer as the plan in force.</summary>
    public static Problem After(Problem problem, Partition answer, int seed)
    {
        var random = new Random(seed);
        var plane = new TangentPlane(problem.Workspace);
        var progress = random.Next(5) == 0 ? 1 : 0.1 + 0.9 * random.NextDouble();
        var wander = random.Next(3) * 0.02;
        var quarterChords = 1 + random.Next(8);
        List<Zone> zones = [.. problem.Workspace.Zones];
        List<Robot> robots = [];
        foreach (var (robot, region) in problem.Robots.Zip(answer.Regions))
        {
            var swath = robot.Swath ?? problem.Options.Swath!.Value;
            Coordinate Driven(Position point) =>
                new(
                    plane.Of(point).X + wander * swath * (2 * random.NextDouble() - 1),
                    plane.Of(point).Y + wander * swath * (2 * random.NextDouble() - 1)
                );
            var steps = region
                .Route!.Legs.Where(leg => leg.Working)
                .SelectMany(leg => leg.Path.Zip(leg.Path.Skip(1)))
                .ToArray();
            var done = steps[..(int)(progress * steps.Length)];
            Geometry[] strips =
            [
                .. done.Select(step =>
                    new LineString([Driven(step.First), Driven(step.Second)]).Buffer(swath / 2, quarterChords)
                ),
                Polygon.Empty,
            ];
            var swept = OverlayNGRobust.Union((Geometry)new GeometryCollection(strips)).Polygons();
            if (swept.Length > 0)
                zones.Add(new Zone { Shapes = [.. swept.Select(plane.ToShape)], Effort = 0 });
            robots.Add(robot with { Start = done is [.., var last] ? last.Second : region.Start });
        }

        return problem with
        {
            Workspace = problem.Workspace with { Zones = zones },
            Robots = robots.Count > 1 && random.Next(2) == 0 ? robots[1..] : robots,
            PreviousRegions = problem.Options.Method == Method.Compact ? answer.AsPrevious() : [],
        };
    }
}
