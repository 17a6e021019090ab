using FleetPartition.Generators;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;
using Position = FleetPartition.Core.Position;

namespace FleetPartition.Formats.Tests.Exports;

/// <summary>Holds loaded QGroundControl plans to the rules of fences, with none of the writer's code.</summary>
internal sealed class FenceOracle
{
    /// <summary>In square metres: what overlays leave of two edges that coincide.</summary>
    private const double Sliver = 1e-3;

    private readonly Planned planned;
    private readonly ExportOptions options;
    private readonly TangentPlane plane;
    private readonly Geometry obstacles;
    private readonly Geometry extent;

    public FenceOracle(Planned planned, ExportOptions options)
    {
        this.planned = planned;
        this.options = options;
        var workspace = planned.Problem.Workspace;
        plane = new(workspace);
        extent = UnionOf(workspace.Areas.Select(area => area with { Holes = [] }));
        obstacles = UnionOf([.. workspace.Obstacles]).Union(Minus(extent, UnionOf(workspace.Areas)));
        Exported = planned.Export("qgroundcontrol", options);
    }

    public ExportedPlan Exported { get; }

    public Loaded[] PlansOf(string robotId) => Array.ConvertAll(Exported.FilesOf(robotId), Loaded.ByQGroundControl);

    public Geometry LineOf(IEnumerable<Position> path) =>
        path.Select(plane.Of).ToArray() is [_, _, ..] points
            ? new LineString(points)
            : new Point(plane.Of(path.First()));

    public Geometry FlightOf(Loaded plan) => LineOf([plan.Home, .. plan.Waypoints.Select(item => item.Place)]);

    public Geometry UnionOf(IEnumerable<Shape> shapes) =>
        OverlayNGRobust.Union([.. shapes.Select(shape => plane.Of([shape])), Polygon.Empty]);

    public Geometry AllowedBy(Loaded plan)
    {
        var polygons = plan.Fence.ToLookup(each => each.IsInclusion, each => new Shape { Shell = each.Ring });
        Assert.All(polygons.SelectMany(kind => kind), shape =>
            Assert.True(shape.ToPolygon().IsValid, "A polygon is not simple.")
        );
        return Minus(UnionOf([Assert.Single(polygons[true])]), UnionOf(polygons[false]));
    }

    public void CheckAll()
    {
        var allowed = planned.Partition.Regions.Select(Check).ToArray();
        foreach (var (i, region) in planned.Partition.Regions.Index())
            if (allowed.Where((_, other) => other != i).Any(other => Common(other, allowed[i]).Area > Sliver))
                Assert.True(Exported.Says("FENCES_OVERLAP", region.RobotId));
    }

    private Geometry Check(Region region)
    {
        var plans = PlansOf(region.RobotId);
        var allowed = OverlayNGRobust.Union(plans.Select(plan => Check(region, plan)).ToList());
        var ground = UnionOf(region.Outline ?? region.Shapes);
        var least = Says("FENCE_TAKES_GROUND") ? 0.95 : 0.999;
        Assert.InRange(Common(allowed, ground).Area, least * ground.Area - 0.01 * obstacles.Length, double.MaxValue);
        Assert.True(
            Says("REGION_NEAR_OBSTACLE")
                || obstacles.IsEmpty
                || obstacles.Distance(ground) > 0.99 * options.FenceClearance
        );
        Assert.True(Says("FENCE_PAST_BOUNDARY") || extent.Buffer(0.1).Covers(allowed));

        var inclusions = UnionOf(
            plans.Select(plan => new Shape { Shell = plan.Fence.Single(each => each.IsInclusion).Ring })
        );
        Assert.InRange(
            Minus(ground.Buffer(options.FenceClearance, new BufferParameters { SimplifyFactor = 0 }), inclusions).Area,
            0,
            Sliver
        );
        return allowed;

        bool Says(string code) => Exported.Says(code, region.RobotId);
    }

    private Geometry Check(Region region, Loaded plan)
    {
        var allowed = AllowedBy(plan);
        Assert.InRange(Common(allowed, obstacles).Area, 0, 1e-6);
        Assert.True(
            plan.Fence.Sum(each => each.Ring.Length) <= options.FencePoints
                || Exported.Says("FENCE_OVER_LIMIT", region.RobotId)
        );
        Assert.Equal(region.Start, plan.Home);

        Geometry[] paths =
        [
            LineOf(region.Approach?.Path ?? [region.Start]),
            FlightOf(plan),
            .. (region.Route?.Legs ?? []).Select(leg => LineOf(leg.Path)),
        ];
        var spare = 0.995 * options.FenceClearance - 0.01;
        foreach (var path in paths.Where(path => !allowed.Covers(path) || allowed.Boundary.Distance(path) < spare))
        {
            // Only an obstacle may take of the clearance, and then a notice says so.
            Assert.True(Exported.Says("PATH_NEAR_OBSTACLE", region.RobotId));
            Assert.InRange(Minus(Minus(path.Buffer(spare), allowed), obstacles.Buffer(0.03)).Area, 0, Sliver);
        }
        return allowed;
    }

    private static MultiPolygon Minus(Geometry one, Geometry other) => Overlay(one, other, SpatialFunction.Difference);

    private static MultiPolygon Common(Geometry one, Geometry other) =>
        Overlay(one, other, SpatialFunction.Intersection);

    private static MultiPolygon Overlay(Geometry one, Geometry other, SpatialFunction function) =>
        new(OverlayNGRobust.Overlay(one, other, function).Polygons());
}
