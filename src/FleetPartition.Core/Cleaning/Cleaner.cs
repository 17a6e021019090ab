using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using static FleetPartition.Core.Cleaning.Wording;

namespace FleetPartition.Core.Cleaning;

/// <summary>Accepts input as it was meant, says what it changed, and refuses what cannot be known.</summary>
internal static class Cleaner
{
    /// <summary>A point computed to lie on an edge misses it by a few units in the last place.</summary>
    private const double ToleranceInUlps = 8;

    /// <summary>
    /// Near the origin, the noise of whatever rotated or projected the map is larger than the last place.
    /// </summary>
    private const double ToleranceOfSize = 1e-12;

    /// <summary>Below this size, products of coordinates come near underflow.</summary>
    private const double SmallestSize = 1e-30;

    public static CleanProblem Clean(Problem problem, CancellationToken cancellation)
    {
        FieldChecks.Check(problem);
        var workspace = problem.Workspace with
        {
            Areas = [.. problem.Workspace.Areas, .. CorridorAreas.Of(problem.Workspace, cancellation)],
        };
        var options = problem.Options;
        var chart = new Chart(workspace);
        if (chart.Bounds.Size < SmallestSize)
            throw Refusal("EMPTY_WORKSPACE", "workspace.areas", $"The workspace has no area.");

        var surface = new Surface(workspace.Frame);
        var overlay = new Overlay(chart.Bounds.ExactOrigin, cancellation);
        var tolerance = Math.Max(ToleranceInUlps * chart.Bounds.Ulp, ToleranceOfSize * chart.Bounds.Size);
        List<Notice> notices = [];
        var reader = new ShapeReader(chart, overlay, notices, cancellation);

        var cleaner = new GroundCleaner(surface, overlay, tolerance, cancellation);
        var (areas, free) = cleaner.Read(workspace, reader);
        var ground = options.SafetyMargin > 0 ? cleaner.Shrink(free, options.SafetyMargin) : free;
        var marginArea = ground == free ? 0 : Math.Max(0, surface.Area(free) - surface.Area(ground));
        if (ground != free)
            notices.Add(
                Notice(
                    "MARGIN_APPLIED",
                    $"The safety margin gives up an area of {Area(marginArea, surface.Frame)}, "
                        + $"{100 * marginArea / surface.Area(free):G3}% of the workspace."
                )
            );

        var work = new WorkMap(workspace.Zones, reader, surface, overlay);
        var previous = ReadPrevious(problem.PreviousRegions, reader, overlay);
        var surroundings = new Surroundings(
            Areas: new(() => overlay.ToFigure(areas)),
            Obstacles: new(() => ReadObstacles(workspace, free, reader, overlay))
        );
        (FreeSpace, OpenLand) MotionOn(Figure used)
        {
            var frame = new RouteFrame(used.Bounds, surface, tolerance);
            var onGround = new FreeSpace(used, frame, options.RobotWidth, cancellation);
            return (onGround, new OpenLand(onGround, surroundings, options.SafetyMargin));
        }

        var (space, land) = MotionOn(ground);
        var placer = new StartPlacer(chart, surface, free, ground, tolerance, notices)
        {
            Areas = workspace.Areas,
            Frame = space.Frame,
            Land = land,
        };
        var parts = Array.ConvertAll(ground.Parts(), part => Part.Of(part, surface, work));
        if (problem.Robots.Count == 0)
            problem = problem with { Robots = AreaLimits.FewestRobots(parts, options, surface.Frame) };
        var clean = new CleanProblem
        {
            Chart = chart,
            Surface = surface,
            Overlay = overlay,
            Tolerance = tolerance,
            Parts = parts,
            Work = work,
            Fleet = ReadFleet(problem, placer, previous, cancellation),
            Previous = previous,
            Options = options,
            Notices = notices,
            MarginArea = marginArea,
            Surroundings = surroundings,
            Space = space,
            Land = land,
        };
        if (options.KeepRobotsInParts && clean.Parts.Length > 1)
        {
            clean = PartKeeper.Keep(clean);
            (space, land) = MotionOn(clean.Ground);
            clean = clean with { Space = space, Land = land };
        }
        PassLimit.Check(clean, problem.Robots);
        if (Array.TrueForAll(clean.Parts, part => part.IsFinished))
            throw Refusal(
                "NO_WORK_LEFT",
                "workspace.zones",
                $"There is no work left: zones of effort 0 cover all the ground that the robots can be given."
            );
        AreaLimits.Check(clean);

        // A balance of time chooses its own shares, and holds those to the limits.
        return options.Balance == Balance.Time ? clean : AreaLimits.Apply(clean);
    }

    private static Figure ReadObstacles(Workspace workspace, Figure free, ShapeReader reader, Overlay overlay)
    {
        // Another area may fill a hole.
        Shape[] holes = [.. workspace.Areas.SelectMany(area => area.Holes).Select(hole => new Shape { Shell = hole })];
        var open = overlay.Difference(reader.ReadRagged(holes, "workspace.areas"), overlay.ToShapes(free));
        return overlay.ToFigure(overlay.Union([open, reader.ReadRagged(workspace.Obstacles, "workspace.obstacles")]));
    }

    private static HeldRegion[] ReadPrevious(
        IReadOnlyList<PreviousRegion> regions,
        ShapeReader reader,
        Overlay overlay
    ) =>
        [
            .. regions
                .Select(
                    (region, i) =>
                        new
                        {
                            region.RobotId,
                            Shapes = reader.ReadRagged(region.Shapes, $"previous_regions[{i}].polygons"),
                        }
                )
                .GroupBy(
                    region => region.RobotId,
                    region => region.Shapes,
                    (id, each) => new { id, Shapes = overlay.Union([.. each]) },
                    StringComparer.Ordinal
                )
                .Where(region => !region.Shapes.IsEmpty)
                .Select(region => new HeldRegion(region.id, region.Shapes, overlay.ToFigure(region.Shapes))),
        ];

    private static FleetRobot[] ReadFleet(
        Problem problem,
        StartPlacer placer,
        HeldRegion[] previous,
        CancellationToken cancellation
    )
    {
        var shares = FieldChecks.Shares(problem.Robots);
        var heldById = previous.ToDictionary(held => held.RobotId, StringComparer.Ordinal);
        var fleet = new FleetRobot[shares.Length];
        for (var i = 0; i < fleet.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var robot = problem.Robots[i];
            var placed = robot.Start is { } start ? placer.Place(start, i, robot.Id, problem.Options) : null;
            fleet[i] = new FleetRobot(
                robot.Id,
                shares[i],
                placed?.Start,
                placed?.Part,
                heldById.GetValueOrDefault(robot.Id)
            )
            {
                Vehicle = Vehicles.AreNeeded(problem.Options) ? Vehicles.Of(robot, i, problem.Options) : null,
                MaxArea = robot.MaxArea ?? problem.Options.MaxArea ?? double.PositiveInfinity,
                WayIn = placed?.WayIn ?? [],
            };
        }

        return fleet;
    }
}
