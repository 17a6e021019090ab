using FleetPartition.Core;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;

namespace FleetPartition.Generators;

/// <summary>Judges a planar plan for robots with a width, by erosion, with none of the product's code.</summary>
public sealed class WidthOracle(Geometry ground, double width)
{
    private const double LeastReached = 0.95;

    /// <summary>Just under half the width, so that a lane of exactly the width is open.</summary>
    private double Radius => 0.49 * width;

    public static IEnumerable<string> Faults(Problem problem, Partition answer)
    {
        var regions = answer.Regions.Select(region => (Geometry)region.Shapes.ToGeometry()).ToArray();
        var oracle = new WidthOracle(problem.Workspace.Areas.ToGeometry(), problem.Options.RobotWidth);
        var entries = answer.Regions.Select(region => (region.Approach?.Entry ?? region.Start).ToPoint()).ToArray();
        foreach (var (i, region) in answer.Regions.Index())
        {
            if (!oracle.CanDrive(regions[i], entries[i], region.Approach is null ? entries : []))
                yield return $"{region.RobotId} is stranded";
            if (region.Approach is { Path.Count: > 1 } approach && !oracle.IsClear(approach.Path))
                yield return $"the approach of {region.RobotId} comes too near a wall";
        }
    }

    /// <summary>
    /// Whether a robot sweeps nearly all of its region that it could without borders. Robots closer than a width share
    /// a pad.
    /// </summary>
    public bool CanDrive(Geometry region, Point start, IEnumerable<Point> starts)
    {
        var crowd = starts.Count(other => other.Distance(start) < width);
        var allowed =
            crowd > 1
                ? OverlayNGRobust.Overlay(
                    region,
                    Common(ground, start.Buffer(crowd * width)),
                    NetTopologySuite.Operation.Overlay.SpatialFunction.Union
                )
                : region;
        var possible = Common(Swept(ground, start), region).Area;
        return possible > 0 && Common(Swept(allowed, start), region).Area >= LeastReached * possible;
    }

    private static MultiPolygon Common(Geometry one, Geometry other) =>
        new(
            OverlayNGRobust
                .Overlay(one, other, NetTopologySuite.Operation.Overlay.SpatialFunction.Intersection)
                .Polygons()
        );

    private Geometry Swept(Geometry allowed, Point start) =>
        allowed
            .Buffer(-Radius, 4)
            .Polygons()
            .Where(room => room.Distance(start) <= width)
            .MinBy(start.Distance)
            ?.Buffer(Radius, 4)
        ?? Polygon.Empty;

    private bool IsClear(IReadOnlyList<Position> path)
    {
        var line = new LineString([.. path.Select(point => point.ToPoint().Coordinate)]);
        var afterLeaving = line.Difference(path[0].ToPoint().Buffer(width));
        return ground.Buffer(1e-6).Covers(line)
            && (afterLeaving.IsEmpty || afterLeaving.Distance(ground.Boundary) >= Radius);
    }
}
