using FleetPartition.Core.Cleaning;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using FleetPartition.Core.Routing;
using FleetPartition.Core.Routing.Space;

namespace FleetPartition.Core.Shifts;

/// <summary>The work ahead on a route in force, as far as it can and should still be driven.</summary>
/// <param name="Route">The route.</param>
/// <param name="Kept">The runs that stay.</param>
/// <param name="Removed">The stretches that are closed or finished now.</param>
internal sealed record RestOfWork(RouteInForce Route, List<Vec[]> Kept, List<Edge> Removed);

/// <summary>Takes from the routes in force the work that an obstacle, a finished zone or a track has made void.</summary>
internal sealed class RestClipper(CleanProblem problem, Terrain terrain, ShiftGround ground)
{
    /// <summary>In swaths. With tracks, a stretch stays if it comes this near to ground that is not finished.</summary>
    private const double NearUnfinished = 0.35;

    /// <summary>In swaths. Work goes on over a stretch of finished ground that is no longer than this.</summary>
    private const double LongestIdle = 1.25;

    /// <summary>In swaths. What a cut leaves of a run is dropped if it is shorter, and its ground is laid again.</summary>
    private const double ShortestRun = 1;

    private readonly FreeSpace space = problem.Space;
    private readonly Lazy<Room> zones = new(() => problem.Space.RoomOf(terrain.Finished));

    public RestOfWork Clip(RouteInForce route)
    {
        var swath = route.Route.Swath;
        var leastStep = DrivingRules.LeastStepOf(swath, space.Frame);
        var useful = problem.Shift!.Recorded.IsEmpty
            ? null
            : space.RoomOf(ground.Grid.ToFigure(ground.Grid.Dilated(ground.Left, NearUnfinished * swath)));
        List<Vec[]> kept = [];
        List<Edge> removed = [];
        foreach (var run in Runs.Of(route.Rest.SelectMany(sortie => sortie), problem))
        {
            space.Overlay.Cancellation.ThrowIfCancellationRequested();
            var before = removed.Count;
            List<Edge> steps = [];
            Edge[] all = [.. Edge.OfPath(run).Where(step => step.From != step.To)];
            var idle = useful is null ? null : IdleStretches(all, useful, swath);
            foreach (var (index, step) in all.Index())
            {
                List<Stretch> cuts = [.. Closed(step), .. idle?[index] ?? []];
                cuts.RemoveAll(cut => (cut.To - cut.From) * step.Length <= 8 * space.Frame.Tolerance);
                removed.AddRange(cuts.Select(cut => Runs.Part(step, cut)));
                steps.AddRange(
                    Runs.Outside(cuts)
                        .Select(left => Runs.Part(step, left))
                        .Where(left => left == step || left.Length >= leastStep)
                );
            }

            var isCut = removed.Count > before;
            kept.AddRange(Runs.Joined(steps).Where(left => !isCut || Runs.Length([left]) >= ShortestRun * swath));
        }

        return new RestOfWork(route, kept, removed);
    }

    private IEnumerable<Stretch> Closed(Edge step) =>
        [
            .. space.IsClear(step.From, step.To) ? [] : Runs.Outside(Runs.Inside(space.AllRooms, step)),
            .. problem.Work.HasFinished ? Runs.Inside(zones.Value, step) : [],
        ];

    /// <summary>For each step of a run, its part in the long stretches that cover nothing new.</summary>
    private static ILookup<int, Stretch> IdleStretches(Edge[] steps, Room useful, double swath)
    {
        List<List<(int Step, Stretch Stretch)>> chains = [];
        foreach (var (index, step) in steps.Index())
        foreach (var stretch in Runs.Outside(Runs.Inside(useful, step)))
        {
            var goesOn = stretch.From == 0 && chains is [.., [.., (var last, { To: 1 })]] && last == index - 1;
            if (!goesOn)
                chains.Add([]);
            chains[^1].Add((index, stretch));
        }

        return chains
            .Where(chain => chain.Sum(each => Runs.Part(steps[each.Step], each.Stretch).Length) > LongestIdle * swath)
            .SelectMany(chain => chain)
            .ToLookup(each => each.Step, each => each.Stretch);
    }
}
