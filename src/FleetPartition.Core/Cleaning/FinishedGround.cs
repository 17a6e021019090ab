using Clipper2Lib;
using FleetPartition.Core.Geometry;
using FleetPartition.Core.Motion;
using static FleetPartition.Core.Cleaning.Wording;
using Shapes = NetTopologySuite.Geometries.Geometry;

namespace FleetPartition.Core.Cleaning;

/// <summary>Adds recorded tracks to the finished zones, and closes the narrow gaps beside both.</summary>
internal sealed class FinishedGround(FreeSpace space, Chart chart, Overlay chartOverlay, List<Notice> notices)
{
    /// <summary>In swaths. Passes that wander leave gaps of up to about this width.</summary>
    private const double UsualGap = 0.15;

    /// <summary>What is added grows by this part of the map, so that it leaves no line along a wall or a zone.</summary>
    private const double Margin = 1e-7;

    private readonly Lazy<GridOverlay> grid = new(() => new GridOverlay(space));

    private GridOverlay Grid => grid.Value;

    /// <summary>All that is finished, or null if that is just the zones, and the area of the gaps that were closed.</summary>
    /// <param name="work">The zones as they were given.</param>
    /// <param name="problem">The problem, for its tracks and swaths.</param>
    /// <param name="before">What a shift had finished before the plan in force, in the chart's coordinates.</param>
    public (Shapes? Finished, double ForgivenArea) Of(WorkMap work, Problem problem, Figure before)
    {
        var (tracks, gap) = (problem.Workspace.Tracks, GapOf(problem));
        if (tracks.Count == 0 && (gap == 0 || !work.HasFinished))
            return (null, 0);

        var size = space.Ground.Figure.Bounds.Size;
        var ground = Grid.ToPaths(space.Ground.Figure);
        var zones = work.Around(chart.Bounds)
            .Where(zone => zone.Effort == 0)
            .SelectMany(zone => Grid.FromChart(zone.Ground));
        var finished = Grid.Union([.. zones], Swept(tracks, Grid.Mitred(ground, Margin * size)));
        var gaps = gap > 0 ? Gaps(ground, finished, Grid.FromChart(before), gap, Margin * size) : [];
        if (tracks.Count == 0 && gaps.Count == 0)
            return (null, 0);

        var area = Grid.TrueArea(gaps);
        var frame = problem.Workspace.Frame;
        if (gaps.Count > 0)
            notices.Add(
                Notice(
                    "GAPS_FORGIVEN",
                    $"Gaps beside finished ground that are under {Length(gap, frame)} wide count as finished. "
                        + $"They have an area of {Area(area, frame)}. A forgiven gap of 0 has them covered."
                )
            );
        var all = Grid.ToFigure(Grid.Union(finished, Grid.Mitred(gaps, Margin * size))).Map(space.Frame.ToChart);
        return (chartOverlay.Mended(all), area);
    }

    private static double GapOf(Problem problem)
    {
        var options = problem.Options;
        if (options.ForgivenGap is not null || !Vehicles.AreNeeded(options))
            return options.ForgivenGap ?? 0;

        // A swath that cannot be used is refused later, by name.
        var swath = problem.Robots.Select(robot => robot.Swath ?? options.Swath).DefaultIfEmpty(options.Swath).Min();
        return swath is > 0 and < double.PositiveInfinity ? UsualGap * swath.Value : 0;
    }

    private Paths64 Swept(IReadOnlyList<Track> tracks, Paths64 ground)
    {
        var paths = tracks.SelectMany(track =>
            NearGround(Array.ConvertAll(chart.ToRing(track.Line), space.Frame.FromChart))
                .Select(path => (path, track.Width))
        );
        return Grid.Intersection(new SweptGround(space, Grid).Along(paths), ground);
    }

    /// <summary>The runs of a line without the stray points that lie too far off to fit the grid.</summary>
    private IEnumerable<Vec[]> NearGround(Vec[] line)
    {
        const double FarthestInSizes = 1000;
        var bounds = space.Ground.Figure.Bounds;
        for (var first = 0; first < line.Length; )
        {
            var end = Array.FindIndex(line, first, point => bounds.DistanceTo(point) > FarthestInSizes * bounds.Size);
            end = end < 0 ? line.Length : end;
            if (end > first)
                yield return line[first..end];
            first = end + 1;
        }
    }

    /// <summary>The unfinished ground beside some finished ground that is narrower than a gap.</summary>
    private Paths64 Gaps(Paths64 ground, Paths64 finished, Paths64 before, double gap, double margin)
    {
        var open = Grid.Difference(
            Grid.Intersection(ground, Grid.Dilated(finished, 3 * gap)),
            [.. finished, .. before]
        );
        var wide = Grid.Mitred(Grid.Mitred(open, -gap / 2), gap / 2 + margin);
        var narrow = Grid.Intersection(Grid.Difference(open, wide), Grid.Dilated(finished, gap));

        // What is no wider than the margin is rounding, as where a zone was drawn along a wall.
        return Grid.Mitred(narrow, -margin).Count > 0 ? narrow : [];
    }
}
