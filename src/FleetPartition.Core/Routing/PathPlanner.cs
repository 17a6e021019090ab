using FleetPartition.Core.Geometry;
using FleetPartition.Core.Routing.Covering;
using FleetPartition.Core.Routing.Laying;
using FleetPartition.Core.Routing.Ordering;
using FleetPartition.Core.Routing.Refining;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Routing;

/// <summary>
/// Finds one path that covers an assignment: lays tracks, puts them in order, and refines the result.
/// </summary>
internal sealed class PathPlanner(Assignment assignment, Transit transit, RouteSettings settings, bool endsAnywhere)
{
    /// <summary>A layout whose estimate is this much above the best is not worth putting in order.</summary>
    private const double WorstEstimate = 1.12;

    /// <summary>
    /// Walls are followed until this many allowances are left. The links between passes cover the rest.
    /// </summary>
    private const double LeftToLinks = 1.8;

    /// <summary>What patching a square swath costs, in swaths and in half turns.</summary>
    private const double PatchLength = 8;

    private const double PatchTurns = 2;
    private const int MostSwaps = 3000;

    private readonly Hatch hatch = assignment.Hatch;
    private readonly WallFollower walls = new(
        assignment,
        Math.Max(0.01 * assignment.Swath, (assignment.Radius - assignment.Territory.Vehicle.Width / 2) / 2)
    );

    public List<Step> Plan(List<Vec> directions)
    {
        var alleys = new Alleys(assignment).Tracks();
        List<Draft> drafts = [.. Drafts(alleys, directions, settings)];

        // A wide robot's passes stop short of the walls, and leave a scallop at every end.
        if (assignment.Territory.Vehicle.Width > 0)
            drafts.AddRange(Drafts([.. alleys, .. AlongWalls(alleys)], directions, settings));
        if (settings.Laps.Length > 0 && Contours.MaySuit(assignment))
        {
            var inside = settings with { Layouts = 1, SplitDepth = 1, Cuts = 1, Drafts = 1 };
            foreach (var laps in settings.Laps)
                drafts.AddRange(
                    Drafts(Contours.Laps(assignment, laps), [.. directions.Take(5)], inside)
                        .Select(draft => draft with { Handicap = settings.LapHandicap })
                );
        }

        var finalists =
            drafts.Count == 1 ? drafts : drafts.OrderBy(Estimate).Take(assignment.IsFine ? settings.Finalists : 1);
        return finalists.Select(Refined).MinBy(Cost)!;
    }

    private List<Vec[]> AlongWalls(List<Vec[]> tracks)
    {
        var outsideRoom = hatch.Difference(assignment.Ground, hatch.Fill(assignment.Room.Figure));
        return walls.Follow(
            Without(outsideRoom, tracks),
            areaLeft: assignment.Allowance / 4,
            gap: 2 * assignment.Swath
        );
    }

    /// <summary>Ways to cover with passes what some first tracks leave.</summary>
    private IEnumerable<Draft> Drafts(List<Vec[]> headland, List<Vec> directions, RouteSettings spending)
    {
        var inner = Without(assignment.Ground, headland);
        var splitter = new CellSplitter(assignment, directions, spending);
        var layouts = splitter.Layouts(inner);
        var worst = WorstEstimate * splitter.Cost(layouts[0]);
        foreach (var cells in layouts.Take(spending.Drafts).Where(cells => splitter.Cost(cells) <= worst))
        {
            List<Vec[]> passes =
            [
                .. cells.SelectMany(cell => cell.Segments).Select(pass => new[] { pass.From, pass.To }),
            ];
            var left = Without(inner, passes);
            var edges = walls.Follow(left, LeftToLinks * assignment.Allowance, gap: assignment.Radius);
            yield return Order([.. headland, .. passes, .. edges], Without(left, edges));
        }
    }

    private List<Dash> Without(List<Dash> ground, List<Vec[]> tracks) =>
        tracks.Count == 0 ? ground : assignment.Tool.Unswept(ground, tracks.SelectMany(Edge.OfPath));

    private Draft Order(List<Vec[]> tracks, List<Dash> left)
    {
        tracks.RemoveAll(track => track.Length == 2 && track[0].DistanceTo(track[1]) <= 2 * assignment.ShortestStep);
        if (tracks.Count == 0)
        {
            var (from, to) = assignment.Room.Edges.MaxBy(edge => edge.Length);
            tracks.Add([Vec.Lerp(from, to, 0.45), Vec.Lerp(from, to, 0.55)]);
        }

        var search = new TourSearch(
            new LinkCosts(assignment, transit, tracks, endsAnywhere),
            1e-3 * assignment.Swath,
            assignment.Cancellation
        );
        return new Draft(tracks, search, left);
    }

    /// <summary>The cost of a draft's path, and about what it will take to patch what that leaves.</summary>
    private double Estimate(Draft draft)
    {
        var steps = Drive(draft);
        var links = steps
            .Zip(steps.Skip(1))
            .Where(pair => pair.Second.Purpose == Purpose.Link)
            .Select(pair => new Edge(pair.First.Point, pair.Second.Point));
        var excess = hatch.Area(assignment.Tool.Unswept(draft.Left, links)) - assignment.Allowance;
        var price = (PatchLength + PatchTurns * assignment.TurnCost / assignment.Swath) / assignment.Swath;
        return draft.Handicap * (Cost(steps) + price * Math.Max(0, excess));
    }

    private double Cost(List<Step> steps) => assignment.Steering.Cost([.. steps.Select(step => step.Point)]);

    private List<Step> Refined(Draft draft)
    {
        draft.Search.Perturb((int)Math.Min(MostSwaps, settings.SwapsPerTrack * draft.Tracks.Count));
        var path = new EditablePath(
            assignment,
            settings.Finishes
                ? new StepLengthener(assignment, transit).Apply(Drive(draft), mayMoveWork: true)
                : Drive(draft)
        );
        new Refiner(path, transit).Polish(settings.TrimRounds);
        return path.Steps();
    }

    private List<Step> Drive(Draft draft)
    {
        var (start, home) = (assignment.Territory.Start, assignment.Territory.Home);
        List<Step> steps = [.. Step.InTransit([.. start.Way, start.Entry])];
        foreach (var end in draft.Search.Entries())
        {
            var track = draft.Tracks[end / 2 - 1];
            Vec[] points = end % 2 == 0 ? track : [.. Enumerable.Reverse(track)];
            AddLink(steps, points[0]);
            steps.AddRange(points.Skip(1).Select(point => new Step(point, Purpose.Track)));
        }

        if (!endsAnywhere)
        {
            AddLink(steps, home.Entry);
            steps.AddRange(Step.InTransit(Enumerable.Reverse(home.Way)));
        }
        return steps;
    }

    private void AddLink(List<Step> steps, Vec goal)
    {
        assignment.Cancellation.ThrowIfCancellationRequested();
        var way = transit.Path(steps[^1].Point, goal);
        var staysInRegion = transit.StaysInRegion(way[0], goal);
        var isAllUnfinished = assignment.Room == assignment.Territory.Driving;
        for (var i = 1; i < way.Length; i++)
        {
            var mayWork = staysInRegion && (isAllUnfinished || assignment.Room.Holds(way[i - 1], way[i]));
            steps.Add(new(way[i], mayWork ? Purpose.Link : Purpose.Transit));
        }
    }

    /// <summary>Tracks in a first order, and the ground that they leave.</summary>
    private sealed record Draft(List<Vec[]> Tracks, TourSearch Search, List<Dash> Left, double Handicap = 1);
}
