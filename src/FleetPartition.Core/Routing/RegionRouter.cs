using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Laying;
using FleetPartition.Core.Routing.Refining;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing;

/// <summary>Routes one robot in one region. Make one for a problem, and call it from any number of threads.</summary>
/// <remarks>
/// The same arguments always give the same route. Routes are not verified here: <see cref="FleetRouter"/> does that.
/// </remarks>
internal sealed class RegionRouter(CleanProblem problem, Terrain terrain, CancellationToken cancellation)
{
    /// <summary>
    /// The part of the ground in reach that a route may leave. The promise is 0.2%, and rows only sample it.
    /// </summary>
    private const double Allowance = 0.0016;

    private const double AllowanceInCheck = 0.00175;

    private const double RowsPerSwath = 8;

    private const double RowsPerSwathInCheck = 15;

    /// <summary>
    /// Longer passes get coarser rows, so that the work grows with the number of passes and not with the area.
    /// </summary>
    private const double MostRowsPerPass = 250;

    /// <summary>Bounds the rows round a region that is tiny beside the swath.</summary>
    private const double MostRowsInMargin = 1000;

    /// <summary>A region is hatched as if it were at least this many swaths across.</summary>
    private const double FewestSwaths = 10;

    /// <summary>
    /// Crumbs and slivers are hatched as if their area were a square of at least this many swaths, since what may be left
    /// of them is a few specks. That makes the rows at most <see cref="MostRefinement"/> times as fine.
    /// </summary>
    private const double FewestSwathsOfArea = 6;

    private const double MostRefinement = 8;

    /// <summary>
    /// Ground counts as in reach within this part of the radius, so that a patch covers more than a point.
    /// </summary>
    private const double Reach = 0.998;

    /// <summary>A robot alone gets a thorough search for its route, unless it has about so many passes or more.</summary>
    private const double MostPassesWithTimeToSpare = 2000;

    /// <summary>With more passes, the rows lie about twice as far apart. Errors of measuring then even out over them.</summary>
    private const double MostPassesOnFineRows = 5000;

    /// <summary>Just over a half, so that the rows still count as fine.</summary>
    private const double RowsOfManyPasses = 0.53;

    /// <summary>Where a robot may drive and work. The region and the start are in the chart's coordinates.</summary>
    public Territory TerritoryOf(int robot, Figure region, Vec start) =>
        terrain.TerritoryOf(region, problem.Fleet[robot] with { Start = start });

    /// <summary>Plans the route of one robot. It covers its neighbours' ground too, where only it can.</summary>
    /// <param name="robot">The robot's index in the fleet.</param>
    /// <param name="territories">Those of the whole fleet.</param>
    /// <param name="start">Where the route begins, in the chart's coordinates. It may lie outside the region.</param>
    /// <param name="effort">How hard to try.</param>
    /// <param name="attempt">The number of attempts that have failed.</param>
    /// <exception cref="PartitionFailedException">The geometry defeated the planner.</exception>
    public RegionRoute Route(int robot, Territory[] territories, Vec start, RouteEffort effort, int attempt = 0)
    {
        var own = territories[robot];
        var near = own.Region.Figure.Bounds.Grown(own.Swath / 2);
        var neighbours =
            own.Vehicle.Width > 0
                ? territories.Where((other, i) => i != robot && near.Meets(other.Region.Figure.Bounds))
                : [];
        var request = new Request(effort, [.. neighbours], attempt)
        {
            EndsAnywhere = problem.Options.RouteEnd == RouteEnd.Anywhere,
        };
        var transit = new Transit(terrain, own);
        var timer = new RouteTimer(problem, terrain, robot, start, transit);
        var isTooLate =
            own.Vehicle.ReadyIn > 0 && problem.IsReadyTooLate(robot, own.Region.Figure.Map(terrain.Frame.ToChart));
        return !isTooLate && Cover(own, transit, request) is var (steps, rules)
            ? timer.Route(steps, rules)
            : timer.WithoutWork(own, cancellation);
    }

    /// <summary>A path that covers the unfinished ground of a territory. It ends where its work does.</summary>
    /// <param name="territory">The ground.</param>
    /// <param name="effort">How hard to try.</param>
    /// <param name="leftPart">How much it may leave uncovered, as a part of what a route usually may.</param>
    /// <param name="attempt">The number of attempts that have failed.</param>
    /// <exception cref="PartitionFailedException">The geometry defeated the planner.</exception>
    public List<Step> Cover(Territory territory, RouteEffort effort, double leftPart, int attempt)
    {
        var request = new Request(effort, [], attempt) { EndsAnywhere = true, LeftPart = leftPart };
        return Cover(territory, new Transit(terrain, territory), request)?.Steps ?? [];
    }

    /// <returns>Null if nothing is in reach.</returns>
    private (List<Step> Steps, DrivingRules Rules)? Cover(Territory territory, Transit transit, Request request)
    {
        if (territory.Working.Figure.IsEmpty || territory.Unfinished.IsEmpty)
            return null;
        var settings = SettingsFor(request, territory);
        var units = problem.Surface.UnitsAt(terrain.Frame.ToChart(territory.Working.Figure.Bounds.Centre).Y);
        var directions = problem.Options.SweepAngle is { } angle
            ? [terrain.Frame.Direction(angle, units)]
            : PassDirections.Of(territory.Working, territory.Swath, settings.Directions);
        var assignment = Assign(territory, directions, request, RowsPerSwath, Allowance);
        if (assignment.Ground.Count == 0)
            return null;

        // Coarse rows that run nearly along the passes miss whole strips.
        if (!assignment.IsFine)
            directions =
            [
                .. directions.Where(
                    (direction, rank) => rank == 0 || Math.Abs(direction.Cross(assignment.Hatch.Along)) > 0.25
                ),
            ];
        var endsAnywhere = request.EndsAnywhere;
        var steps = new PathPlanner(assignment, transit, settings, endsAnywhere).Plan(directions);
        if (settings.Finishes)
        {
            // Trimming also finds the gaps that fall between the rows, so the path is measured again on others.
            List<Vec> avoided = [.. directions, assignment.Hatch.Along];
            if (assignment.IsFine)
                assignment = Assign(territory, avoided, request, RowsPerSwathInCheck, AllowanceInCheck);
            steps = new Finisher(assignment, transit, endsAnywhere).Finish(steps);
        }

        return (Step.Straightened(steps, assignment.ShortestStep), assignment);
    }

    private RouteSettings SettingsFor(Request request, Territory territory)
    {
        var hasTimeToSpare = problem.Fleet.Length == 1 && PassesIn(territory) < MostPassesWithTimeToSpare;
        var settings =
            request.Effort == RouteEffort.Quick ? RouteSettings.Quick
            : hasTimeToSpare || problem.Options.Search == SearchLevel.Best ? RouteSettings.Thorough
            : RouteSettings.Full;

        // Laps would cross the rows that a sweep angle stands for.
        return problem.Options.SweepAngle is null ? settings : settings with { Laps = [] };
    }

    /// <summary>The mean over all directions.</summary>
    private static double PassesIn(Territory territory) =>
        territory.Working.Edges.Sum(edge => edge.Length) / (Math.PI * territory.Swath);

    private Assignment Assign(
        Territory territory,
        List<Vec> directions,
        Request request,
        double rowsPerSwath,
        double allowance
    )
    {
        if (PassesIn(territory) > MostPassesOnFineRows)
            rowsPerSwath *= RowsOfManyPasses;
        var plane = new Surface(Frame.Planar);
        var room = territory.Working;
        var steps = Array.ConvertAll(room.Edges, edge => edge.To - edge.From);
        var meanPass = plane.Area(room.Figure) / directions.Min(direction => PassDirections.Breadth(steps, direction));
        var size = territory.Unfinished.Polygons.Max(rings => Box.Of(rings[0]).Size);
        var spacing = Math.Min(
            Math.Max(territory.Swath / rowsPerSwath, meanPass / MostRowsPerPass),
            size / (FewestSwaths * rowsPerSwath)
        );

        var forSpecks = Math.Sqrt(plane.Area(territory.Unfinished)) / (FewestSwathsOfArea * rowsPerSwath);
        spacing = Math.Min(spacing, Math.Max(forSpecks, spacing / MostRefinement));

        // Each new attempt measures on other, finer rows, and leaves less.
        var caution = 1 << request.Attempt;
        var margin = request.Neighbours.Count > 0 ? Math.Min(territory.Swath / 2, terrain.Diameter) : 0;
        spacing = Math.Max(spacing, margin / MostRowsInMargin);
        var hatch = new Hatch(
            territory.Unfinished,
            margin,
            PassDirections.Oblique(directions, request.Attempt),
            spacing / caution,
            cancellation
        );
        var ground = hatch.Fill(territory.Unfinished);
        if (territory.Vehicle.Width > 0)
        {
            // Where a border meets a wall, a robot may be the only one to reach some of its neighbour's ground.
            foreach (var neighbour in request.Neighbours)
                ground.AddRange(OutOfReach(hatch, hatch.Fill(neighbour.Unfinished), neighbour));
            ground = [.. hatch.Sorted(ground)];
            ground = hatch.Difference(ground, OutOfReach(hatch, ground, territory));
        }

        var steering = Steering.Of(territory.Vehicle, size, room.Tolerance);
        return new Assignment(
            territory,
            hatch,
            ground,
            steering,
            request.LeftPart * allowance * hatch.Area(ground) / caution,
            cancellation
        )
        {
            LeastStep = DrivingRules.LeastStepOf(territory.Swath, terrain.Frame),
        };
    }

    private static List<Dash> OutOfReach(Hatch hatch, List<Dash> ground, Territory territory) =>
        new Tool(hatch, Reach * territory.Swath / 2, territory.Screens).OutOfReach(ground, territory.Working.Figure);

    /// <param name="Effort">How hard to try.</param>
    /// <param name="Neighbours">The robots nearby, whose ground this one covers where only it can.</param>
    /// <param name="Attempt">The number of attempts that have failed.</param>
    private sealed record Request(RouteEffort Effort, IReadOnlyList<Territory> Neighbours, int Attempt)
    {
        public bool EndsAnywhere { get; init; }

        public double LeftPart { get; init; } = 1;
    }
}
