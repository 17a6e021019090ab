using FleetPartition.Formats.Fences;
using FleetPartition.Formats.Reading;
using FleetPartition.Formats.Writing;
using NetTopologySuite.Geometries;

namespace FleetPartition.Formats.GroundStation;

/// <summary>Makes the fences and missions that the writers for ground stations share.</summary>
internal sealed class VehiclePlanner
{
    private readonly Plan plan;
    private readonly GroundPlane plane;
    private readonly Site site;
    private readonly Proximity obstacles;

    private VehiclePlanner(Plan plan, string format)
    {
        this.plan = plan;
        plane = new(plan, format);
        site = new(plan, plane.FromMap);
        obstacles = site.NearObstacles;
    }

    private double Clearance => plan.Options.FenceClearance;

    /// <param name="plan">The plan. It gets the notices.</param>
    /// <param name="format">What is written, to begin a sentence.</param>
    public static List<VehiclePlan> Of(Plan plan, string format) => new VehiclePlanner(plan, format).PlanAll();

    private List<VehiclePlan> PlanAll()
    {
        if (plan.Options.Altitude is not null)
            foreach (var region in plan.Partition.Regions)
                RefuseIfTooNear(region);
        List<Vehicle> vehicles = [.. plan.Fleet.SelectMany(each => VehiclesOf(each.Region, each.Robot))];
        new FenceNotices(plan, site, vehicles.ConvertAll(vehicle => vehicle.Fence)).NoteAll();
        plan.Note(
            "HOME_CHOSEN",
            plan.Fleet.Where(each =>
                    (each.Robot.Start ?? each.Robot.Home) is null && each.Region.Route?.Changed is null
                )
                .Select(each => each.Robot.Id),
            names =>
                $"No start was given for {names}, so home is a point chosen in the region. "
                + "Set off from there, or give the real starts, so that the fences hold them."
        );

        var plans = vehicles.ConvertAll(FenceAlone);
        if (plan.Options.Altitude is { } altitude)
            return new MissionMaker(plan, plane, altitude).AddTo(plans, vehicles);
        if (plan.Partition.Regions.Any(region => region.Route is not null))
            plan.Note(
                "FENCES_ONLY",
                "The files hold fences and no routes. For missions, give --altitude, or --altitude 0 on land or water."
            );
        return plans;
    }

    /// <summary>An autopilot holds one inclusion, so each piece has its own plan, unless a route joins them.</summary>
    private IEnumerable<Vehicle> VehiclesOf(Region region, Robot robot)
    {
        LineString[] paths = [.. region.Paths(robot).Select(plane.FromMap)];

        // A start that was moved out of an obstacle cannot be held where it was given.
        if (obstacles.Touches(paths[0].StartPoint))
            paths[0] = plane.FromMap([region.Start, region.Start]);
        IReadOnlyList<Shape>[] pieces =
            region.Legs.Count > 0 ? [region.Ground] : [.. region.Ground.Select(shape => new[] { shape })];
        foreach (var (i, piece) in pieces.Index())
        {
            var task = new FenceTask(Figures.Union(piece, plane.FromMap), paths, site, Clearance, plan.Cancellation);
            var fitted = FenceFitter.Fit(task, plan.Options.FencePoints, plan.Cancellation);
            var fence = new RobotFence(region.RobotId, task, fitted).Checked(site, Clearance);
            yield return new(region, robot, FileNames.Suffix("part", i, pieces.Length), fence);
        }
    }

    private VehiclePlan FenceAlone(Vehicle vehicle)
    {
        var fence = vehicle.Fence.Fence;
        var rings = fence
            .Exclusions.Prepend(fence.Inclusion)
            .Select(polygon => polygon.Shell.IsCCW ? polygon.Shell.Reverse() : (Geometry)polygon.Shell)
            .Select(ring => Array.ConvertAll(ring.Coordinates[..^1], plane.ToDegrees));
        return new(
            vehicle.Region.RobotId,
            vehicle.Suffix,
            plane.MapToDegrees(vehicle.Region.Home ?? vehicle.Region.Start),
            [.. rings]
        );
    }

    /// <summary>No width keeps a route away from an obstacle beside its start, so that is left to a notice.</summary>
    private void RefuseIfTooNear(Region region)
    {
        var least = FenceNotices.LeastClearance * Clearance;
        var width = plan.Problem.Options.RobotWidth * plan.Metres;
        var aroundHome = new Point(plane.FromMap(region.Start).ToCoordinate()).Offset(Math.Max(width, 2 * Clearance));
        foreach (var segment in region.Legs.SelectMany(leg => plane.FromMap(leg.Path).Segments()))
        {
            plan.Cancellation.ThrowIfCancellationRequested();
            if (!obstacles.IsWithin(least, segment) || !obstacles.IsWithin(least, segment.Difference(aroundHome)))
                continue;
            var remedy = RouteClearance.WasAsked(plan)
                ? "It goes straight over a gap in the workspace. Plan with --keep-robots-in-parts, "
                    + "and with starts on the workspace."
                : $"Plan again with {RouteClearance.Remedy(plan)}, or lower --fence-clearance.";
            throw new InvalidProblemException(
                "ROUTE_TOO_NEAR_OBSTACLE",
                "altitude",
                $"The route of {Refusal.Quote(region.RobotId)} comes within {Clearance:G4} m of an obstacle's fence, "
                    + $"so it cannot be a mission. {remedy}"
            )
            {
                RobotId = region.RobotId,
            };
        }
    }
}

/// <summary>A robot with the fence of its region, or of one piece of it.</summary>
internal sealed record Vehicle(Region Region, Robot Robot, string Suffix, RobotFence Fence);
