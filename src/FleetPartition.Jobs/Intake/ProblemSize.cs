using FleetPartition.Jobs.Delivery;
using FleetPartition.V1;

namespace FleetPartition.Jobs.Intake;

/// <summary>What can be told of a problem by counting.</summary>
internal readonly record struct ProblemSize(int Vertices, int Robots, Lane Lane)
{
    /// <summary>A plan repeats the workspace's vertices and adds its borders, each twice.</summary>
    public const int PreviousVerticesFactor = 2;

    /// <summary>An answer repeats an id for each neighbour, so a long one would multiply.</summary>
    private const int MaxRobotIdLength = 256;

    /// <exception cref="ServiceException">The problem is past a limit.</exception>
    public static ProblemSize Within(JobSettings limits, Problem problem)
    {
        var workspace = problem.Workspace ?? new();
        var vertices = Count(
            workspace.Areas.Concat(workspace.Obstacles).Concat(workspace.Zones.SelectMany(zone => zone.Polygons))
        );
        vertices += workspace.Corridors.Sum(corridor => corridor.Line.Count);
        vertices += workspace.Tracks.Sum(track => Math.Max(1, track.Line.Count));
        var plan = problem.PreviousPlan ?? new();
        var previous = Count(
            problem
                .PreviousRegions.SelectMany(region => region.Polygons)
                .Concat(plan.Regions.SelectMany(region => region.Polygons))
        );
        var driven =
            Count(plan.RouteSummary?.Finished ?? [])
            + plan.Regions.SelectMany(region => region.Route?.Legs ?? []).Sum(leg => leg.Path.Count);
        var robots = problem.Robots.Count;
        Require(
            vertices,
            limits.MaxVertices,
            "TOO_MANY_VERTICES",
            "problem.workspace",
            "vertices in the workspace",
            "--max-vertices"
        );
        Require(
            previous,
            (long)PreviousVerticesFactor * limits.MaxVertices,
            "TOO_MANY_VERTICES",
            "problem.previous_regions",
            "vertices in the previous plan",
            "twice --max-vertices"
        );
        Require(
            driven,
            (long)PreviousVerticesFactor * limits.MaxVertices,
            "TOO_MANY_VERTICES",
            "problem.previous_plan",
            "points in the routes and the finished ground of the previous plan",
            "twice --max-vertices"
        );
        Require(
            plan.Regions.Count,
            limits.MaxRobots,
            "TOO_MANY_ROBOTS",
            "problem.previous_plan",
            "regions in the previous plan",
            "--max-robots"
        );
        RequireRobots(limits, robots);
        for (var i = 0; i < robots; i++)
            Require(
                problem.Robots[i].Id.EnumerateRunes().Count(),
                MaxRobotIdLength,
                "ROBOT_ID_TOO_LONG",
                $"problem.robots[{i}].id",
                "characters in a robot's id",
                "fixed"
            );

        return new(vertices, robots, ExpectedCost.LaneOf(problem, vertices + previous, driven));
    }

    public static void RequireRobots(JobSettings limits, long robots) =>
        Require(robots, limits.MaxRobots, "TOO_MANY_ROBOTS", "problem.robots", "robots", "--max-robots");

    private static int Count(IEnumerable<Polygon> polygons) =>
        polygons.Sum(polygon => Count(polygon.Shell) + polygon.Holes.Sum(Count));

    private static int Count(Ring? ring) =>
        ring?.Points switch
        {
            null => 0,
            [var first, .., var last] when first.Equals(last) => ring.Points.Count - 1,
            var points => points.Count,
        };

    private static void Require(long count, long limit, string reason, string field, string what, string setting)
    {
        if (count > limit)
            throw ServiceException
                .Invalid(reason, field, $"There are {count} {what}, and the limit is {limit} ({setting}).")
                .With("count", count)
                .With("limit", limit);
    }
}
