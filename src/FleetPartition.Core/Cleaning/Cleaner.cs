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
        ShiftChecks.Check(problem);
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

        var zones = new WorkMap(workspace.Zones, reader, surface, overlay);
        var previous = ReadPrevious(problem, reader, overlay);
        var groundBefore = new Lazy<Figure>(() =>
            overlay.ToFigure(overlay.Union([.. previous.Select(held => held.Shapes)]))
        );
        var shift = Shift.IsAskedFor(problem)
            ? ReadShift(
                problem,
                new RouteCutter(chart, surface, notices).Cut(problem, cancellation),
                reader,
                overlay,
                groundBefore
            )
            : null;
        var surroundings = new Surroundings(
            Areas: new(() => overlay.ToFigure(areas)),
            Obstacles: new(() => ReadObstacles(workspace, free, reader, overlay))
        );
        var (stopped, closed) = new StoppedRobots(problem, chart, surface).Find(
            shift?.Routes ?? [],
            new RouteFrame(ground.Bounds, surface, tolerance),
            notices
        );
        Figure Open(Figure used) =>
            closed.Length == 0
                ? used
                : overlay.ToFigure(
                    overlay.Difference(
                        overlay.ToShapes(used),
                        overlay.Union(Array.ConvertAll(closed, overlay.ToShapes))
                    )
                );
        (FreeSpace, OpenLand) MotionOn(Figure used)
        {
            var frame = new RouteFrame(used.Bounds, surface, tolerance);
            var onGround = new FreeSpace(Open(used), frame, options.RobotWidth, cancellation);
            return (onGround, new OpenLand(onGround, surroundings, options.SafetyMargin));
        }

        var (space, land) = MotionOn(ground);
        var placer = new StartPlacer(chart, surface, free, ground, tolerance, notices)
        {
            Areas = workspace.Areas,
            Frame = space.Frame,
            Land = land,
        };
        var (finished, forgiven) = new FinishedGround(space, chart, overlay, notices).Of(
            zones,
            problem,
            shift?.Finished ?? new([])
        );

        // In a shift a robot may work on a track, as where it resumes its pass, so tracks are no zones there.
        var work = finished is null || shift is not null ? zones : zones.WithOnlyFinished(finished);
        if (finished is not null && shift is not null)
            shift = shift with { Recorded = overlay.ToFigure(finished) };
        var parts = Array.ConvertAll(ground.Parts(), part => Part.Of(part, surface, work));

        // With nothing left to do, robots that are under way still have to get home.
        var isUnderWay = workspace.Tracks.Count > 0 || problem.Robots.Any(robot => robot.Home is not null);
        if (options.Routes && isUnderWay && Array.TrueForAll(parts, part => part.IsFinished))
            shift ??= new Shift([], new(), new([]), groundBefore);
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
            Fleet = [],
            Shift = shift,
            Stopped = stopped,
            WithoutStoppedRobots = Open,
            ForgivenArea = forgiven + (shift?.Summary.ForgivenArea ?? 0),
            Previous = previous,
            Options = options,
            Notices = notices,
            MarginArea = marginArea,
            Surroundings = surroundings,
            Space = space,
            Land = land,
        };
        var stations = new StationPlacer(clean, placer, groundBefore, notices);
        clean = clean with { Fleet = ReadFleet(problem, clean, placer, stations, cancellation) };
        notices.AddRange(ShiftNotices.Of(problem, clean));
        if (options.KeepRobotsInParts && clean.Parts.Length > 1)
        {
            clean = PartKeeper.Keep(clean);
            (space, land) = MotionOn(clean.Ground);
            clean = clean with { Space = space, Land = land };
        }
        PassLimit.Check(clean, problem.Robots);
        if (shift is not null)
            return clean;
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

    private static HeldRegion[] ReadPrevious(Problem problem, ShapeReader reader, Overlay overlay)
    {
        var field = problem.PreviousPlan is null ? "previous_regions" : "previous_plan.regions";
        return
        [
            .. problem
                .RegionsInForce.Select(
                    (region, i) => (region.RobotId, Shapes: reader.ReadRagged(region.Shapes, $"{field}[{i}].polygons"))
                )
                .GroupBy(region => region.RobotId, region => region.Shapes, StringComparer.Ordinal)
                .Select(same => (Id: same.Key, Shapes: overlay.Union([.. same])))
                .Where(region => !region.Shapes.IsEmpty)
                .Select(region => new HeldRegion(region.Id, region.Shapes, overlay.ToFigure(region.Shapes))),
        ];
    }

    private static Shift ReadShift(
        Problem problem,
        RouteInForce[] routes,
        ShapeReader reader,
        Overlay overlay,
        Lazy<Figure> groundBefore
    )
    {
        var summary = problem.PreviousPlan!.RouteSummary ?? new();
        var finished = reader.ReadRagged(summary.Finished, "previous_plan.route_summary.finished");
        return new Shift(routes, summary, overlay.ToFigure(finished), groundBefore);
    }

    private static FleetRobot[] ReadFleet(
        Problem problem,
        CleanProblem clean,
        StartPlacer placer,
        StationPlacer stations,
        CancellationToken cancellation
    )
    {
        var shares = FieldChecks.Shares(problem.Robots);
        var heldById = clean.Previous.ToDictionary(held => held.RobotId, StringComparer.Ordinal);
        var routeById = (clean.Shift?.Routes ?? []).ToDictionary(route => route.RobotId, StringComparer.Ordinal);
        var fleet = new FleetRobot[shares.Length];
        for (var i = 0; i < fleet.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var robot = problem.Robots[i];
            var isUnderWay = clean.Shift is not null || robot.Home is not null;
            var placed =
                !isUnderWay && robot.Start is { } start ? placer.Place(start, i, robot.Id, problem.Options) : null;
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
                InForce = routeById.GetValueOrDefault(robot.Id),
                IsStateGiven = (robot.EnduranceLeft is not null, robot.ReadyIn is not null),
            };
            if (isUnderWay)
                fleet[i] = stations.Place(fleet[i], robot, i);
        }

        return fleet;
    }
}
