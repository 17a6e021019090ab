using Clipper2Lib;
using FleetPartition.Core.Geometry;

namespace FleetPartition.Core.Motion;

/// <summary>The ground that a robot covers along paths, as polygons in the frame of routes.</summary>
/// <param name="space">The ground as it was when the paths were driven. Its walls hide what lies behind them.</param>
/// <param name="overlay">The grid of the result.</param>
internal sealed class SweptGround(FreeSpace space, GridOverlay overlay)
{
    /// <summary>The tool is taken to be so much wider, so that passes a swath apart leave no line between them.</summary>
    private const double Wider = 1.0002;

    /// <summary>Shadows grow by this part of the radius, so that no line of light stays between two that meet.</summary>
    private const double ShadowMargin = 2e-7;

    /// <summary>It may reach past the walls.</summary>
    public Paths64 Along(IEnumerable<(Vec[] Path, double Swath)> paths) =>
        overlay.Union(
            [.. paths.GroupBy(each => each.Swath, each => each.Path).SelectMany(same => Along(same, same.Key))],
            []
        );

    /// <summary>What some shadows leave of the ground within a radius of a step.</summary>
    public Paths64 Unshaded(Edge step, double radius, IEnumerable<Shadow> shadows)
    {
        var around = Box.Of(step.From, step.To).Grown(2 * Math.Min(radius, overlay.Reach)).Corners;
        var dark = shadows.Select(shadow => shadow.Grown(ShadowMargin * radius).Within(around));
        return overlay.Difference(
            overlay.Around(
                [
                    [step.From, step.To],
                ],
                radius
            ),
            overlay.ToPaths(dark)
        );
    }

    private Paths64 Along(IEnumerable<Vec[]> paths, double swath)
    {
        var radius = Wider * swath / 2;
        if (space.ScreensFor(swath) is not { } screens)
            return overlay.Around(paths, radius);

        // Few steps have a shadow. The runs between those are offset in one go.
        List<List<Vec>> runs = [];
        Paths64 shaded = [];
        List<Edge> walls = [];
        foreach (var path in paths)
        {
            runs.Add([path[0]]);
            foreach (var step in Edge.OfPath(path.Length > 1 ? path : [path[0], path[0]]))
            {
                walls.Clear();
                screens.AddNear(step.From, step.To, radius, walls);
                List<Shadow>? shadows = null;
                foreach (var wall in walls)
                    Shadow.AddCast(step, wall, radius, ref shadows);
                if (shadows is null)
                {
                    runs[^1].Add(step.To);
                    continue;
                }

                shaded.AddRange(Unshaded(step, radius, shadows));
                runs.Add([step.To]);
            }
        }

        return [.. shaded, .. overlay.Around(runs.Where(run => run.Count > 1).Select(run => run.ToArray()), radius)];
    }
}
