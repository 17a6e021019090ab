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

    private const int MostSwaps = 3000;

    private readonly Hatch hatch = assignment.Hatch;

    public List<Waypoint> Plan(List<Vec> directions, double robotWidth)
    {
        var walls = new WallFollower(
            assignment,
            Math.Max(0.01 * assignment.Swath, 0.5 * (assignment.Radius - robotWidth / 2))
        );
        var splitter = new CellSplitter(assignment, directions, settings);
        List<Draft> drafts = [];
        foreach (var headland in Headlands(walls, robotWidth))
        {
            var inner = Without(assignment.Ground, headland);
            var layouts = splitter.Layouts(inner);
            var worst = WorstEstimate * splitter.Cost(layouts[0]);
            foreach (var cells in layouts.Take(settings.Drafts).Where(cells => splitter.Cost(cells) <= worst))
            {
                List<Vec[]> passes =
                [
                    .. cells.SelectMany(cell => cell.Segments).Select(pass => new[] { pass.From, pass.To }),
                ];
                var edges = walls.Follow(
                    Without(inner, passes),
                    areaLeft: 1.5 * assignment.Allowance,
                    gap: assignment.Radius
                );
                drafts.Add(Order([.. headland, .. passes, .. edges]));
            }
        }

        var best = drafts.MinBy(draft => draft.Estimate)!;
        var path = best.Path;
        if (settings.SwapsPerTrack > 0)
        {
            best.Search.Perturb((int)Math.Min(MostSwaps, settings.SwapsPerTrack * best.Tracks.Count));
            path = Drive(best.Tracks, best.Search);
        }
        new Refiner(assignment, path, transit).Polish(settings.TrimRounds);
        return path.Finish();
    }

    /// <summary>The tracks that may be laid before the passes. A wide robot's passes stop short of the walls.</summary>
    private IEnumerable<List<Vec[]>> Headlands(WallFollower walls, double robotWidth)
    {
        yield return [];
        if (robotWidth > 0)
            yield return walls.Follow(
                hatch.Difference(assignment.Ground, hatch.Fill(assignment.Room.Figure)),
                areaLeft: assignment.Allowance / 4,
                gap: 2 * assignment.Swath
            );
    }

    private List<Dash> Without(List<Dash> ground, List<Vec[]> tracks) =>
        tracks.Count == 0
            ? ground
            : hatch.Difference(
                ground,
                hatch.Swept(
                    tracks.SelectMany(track => track.Zip(track.Skip(1), (from, to) => new Edge(from, to))),
                    assignment.Radius
                )
            );

    private Draft Order(List<Vec[]> tracks)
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
        var path = Drive(tracks, search);
        var costOfPatches =
            Math.Max(0, path.Excess) * (10 + 3 * assignment.TurnCost / assignment.Swath) / assignment.Swath;
        return new Draft(tracks, search, path, path.Cost + costOfPatches);
    }

    private EditablePath Drive(List<Vec[]> tracks, TourSearch search)
    {
        var (start, entry) = (assignment.Territory.Start, assignment.Territory.Entry);
        List<(Vec Point, Purpose Purpose)> steps = [(start, Purpose.Transit), (entry, Purpose.Transit)];
        foreach (var end in search.Entries())
        {
            var track = tracks[end / 2 - 1];
            Vec[] points = end % 2 == 0 ? track : [.. Enumerable.Reverse(track)];
            LinkTo(points[0]);
            steps.AddRange(points.Skip(1).Select(point => (point, Purpose.Track)));
        }

        if (!endsAnywhere)
        {
            LinkTo(entry);
            steps.Add((start, Purpose.Transit));
        }
        return new EditablePath(assignment, steps);

        void LinkTo(Vec goal)
        {
            assignment.Cancellation.ThrowIfCancellationRequested();
            var way = transit.Path(steps[^1].Point, goal);
            var staysInRegion = transit.StaysInRegion(way[0], goal);
            var isAllUnfinished = assignment.Room == assignment.Territory.Driving;
            for (var i = 1; i < way.Length; i++)
            {
                var mayWork = staysInRegion && (isAllUnfinished || assignment.Room.Holds(way[i - 1], way[i]));
                steps.Add((way[i], mayWork ? Purpose.Link : Purpose.Transit));
            }
        }
    }

    /// <summary>Tracks in a first order, and the estimated cost of the finished path.</summary>
    private sealed record Draft(List<Vec[]> Tracks, TourSearch Search, EditablePath Path, double Estimate);
}
