using FleetPartition.Core;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace FleetPartition.Generators;

/// <summary>Judges an answer to a problem with valid shapes by overlay, with none of the product's code.</summary>
public sealed class Oracle
{
    private const double ShareTolerance = 1e-9;
    private const double EllipsoidShareTolerance = 1e-7;

    private readonly Problem problem;
    private readonly Position origin;
    private readonly List<(Geometry Ground, double Effort)> zones = [];

    public Oracle(Problem problem)
    {
        this.problem = problem;
        origin = problem.Workspace.Areas[0].Shell[0];
        foreach (var zone in problem.Workspace.Zones)
        {
            var ground = Union(zone.Shapes.Select(shape => Local([shape])));
            zones =
            [
                .. zones.Select(earlier =>
                    (Overlay(earlier.Ground, ground, SpatialFunction.Difference), earlier.Effort)
                ),
                (ground, zone.Effort),
            ];
        }
    }

    /// <summary>The promises that the answer breaks.</summary>
    public IEnumerable<string> Faults(Partition answer) => Faults(answer, onlyTiling: false);

    /// <summary>The same for a shift, whose regions only have to tile the workspace.</summary>
    public IEnumerable<string> TilingFaults(Partition answer) => Faults(answer, onlyTiling: true);

    private IEnumerable<string> Faults(Partition answer, bool onlyTiling)
    {
        if (!answer.Regions.Select(region => region.RobotId).SequenceEqual(problem.Robots.Select(robot => robot.Id)))
            return ["not one region a robot, in order"];
        if (
            answer.Regions.FirstOrDefault(region =>
                region.Shapes.ToGeometry() is { IsValid: false } or { IsEmpty: true }
            ) is
            { } invalid
        )
            return [$"{invalid.RobotId} is not a valid polygon"];
        return GeometricFaults(answer, onlyTiling);
    }

    public double Work(IEnumerable<Shape> shapes) => Work(Local(shapes));

    private static MultiPolygon Overlay(Geometry one, Geometry other, SpatialFunction function) =>
        new(OverlayNGRobust.Overlay(one, other, function).Polygons());

    private static Geometry Union(IEnumerable<Geometry> each) =>
        OverlayNGRobust.Union((Geometry)new GeometryCollection([.. each]));

    private IEnumerable<string> GeometricFaults(Partition answer, bool onlyTiling)
    {
        var options = problem.Options;
        var given = problem.Workspace.Areas.ToGeometry().EnvelopeInternal;
        var regions = answer.Regions.Select(region => Local(region.Shapes)).ToArray();
        var union = Union(regions);
        var workspace = Union(problem.Workspace.Areas.Select(area => Local([area])));
        if (problem.Workspace.Obstacles.Count > 0)
            workspace = Overlay(
                workspace,
                Union(problem.Workspace.Obstacles.Select(obstacle => Local([obstacle]))),
                SpatialFunction.Difference
            );

        var largest = new[] { given.MinX, given.MaxX, given.MinY, given.MaxY }.Max(Math.Abs);
        var rounding = 4 * (Math.BitIncrement(largest) - largest);
        var slack = ShareTolerance + rounding * regions.Sum(region => region.Length) / workspace.Area;
        if (regions.Sum(region => region.Area) - union.Area > slack * workspace.Area)
            yield return "regions overlap";
        if (
            Overlay(
                union,
                workspace,
                options.SafetyMargin > 0 ? SpatialFunction.Difference : SpatialFunction.SymDifference
            ).Area
            > slack * workspace.Area
        )
            yield return "regions leave a gap, or leave the workspace";
        if (onlyTiling)
            yield break;

        var works = Array.ConvertAll(regions, Work);
        var total = works.Sum();
        var shares = DueShares(total);

        // Rounding moves an area, which is the larger a share the more of the ground is finished.
        var allowed =
            slack
            + (slack - ShareTolerance) * Math.Max(0, Area(workspace) / total - 1)
            + rounding * ExtraLengthInZones(regions, rounding) / workspace.Area
            + (problem.Workspace.Frame == Frame.Wgs84 ? EllipsoidShareTolerance : 0);
        var parts = (options.SafetyMargin > 0 ? union.Buffer(rounding) : workspace).NumGeometries;
        foreach (var (i, (robot, region)) in problem.Robots.Zip(answer.Regions).Index())
        {
            if (Math.Abs(works[i] / total - shares[i]) > allowed || Math.Abs(works[i] / total - region.Share) > allowed)
                yield return $"{robot.Id} misses its share";
            if (
                robot.Start is { } start
                && start != region.Start
                && !answer.Notices.Any(notice => notice.Code == "START_MOVED" && notice.RobotIds.Contains(robot.Id))
            )
                yield return $"{robot.Id} was moved with no notice";
            if (
                regions[i].Distance(Local(region.Approach?.Entry ?? region.Start).ToPoint())
                > rounding + ShareTolerance * given.Diameter
            )
                yield return $"{robot.Id} does not hold its start or entry";
            if (options.Method == Method.Compact && region.Shapes.Count > parts)
                yield return $"{robot.Id} is in pieces";
        }
    }

    /// <summary>Finds by bisection the share for a unit of capacity at which the limited shares sum to 1.</summary>
    private double[] DueShares(double work)
    {
        double[] At(double rate) =>
            [
                .. problem.Robots.Select(robot =>
                    Math.Min(rate * robot.Capacity, (robot.MaxArea ?? problem.Options.MaxArea) / work ?? 1)
                ),
            ];
        var (low, high) = (0.0, 1 / problem.Robots.Min(robot => robot.Capacity));
        for (var halving = 0; halving < 100; halving++)
        {
            var middle = (low + high) / 2;
            (low, high) = At(middle).Sum() < 1 ? (middle, high) : (low, middle);
        }

        return At(high);
    }

    /// <summary>The length of the regions' outlines in each zone, times the zone's effort above 1.</summary>
    private double ExtraLengthInZones(Geometry[] regions, double rounding) =>
        zones
            .Where(zone => zone.Effort > 1)
            .Sum(zone =>
                (zone.Effort - 1)
                * regions.Sum(region =>
                    OverlayNGRobust
                        .Overlay(region.Boundary, zone.Ground.Buffer(100 * rounding, 1), SpatialFunction.Intersection)
                        .Length
                )
            );

    private Position Local(Position point) => new(point.X - origin.X, point.Y - origin.Y);

    private Geometry Local(IEnumerable<Shape> shapes)
    {
        var moved = shapes.Select(shape => shape.Map(Local)).ToGeometry();
        return moved.IsValid ? moved : GeometryFixer.Fix(moved);
    }

    private double Work(Geometry ground) =>
        Area(ground)
        + zones.Sum(zone => (zone.Effort - 1) * Area(Overlay(ground, zone.Ground, SpatialFunction.Intersection)));

    private double Area(Geometry ground) =>
        problem.Workspace.Frame == Frame.Planar
            ? ground.Area
            : ground.Polygons().Sum(polygon => EllipsoidArea(polygon.Shell) - polygon.Holes.Sum(EllipsoidArea));

    /// <summary>
    /// Integrates the closed form for the area south of a latitude along each edge, by Simpson's rule.
    /// </summary>
    private double EllipsoidArea(LinearRing ring)
    {
        const int Steps = 32;
        const double Radius = 6378137;
        const double EccentricitySquared = 6.69437999014e-3;
        var points = ring.Coordinates;
        var area = 0.0;
        var datum = Strip(ring.Coordinate.Y);
        for (var i = 1; i < points.Length; i++)
        {
            for (var step = 0; step <= Steps; step++)
            {
                var weight = (step is 0 or Steps ? 1 : 2 + step % 2 * 2) / (3.0 * Steps);
                area +=
                    weight
                    * double.DegreesToRadians(points[i].X - points[i - 1].X)
                    * (Strip(double.Lerp(points[i - 1].Y, points[i].Y, (double)step / Steps)) - datum);
            }
        }

        return Math.Abs(area);

        double Strip(double y)
        {
            var sin = Math.Sin(double.DegreesToRadians(y + origin.Y));
            var e = Math.Sqrt(EccentricitySquared);
            return Radius
                * Radius
                * (1 - EccentricitySquared)
                / 2
                * (sin / (1 - EccentricitySquared * sin * sin) + Math.Atanh(e * sin) / e);
        }
    }
}
